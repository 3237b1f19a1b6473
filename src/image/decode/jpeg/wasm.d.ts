/** The build compiles an import of `name.wasm` from the AssemblyScript in `name.ts`. */
declare module '*.wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
