// An import of `name.wasm` gives the bytes of the AssemblyScript in `name.ts`.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const OPTIONS = '-O3 --runtime stub --enable simd --noAssert --outFile out.wasm'.split(' ');

async function compile(entry) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main([relative('.', entry), ...OPTIONS], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  // Gzipped, hexadecimal is a sixth smaller than Base64, which hides the repeats.
  const text = Buffer.from(binary).toString('hex');
  return `export default Uint8Array.from("${text}".match(/../g), (byte) => parseInt(byte, 16));`;
}

const compiled = new Map();

/** The text of a module. It is compiled again once a file in its folder has changed. */
export function wasmModule(path) {
  const folder = dirname(path);
  const key = path + readdirSync(folder).map((name) => statSync(join(folder, name)).mtimeMs);
  if (!compiled.has(key)) compiled.set(key, compile(path.replace(/\.wasm$/, '.ts')));
  return compiled.get(key);
}

/** For esbuild. */
export const wasmPlugin = {
  name: 'wasm',
  setup(builder) {
    builder.onResolve({ filter: /\.wasm$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path),
    }));
    builder.onLoad({ filter: /\.wasm$/ }, async ({ path }) => ({
      loader: 'js',
      contents: await wasmModule(path),
    }));
  },
};
