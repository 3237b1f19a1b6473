/**
 * Splits a multipart/x-mixed-replace body into its parts, and tolerates what real cameras send. The
 * first boundary may be missing, the declared boundary may include its dashes or be wrong
 * altogether, lines may end in a bare LF, and a part may state no length or a wrong one.
 */
import { readHeader } from '../../formats/read-header.js';

type Bytes = Uint8Array<ArrayBuffer>;

const LF = 0x0a;
const CR = 0x0d;
const DASH = 0x2d;

/** A line longer than this is not a header. */
const LONGEST_LINE = 8192;
/** RFC 2046 allows 70 characters. This limit bounds the comparison made at each dash in a body. */
const LONGEST_BOUNDARY = 256;
/** What must follow a boundary, to distinguish it from the same bytes inside a picture. */
const AFTER_BOUNDARY = /^(?:--)?[ \t]*[\r\n]|^content-/i;
const AFTER_BOUNDARY_BYTES = 16;
/** Matches a boundary when none is known: two dashes and then a line of printable characters. */
const ANY_BOUNDARY = /^--(?:[!-~]{14}|[!-~]+[\r\n])/;

const ENDINGS: Readonly<Record<string, string>> = {
  'image/jpeg': '\xff\xd9',
  'image/png': 'IEND\xae\x42\x60\x82',
};

const text = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

function withoutTrailing(bytes: Bytes, ...values: number[]): Bytes {
  let end = bytes.length;
  while (end > 0 && values.includes(bytes[end - 1]!)) end--;
  return bytes.subarray(0, end);
}

/**
 * Whether the bytes end with a picture's own end marker, so that the part need not wait for the
 * next boundary. A JPEG's thumbnail has the same marker, but it comes before the header is
 * complete.
 */
function isWhole(bytes: Bytes): boolean {
  const tail = text(bytes.subarray(-8));
  const type = Object.keys(ENDINGS).find((type) => tail.endsWith(ENDINGS[type]!));
  const header = type && readHeader(bytes);
  return typeof header === 'object' && header.type === type;
}

/**
 * Whether the bytes start like a JPEG or a PNG but lack its end marker. Trailing zeros are ignored,
 * since some cameras pad with them.
 */
function isUnfinished(bytes: Bytes): boolean {
  return bytes[0]! >= 0x80 && !isWhole(withoutTrailing(bytes, 0, CR, LF));
}

export class MultipartReader {
  /**
   * The delimiters, each of which is two dashes and a boundary. They come from the declared
   * boundary, and from the first one in the body if that differs.
   */
  readonly #delimiters: string[];
  #sawBoundary = false;
  /**
   * What a closing boundary means so far. Some cameras send one after every part, so it is
   * meaningless.
   */
  #closing: 'unseen' | 'last' | 'meaningless' = 'unseen';
  #state: 'headers' | 'body' | 'between' = 'headers';
  #sawHeader = false;
  #statedLength = 0;
  #buffer = new Uint8Array(0);
  /** The unread bytes are from `#start` to `#end`. No delimiter starts before `#searched`. */
  #start = 0;
  #end = 0;
  #searched = 0;

  constructor(contentType: string) {
    const [, quoted, bare] = /;\s*boundary\s*=\s*(?:"([^"]*)"|([^;\s]*))/i.exec(contentType) ?? [];
    const declared = (quoted ?? bare ?? '').replace(/^-+/, '');
    this.#delimiters = declared && declared.length <= LONGEST_BOUNDARY ? [`--${declared}`] : [];
  }

  /** A lower bound on the length of the part that is being read. */
  get partLength(): number {
    return this.#state === 'body' ? Math.max(this.#statedLength, this.#end - this.#start) : 0;
  }

  /**
   * Whether a closing boundary has arrived with no part after it, so the server has no more to
   * send.
   */
  get closed(): boolean {
    return this.#closing === 'last';
  }

  /** Returns the parts that `chunk` completes. They are valid until the next call. */
  push(chunk: Uint8Array): Bytes[] {
    this.#append(chunk);
    const parts: Bytes[] = [];
    while (this.#state === 'headers' ? this.#readLine() : this.#readBody(parts));
    return parts;
  }

  /** Called when the body has ended. Returns the last part, if no boundary followed it. */
  end(): Bytes[] {
    if (this.#state === 'body' && this.#unread.length < this.#statedLength) return [];
    const last = this.#state === 'body' ? `\n${this.#delimiters[0] ?? '--end'}\n` : '\n';
    return this.push(new TextEncoder().encode(last));
  }

  get #unread(): Bytes {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  #append(chunk: Uint8Array): void {
    if (this.#end + chunk.length > this.#buffer.length) {
      const unread = this.#unread;
      const length = unread.length + chunk.length;
      if (length * 2 > this.#buffer.length) this.#buffer = new Uint8Array(length * 2);
      this.#buffer.set(unread);
      this.#searched -= this.#start;
      [this.#start, this.#end] = [0, unread.length];
    }
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  /** Reads one header line. Like `#readBody`, it returns false when it needs more bytes. */
  #readLine(): boolean {
    const unread = this.#unread;
    if (unread.length === 0) return false;
    // A JPEG or a PNG starts with a non-ASCII byte, and a header never does.
    if (unread[0]! >= 0x80) return this.#enter('body');
    const length = unread.subarray(0, LONGEST_LINE).indexOf(LF);
    if (length < 0) {
      if (unread.length < LONGEST_LINE) return false;
      this.#start++; // Skip a byte, or a line that starts like a boundary would be found again.
      return this.#enter('between');
    }
    this.#start += length + 1;
    let line = text(unread.subarray(0, length)).trim();
    if (line === '') return !this.#sawHeader || this.#enter('body');
    if (line.startsWith('--')) line = this.#readBoundary(line.replace(/^-+/, '--'));
    this.#sawHeader ||= line.includes(':');
    const [, stated] = /^content-length\s*:\s*(\d+)/i.exec(line) ?? [];
    if (stated) this.#statedLength = Number(stated);
    return true;
  }

  /** Handles a boundary line, and returns the text that follows the boundary on that line. */
  #readBoundary(line: string): string {
    const known = this.#delimiterOf(`${line}\n`);
    const usable = line !== '--' && line.length <= LONGEST_BOUNDARY + 2;
    if (!known && !this.#sawBoundary && usable) this.#delimiters.push(line);
    this.#sawBoundary = true;
    if (known && line === `${known}--` && this.#closing === 'unseen') this.#closing = 'last';
    this.#enter('headers');
    return known ? line.slice(known.length) : '';
  }

  #delimiterOf(line: string): string | undefined {
    return this.#delimiters.find(
      (each) => line.startsWith(each) && AFTER_BOUNDARY.test(line.slice(each.length)),
    );
  }

  #readBody(parts: Bytes[]): boolean {
    const unread = this.#unread;
    const inBody = this.#state === 'body';
    if (inBody && this.#statedLength > 0) {
      const length = this.#statedLength;
      if (unread.length < length) return false;
      const part = unread.subarray(0, length);
      if (!isUnfinished(part)) {
        parts.push(part);
        this.#start += length;
        return this.#enter('between');
      }
      // The stated length may be wrong, so look for the picture's end marker or a boundary instead.
      this.#statedLength = 0;
    }
    const found = this.#findDelimiter();
    if (found !== undefined) {
      const before = withoutTrailing(this.#buffer.subarray(this.#start, found), DASH);
      // The line break before a boundary belongs to the boundary.
      const lineBreak = before.at(-1) !== LF ? 0 : before.at(-2) === CR ? 2 : 1;
      if (inBody) parts.push(before.subarray(0, before.length - lineBreak));
      this.#start = found;
      return this.#enter('headers');
    }
    if (!inBody) {
      this.#start = this.#searched;
      return false;
    }
    const picture = withoutTrailing(unread, CR, LF);
    if (!isWhole(picture)) return false;
    parts.push(picture);
    this.#start += picture.length;
    return this.#enter('between');
  }

  #findDelimiter(): number | undefined {
    const bytes = this.#buffer.subarray(0, this.#end);
    const delimiters = this.#delimiters;
    const enough = Math.max(0, ...delimiters.map(({ length }) => length)) + AFTER_BOUNDARY_BYTES;
    for (let at = this.#searched; (at = bytes.indexOf(DASH, at)) >= 0; at++) {
      this.#searched = at;
      if (at + 1 < bytes.length && bytes[at + 1] !== DASH) continue;
      const here = text(bytes.subarray(at, at + enough));
      if (
        delimiters.length > 0
          ? this.#delimiterOf(here)
          : bytes[at - 1] === LF && ANY_BOUNDARY.test(here)
      )
        return at;
      // More bytes may yet complete a delimiter here, unless the line has ended.
      if (here.length < enough && !here.includes('\n')) return undefined;
    }
    this.#searched = this.#end;
    return undefined;
  }

  #enter(state: 'headers' | 'body' | 'between'): true {
    this.#state = state;
    this.#searched = this.#start;
    if (state === 'body' && this.closed) this.#closing = 'meaningless';
    if (state !== 'body') [this.#sawHeader, this.#statedLength] = [false, 0];
    return true;
  }
}
