/**
 * Finds the tokens of strict JSON on one line of UTF-8. Each function takes the place where its token
 * starts, and gives that where it ends, or `UNUSUAL` for anything that the general parser must judge.
 */
import { viewOf } from '../../types/byte-view.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { TextBuilder } from '../../vector/text-builder.js';

export const UNUSUAL = -1;

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const LETTER_U = 0x75;

/** Well within the general parser's limits. */
const DEEPEST = 64;
const LONGEST_NUMBER = 100;

/** What each byte after a backslash stands for, or zero. */
const ESCAPES = new Uint8Array(256);
for (const [at, byte] of encodeUtf8('"\\/bfnrt').entries())
  ESCAPES[byte] = '"\\/\b\f\n\r\t'.charCodeAt(at);

export class JsonScanner {
  readonly view: DataView;
  /** Of the last string, and of the last number. */
  hasEscapes = false;
  isInteger = false;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  afterSpace(start: number): number {
    const { bytes } = this;
    let at = start;
    while (bytes[at] === 0x20 || bytes[at] === 0x09) at++;
    return at;
  }

  string(start: number): number {
    const { bytes } = this;
    if (bytes[start] !== QUOTE) return UNUSUAL;
    this.hasEscapes = false;
    for (let at = start + 1; at < bytes.length;) {
      const byte = bytes[at++];
      if (byte > QUOTE && byte !== BACKSLASH) continue;
      if (byte === QUOTE) return at;
      if (byte === BACKSLASH) at = this.#escape(at);
      if (byte < 0x20 || at === UNUSUAL) break;
    }
    return UNUSUAL;
  }

  number(start: number): number {
    const { bytes } = this;
    const first = bytes[start] === 0x2d ? start + 1 : start;
    let at = this.#digits(first);
    if (at === UNUSUAL || (bytes[first] === 0x30 && at > first + 1)) return UNUSUAL;
    const whole = at;
    if (bytes[at] === 0x2e) at = this.#digits(at + 1);
    if (at !== UNUSUAL && (bytes[at] | 0x20) === 0x65)
      at = this.#digits(bytes[at + 1] === 0x2b || bytes[at + 1] === 0x2d ? at + 2 : at + 1);
    this.isInteger = at === whole;
    return at - start > LONGEST_NUMBER ? UNUSUAL : at;
  }

  isNull(at: number): boolean {
    return this.bytes[at] === 0x6e && this.#isWord(at, 0x6c6c756e);
  }

  boolean(at: number): number {
    if (this.#isWord(at, 0x65757274)) return at + 4;
    return this.bytes[at] === 0x66 && this.#isWord(at + 1, 0x65736c61) ? at + 5 : UNUSUAL;
  }

  /** From the end of a key to the start of its value. */
  afterColon(start: number): number {
    const at = this.afterSpace(start);
    return this.bytes[at] === COLON ? this.afterSpace(at + 1) : UNUSUAL;
  }

  /**
   * Steps through an array or an object. It is given the place of the opening bracket and then the end
   * of each item, and gives the start of the next item; or after the last, what `closedAt` reads.
   */
  firstItem(start: number, open: number): number {
    if (this.bytes[start] !== open) return UNUSUAL;
    const at = this.afterSpace(start + 1);
    // In ASCII, a closing bracket comes two after its opening one.
    return this.bytes[at] === open + 2 ? ~(at + 1) : at;
  }

  nextItem(end: number, close: number): number {
    if (end === UNUSUAL) return UNUSUAL;
    const at = this.afterSpace(end);
    if (this.bytes[at] === COMMA) return this.afterSpace(at + 1);
    return this.bytes[at] === close ? ~(at + 1) : UNUSUAL;
  }

  /** Any value. */
  value(start: number, depth = 0): number {
    const byte = this.bytes[start];
    if (byte === QUOTE) return this.string(start);
    if (byte <= 0x39) return this.number(start);
    if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT)
      return this.isNull(start) ? start + 4 : this.boolean(start);
    if (depth === DEEPEST) return UNUSUAL;
    let at = this.firstItem(start, byte);
    while (at >= 0) {
      if (byte === OPEN_OBJECT && (at = this.#afterKey(at)) === UNUSUAL) break;
      at = this.nextItem(this.value(at, depth + 1), byte + 2);
    }
    return closedAt(at);
  }

  /** Writes the text between the quotes of a string that has been scanned. */
  unescape(out: TextBuilder, start: number, end: number): void {
    const { bytes } = this;
    for (let at = start; at < end;) {
      if (bytes[at] !== BACKSLASH) {
        out.byte(bytes[at++]);
      } else if (bytes[at + 1] !== LETTER_U) {
        out.byte(ESCAPES[bytes[at + 1]]);
        at += 2;
      } else {
        const unit = this.#hexadecimal(at + 2);
        const isPair = (unit & 0xfc00) === 0xd800;
        writeCharacter(
          out,
          isPair ? 0x10000 + ((unit & 0x3ff) << 10) + (this.#hexadecimal(at + 8) & 0x3ff) : unit,
        );
        at += isPair ? 12 : 6;
      }
    }
  }

  #afterKey(start: number): number {
    const end = this.string(start);
    return end === UNUSUAL ? end : this.afterColon(end);
  }

  /** After a backslash. Half of a surrogate pair is unusual. */
  #escape(at: number): number {
    const { bytes } = this;
    this.hasEscapes = true;
    if (bytes[at] !== LETTER_U) return ESCAPES[bytes[at]] > 0 ? at + 1 : UNUSUAL;
    const unit = this.#hexadecimal(at + 1);
    if (unit < 0 || (unit & 0xfc00) === 0xdc00) return UNUSUAL;
    if ((unit & 0xfc00) !== 0xd800) return at + 5;
    const hasMore = bytes[at + 5] === BACKSLASH && bytes[at + 6] === LETTER_U;
    return hasMore && this.#hexadecimal(at + 7) >> 10 === 0xdc00 >> 10 ? at + 11 : UNUSUAL;
  }

  /** Four digits, or a negative number. */
  #hexadecimal(start: number): number {
    let value = 0;
    for (let at = start; at < start + 4; at++) {
      const [digit, letter] = [this.bytes[at] - 0x30, (this.bytes[at] | 0x20) - 0x61];
      if (digit >= 0 && digit <= 9) value = 16 * value + digit;
      else if (letter >= 0 && letter <= 5) value = 16 * value + letter + 10;
      else return -1;
    }
    return value;
  }

  #digits(start: number): number {
    const { bytes } = this;
    let at = start;
    while (bytes[at] >= 0x30 && bytes[at] <= 0x39) at++;
    return at > start ? at : UNUSUAL;
  }

  /** `word` is four letters, the first in its lowest byte. */
  #isWord(at: number, word: number): boolean {
    return at + 4 <= this.bytes.length && this.view.getInt32(at, true) === word;
  }
}

/** Where an array or an object ends, from the last step through it. */
export function closedAt(step: number): number {
  return step === UNUSUAL ? UNUSUAL : ~step;
}

function writeCharacter(out: TextBuilder, code: number): void {
  if (code < 0x80) return out.byte(code);
  const more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out.byte((0xff80 >> more) | (code >> (6 * more)));
  for (let shift = 6 * (more - 1); shift >= 0; shift -= 6)
    out.byte(0x80 | ((code >> shift) & 0x3f));
}
