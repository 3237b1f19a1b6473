import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { MultipartReader } from '../../src/image/backends/stream/multipart.ts';
import { solid, withOrientation } from '../support/pictures.js';

const latin1 = (bytes) => String.fromCharCode(...bytes);
const bytesOf = (string) => Uint8Array.from(string, (letter) => letter.charCodeAt(0));
const textOf = async (blob) => latin1(new Uint8Array(await (await blob).arrayBuffer()));

/** The parts of `body`, given to a reader in chunks of these lengths by turns. */
function split(declared, body, lengths = [body.length], ended = false) {
  const reader = new MultipartReader(`multipart/x-mixed-replace${declared}`);
  const parts = [];
  for (let at = 0, turn = 0; at < body.length; turn++) {
    const chunk = body.slice(at, (at += lengths[turn % lengths.length]));
    parts.push(...reader.push(bytesOf(chunk)).map(latin1));
  }
  return ended ? [...parts, ...reader.end().map(latin1)] : parts;
}

/** What a header declares, and the line that the body has for it. */
const BOUNDARIES = [
  ['; boundary=frame', '--frame'],
  [';boundary="a b;c"', '--a b;c'],
  ['; boundary=--myboundary', '--myboundary'],
  ['; boundary=--myboundary', '----myboundary'],
  ['; charset=x; BOUNDARY = "--x"', '--x'],
  ['; boundary=declared', '--another'],
];

describe('the multipart reader', () => {
  let pictures;
  before(async () => {
    pictures = await Promise.all(
      [solid('red', 8, 8, 'image/jpeg'), solid('lime', 9), solid('blue', 16, 8, 'image/jpeg')].map(
        textOf,
      ),
    );
  });

  it('gives each picture as soon as it is whole, in every dialect and at any chunking', () => {
    const dialect = fc.record({
      boundary: fc.constantFrom(...BOUNDARIES),
      lineEnd: fc.constantFrom('\r\n', '\n'),
      lengthName: fc.constantFrom('Content-Length: ', 'content-length:', undefined),
      start: fc.constantFrom('boundary', 'blank line', 'preamble', 'headers', 'picture'),
      breaksAfterPicture: fc.nat(2),
    });
    const chunks = fc.array(
      fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 3000 })),
      { minLength: 1 },
    );
    const splits = (
      { boundary: [declared, line], lineEnd, lengthName, start, breaksAfterPicture },
      lengths,
    ) => {
      // A boundary that was neither declared nor seen cannot be known.
      fc.pre(line !== '--another' || !['headers', 'picture'].includes(start));
      const body = pictures.map((picture, at) => {
        const length = lengthName ? [lengthName + picture.length] : [];
        const headers = ['Content-Type: image/jpeg', ...length, 'X-Timestamp: 1.5', ''];
        const lines = {
          boundary: [line, ...headers],
          'blank line': ['', line, ...headers],
          preamble: ['This is a stream.', line, ...headers],
          headers,
          picture: [],
        }[at === 0 ? start : 'boundary'];
        return [...lines, picture].join(lineEnd) + lineEnd.repeat(breaksAfterPicture);
      });
      const parts = split(declared, body.join(''), lengths);
      expect(parts.map((part) => part.replace(/[\r\n]+$/, ''))).to.eql(pictures);
    };
    fc.assert(fc.property(dialect, chunks, splits), { seed: 3, numRuns: 400 });
  });

  it('is not fooled by a boundary or an end mark inside a picture', async () => {
    const jpeg = await textOf(withOrientation(await solid('red', 8, 8, 'image/jpeg'), 1));
    const holding = (inside) =>
      `${jpeg.slice(0, 2)}\xff\xfe\0${latin1([inside.length + 2])}${inside}${jpeg.slice(2)}`;
    const [marked, bounded] = [holding('\xff\xd9 --b? \n--bb\n'), holding('\r\n--b\r\n')];
    const body = `--b\r\nA: b\r\n\r\n${marked}\r\n--b\r\nContent-Length: ${bounded.length}\r\n\r\n${bounded}`;
    for (const length of [1, body.length])
      expect(split('; boundary=b', body, [length])).to.eql([marked, bounded]);
  });

  it('gives each picture whole whatever length is stated for it', () => {
    for (const error of [-100, -2, -1, 1, 2, 7, 30])
      for (const chunk of [1, 50, 1e4]) {
        const body = pictures.map(
          (picture) =>
            `--b\r\nContent-Length: ${Math.max(1, picture.length + error)}\r\n\r\n${picture}\r\n`,
        );
        const parts = split('; boundary=b', `${body.join('')}--b\r\n${'A: b\r\n'.repeat(9)}`, [
          chunk,
        ]);
        expect(
          parts.map((part) => part.replace(/[\r\n]+$/, '')),
          `${error} off`,
        ).to.eql(pictures);
      }
  });

  it('is closed by a closing boundary, unless parts follow one', () => {
    const closedBy = (body) => {
      const reader = new MultipartReader('multipart/x-mixed-replace; boundary=b');
      reader.push(bytesOf(body));
      reader.end();
      return reader.closed;
    };
    for (const picture of [pictures[0], 'GIF89a']) {
      const part = `--b\r\nA: b\r\n\r\n${picture}\r\n`;
      const endings = ['', '--b\r\n', '--b--', '--b--\r\n', `--b--\r\n${part}--b--\r\n`];
      expect(endings.map((ending) => closedBy(part + ending))).to.eql([
        false,
        false,
        true,
        true,
        false,
      ]);
    }
  });

  it('takes a header on the boundary’s line, no declared boundary, and a last part with none after', () => {
    const [first, second] = pictures;
    const runOn = [first, second].map(
      (picture) => `--bContent-type: image/jpeg\r\n\r\n${picture}\r\n`,
    );
    expect(split(';boundary=--b', runOn.join(''))).to.eql([first, second]);
    expect(split('', `--x\nA: b\n\nGIF89a\n--x\nA: b\n\nGIF87a`, [1], true)).to.eql([
      'GIF89a',
      'GIF87a',
    ]);
    expect(split('', `A: b\n\nGIF89a\n--x\nA: b\n\nGIF87a\n--x--\n`, [1], true)).to.eql([
      'GIF89a',
      'GIF87a',
    ]);
  });

  it('finds its place again after any damage', () => {
    const frame = (picture) => `--frame\r\nContent-Type: image/jpeg\r\n\r\n${picture}\r\n`;
    const sound = pictures.map(frame).join('');
    const junk = fc.oneof(
      fc.uint8Array().map(latin1),
      fc.constantFrom('-', '\n\n', '--', 'x'.repeat(9000)),
    );
    const recovers = (from, length, inserted, chunk) => {
      const damaged = sound.slice(0, from) + inserted + sound.slice(from + length);
      const parts = split('; boundary=frame', `${damaged}\r\n${sound}`, [chunk]);
      expect(parts.slice(-2)).to.eql(pictures.slice(-2));
    };
    const places = [fc.nat(sound.length), fc.nat(900), junk, fc.integer({ min: 1, max: 2000 })];
    fc.assert(fc.property(...places, recovers), { seed: 5, numRuns: 300 });
  });

  const SOUND_PART = '\n--frame\nContent-Length: 2\n\nok';

  it('gets past a boundary whose line does not end', () => {
    const body = `--framecontent-${'x'.repeat(9000)}${SOUND_PART}`;
    expect(split('; boundary=frame', body)).to.eql(['ok']);
  });

  it('ignores a boundary of absurd length', () => {
    const parts = split(`; boundary=${'b'.repeat(200_000)}`, `a: b\n\n--x\n${SOUND_PART}`);
    expect(parts.at(-1)).to.equal('ok');
  });
});
