import { executeServerCommand } from '@web/test-runner-commands';

const FIELD_BYTES = { acTL: [4, 4], fcTL: [4, 4, 4, 4, 4, 2, 2, 1, 1] };

/** A PNG's chunk names, its animation fields, and its straight RGBA, which a canvas would round. */
export async function readPng(blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const number = (at, length) =>
    bytes.subarray(at, at + length).reduce((sum, byte) => sum * 256 + byte, 0);
  const names = [];
  const fields = {};
  for (let at = 8; at < bytes.length; at += number(at, 4) + 12) {
    const name = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    let end = at + 8;
    names.push(name);
    (fields[name] ??= []).push(
      FIELD_BYTES[name]?.map((length) => number((end += length) - length, length)),
    );
  }
  return { names, fields, rgba: await executeServerCommand('decode-png', [...bytes]) };
}
