/** Searches the text of many rows at once, and tests only the rows in which a needle may lie. */
import { compiledOr, compileModule } from '../../platform/web-assembly.js';
import { copyRange, viewOf } from '../../types/byte-view.js';
import { BOOLEAN } from '../../types/data-type.js';
import { textRowsOf } from '../../vector/text.js';
import { numberVector, type Vector } from '../../vector/vector.js';
import type { VectorBody } from '../declaration.js';
import { type BytesTest, partsTest } from './byte-search.js';
import { FIND_CANDIDATE_CODE } from './find-candidate-code.js';

/** The bytes that are searched together. They stay in the processor's cache. */
const WINDOW = 2 ** 16;
const SPARE_BYTES = 64;
/** Only this much of a needle is searched for. */
const LONGEST_NEEDLE = 32;

interface Searcher {
  readonly room: DataView;
  readonly find: (...parameters: number[]) => number;
}

let searcher: Searcher | null | undefined;

/** `partsTest` for whole columns, where some part may lie anywhere. */
export function partsVectors(parts: readonly Uint8Array[]): VectorBody | undefined {
  const longest = parts
    .slice(1, -1)
    .sort((a, b) => b.length - a.length)
    .at(0);
  if (!longest?.length) return undefined;
  const [needle, test] = [longest.subarray(0, LONGEST_NEEDLE), partsTest(parts)];
  return (vector: Vector) => {
    const { bytes, offsets, codes, validity } = textRowsOf(vector);
    const results = new Uint8Array(vector.length);
    if (searcher === undefined) searcher = compiledOr(compileSearcher, null);
    if (searcher && !codes) {
      testCandidates(searcher, needle, test, bytes, offsets, results);
    } else {
      for (let row = 0; row < results.length; row++) {
        const entry = codes ? codes[row] : row;
        if (validity?.[row] !== 0) results[row] = +test(bytes, offsets[entry], offsets[entry + 1]);
      }
    }
    return numberVector(BOOLEAN, results, validity);
  };
}

function testCandidates(
  { room, find }: Searcher,
  needle: Uint8Array,
  test: BytesTest,
  bytes: Uint8Array,
  offsets: Int32Array,
  results: Uint8Array,
): void {
  const toLast = needle.length - 1;
  const [first, middle, last] = [needle[0], needle[toLast >> 1], needle[toLast]];
  const [source, end] = [viewOf(bytes), offsets[results.length]];
  for (let base = offsets[0], row = 0; base < end; base = Math.max(base + WINDOW, offsets[row])) {
    copyRange(source, base, Math.min(end, base + WINDOW + toLast), room, 0);
    const size = Math.min(WINDOW, end - base);
    for (let at = 0; at < size; at = offsets[++row] - base) {
      at = find(at, size, first, middle, last, toLast);
      if (at >= size) break;
      while (offsets[row + 1] <= base + at) row++;
      results[row] = +test(bytes, offsets[row], offsets[row + 1]);
    }
  }
}

function compileSearcher(): Searcher | null {
  const start = compileModule<Pick<Searcher, 'find'>>(FIND_CANDIDATE_CODE);
  const { memory, functions } = start(WINDOW + SPARE_BYTES);
  return { room: new DataView(memory), find: functions.find };
}
