/** Finds the bytes of a block of CSV that may end a field. */
import { compiledOr, compileModule } from '../../platform/web-assembly.js';
import { copyRange, viewOf } from '../../types/byte-view.js';
import { CARRIAGE_RETURN, LINE_FEED } from '../text/lines.js';
import { FIND_MARKS_CODE } from './find-marks-code.js';
import type { CsvLayout } from './layout.js';

const NO_BYTE = -1;
/** The bytes that are searched together. They and their marks stay in the processor's cache. */
const WINDOW = 2 ** 15;
/** Shorter text does not repay compiling WebAssembly. */
const FEWEST_BYTES = 2 ** 12;
const SPARE_BYTES = 64;

/** A layout's special characters, as bytes. */
export interface Marks {
  readonly separator: number;
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
}

/** `undefined` for a layout that only the tokenizer can follow. */
export function markBytesOf({ dialect, comment }: CsvLayout): Marks | undefined {
  const texts = [dialect.separator, dialect.quote, dialect.escape, comment];
  const isOneByte = texts.every((text) => /^[^\r\n\x80-\uffff]?$/.test(text));
  if (!isOneByte || dialect.trimsStart || dialect.trimsEnd) return undefined;
  if (dialect.separator === dialect.quote) return undefined;
  const [separator, quote, escape, commentByte] = texts.map(
    (text) => text.codePointAt(0) ?? NO_BYTE,
  );
  return { separator, quote, escape, comment: commentByte };
}

/** Where one block at a time has line breaks, separators, quotes and escapes. */
export class MarkPlaces {
  /** In order. What follows those of the block means nothing. */
  places = new Int32Array(0);
  /** A reader's cursor: it has passed the places before this one. */
  next = 0;

  constructor(readonly marks: Marks) {}

  findIn(block: Uint8Array): void {
    const find = block.length < FEWEST_BYTES ? findOneByOne : (fastFinder ??= compileFinder());
    let count = 0;
    for (let start = 0; start < block.length; start += WINDOW) {
      const found = find(block.subarray(start, start + WINDOW), start, this.marks);
      if (count + found.length > this.places.length) {
        const larger = new Int32Array(Math.max(2 * (count + found.length), block.length >> 3));
        larger.set(this.places);
        this.places = larger;
      }
      this.places.set(found, count);
      count += found.length;
    }
    this.next = 0;
  }
}

/** Gives `base` plus the place of each mark. The result is valid until the next call. */
type Finder = (text: Uint8Array, base: number, marks: Marks) => Int32Array;

let fastFinder: Finder | undefined;

const findOneByOne: Finder = (text, base, { separator, quote, escape }) => {
  const places = new Int32Array(text.length);
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const byte = text[at];
    const isBreak = byte === LINE_FEED || byte === CARRIAGE_RETURN;
    if (isBreak || byte === separator || byte === quote || byte === escape)
      places[count++] = base + at;
  }
  return places.subarray(0, count);
};

/** `NO_BYTE` is taken for 0xFF, which UTF-8 never has. */
function compileFinder(): Finder {
  return compiledOr((): Finder => {
    const address = WINDOW + SPARE_BYTES;
    const start = compileModule<{ find: (...parameters: number[]) => number }>(FIND_MARKS_CODE);
    const { memory, functions } = start(address + 4 * WINDOW + SPARE_BYTES);
    const [room, places] = [new DataView(memory), new Int32Array(memory, address)];
    return (text, base, { separator, quote, escape }) => {
      copyRange(viewOf(text), 0, text.length, room, 0);
      const count = functions.find(text.length, base, address, separator, quote, escape);
      return places.subarray(0, count);
    };
  }, findOneByOne);
}
