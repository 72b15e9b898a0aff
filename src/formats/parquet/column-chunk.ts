import type { ColumnMetaData } from 'hyparquet';
import type { DataFile } from '../../syntax/snapshot.js';
import { ReusedBytes } from '../../platform/reused-bytes.js';
import { rowsBeforeFours } from '../../vector/batch.js';
import { concatenate } from '../../vector/concatenate.js';
import { take, takeOrNull } from '../../vector/reshape.js';
import {
  bytesVector,
  constantVector,
  type FlatVector,
  numberVector,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import type { Files } from '../../storage/files.js';
import { loadDecompressor } from './decompress.js';
import { decodeValues } from './encodings.js';
import { type Page, pagesOf } from './pages.js';
import { bitWidthOf, decodeRuns, pickFromRuns, startsWithRun } from './run-length.js';
import type { Leaf } from './shape.js';
import { storedVector } from './stored-vector.js';

/** The levels of each slot of a leaf. They are empty for a leaf at the top of the schema. */
export interface SlotLevels {
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
  /** No definition level is lower. */
  leastDefinition: number;
}

/** Which slots become rows. */
export interface WantedSlots {
  /** Those below this definition level stand for an empty or NULL list around the leaf, and do not. */
  readonly place: number;
  /** For a leaf that is in no list: only those at these ascending positions. */
  readonly rows?: Int32Array;
}

/**
 * Decodes a leaf's part of a row group. Strings keep the file's dictionary, so that the engine does
 * its work once an entry.
 */
export async function readColumnChunk(
  file: DataFile,
  files: Files,
  chunk: ColumnMetaData,
  leaf: Leaf,
  wanted: WantedSlots,
): Promise<{ vector: Vector; levels: SlotLevels }> {
  // Some writers give zero for the offset of a page that is not there.
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number);
  const start = Math.min(...offsets.filter((offset) => offset > 0));
  const decompress = await loadDecompressor(chunk.codec);
  return files.borrowRange(file, start, start + Number(chunk.total_compressed_size), (bytes) => {
    const slotCount = Number(chunk.num_values);
    const decoder = new ChunkDecoder(leaf, slotCount, wanted);
    const isWanted = (count: number) => decoder.wantsAnyOfNext(count);
    for (const page of pagesOf(bytes, slotCount, leaf.levels, decompress, isWanted))
      decoder.add(page);
    return { vector: decoder.finish(), levels: decoder.levels };
  });
}

// A chunk is decoded with no pause, so all can work in the same room.
const room = { codes: new ReusedBytes(), levels: new ReusedBytes(), picks: new ReusedBytes() };

/** The values of a page that are wanted: how many it holds, and which, unless all. */
interface PageValues {
  readonly count: number;
  readonly picks?: Int32Array;
}

/** Collects the values of the dictionary and of plain pages as entries that the rows refer to. */
class ChunkDecoder {
  readonly levels: SlotLevels;
  readonly #wanted: Int32Array | undefined;
  readonly #place: number;
  readonly #entries: FlatVector[] = [];
  #entryCount = 0;
  /** The entry of each value that is not NULL. Until `#hasCodes`, the entries are those values. */
  readonly #codes: Int32Array;
  #hasCodes = false;
  #valueCount = 0;
  #validity: Validity = null;
  #slotsRead = 0;
  #rowsMade = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly slotCount: number,
    { place, rows }: WantedSlots,
  ) {
    this.#wanted = rows;
    this.#place = place;
    this.#codes = room.codes.integers(rows?.length ?? slotCount);
    const kept = leaf.path.length > 1 || leaf.levels.repetition > 0 ? this.#codes.length : 0;
    this.levels = {
      definitions: new Uint8Array(kept),
      repetitions: new Uint8Array(kept),
      leastDefinition: leaf.levels.definition,
    };
  }

  /** Passes over a page of so many slots, unless it says that it wants it. */
  wantsAnyOfNext(count: number): boolean {
    if (!this.#wanted || this.#wanted[this.#rowsMade] < this.#slotsRead + count) return true;
    this.#slotsRead += count;
    return false;
  }

  add(page: Page): void {
    if (page.isDictionary) {
      this.#addEntries(page, page.count);
      this.#hasCodes = true;
      return;
    }
    if (this.#slotsRead + page.count > this.slotCount)
      throw new Error('a column has more values than it should');
    const { count, picks } = this.#wanted
      ? this.#pickSlots(this.#wanted, page)
      : this.#takeSlots(page);
    this.#slotsRead += page.count;
    const first = this.#valueCount;
    const codes = this.#codes.subarray(first, (this.#valueCount += picks?.length ?? count));
    if (codes.length === 0) return;
    if (page.encoding === 'RLE_DICTIONARY' || page.encoding === 'PLAIN_DICTIONARY') {
      if (!this.#hasCodes) throw new Error('a column has no dictionary');
      const [width, runs] = [page.values[0], page.values.subarray(1)];
      if (picks) pickFromRuns(runs, width, picks, codes);
      else decodeRuns(runs, width, codes);
    } else {
      if (this.#hasCodes) numberFrom(this.#entryCount, codes);
      this.#addEntries(page, count, picks);
    }
  }

  finish(): Vector {
    const length = this.#rowsMade;
    if (this.#wanted ? length < this.#wanted.length : this.#slotsRead < this.slotCount)
      throw new Error('a column ends before its last row');
    if (this.#valueCount === 0) return constantVector(this.leaf.type, null, length);
    const values = concatenate(this.leaf.type, this.#entries);
    const validity = this.#validity && this.#validity.subarray(0, length);
    if (!validity && !this.#hasCodes) return values;
    const codes = this.#codes.subarray(0, this.#valueCount);
    if (this.#hasCodes) checkCodes(codes, values.length);
    else numberFrom(0, codes);
    if (!validity) return take(values, codes);
    const slots = this.#codes.subarray(0, length);
    return takeOrNull(values, spreadOverSlots(slots, codes.length, validity));
  }

  #addEntries(page: Page, count: number, picks?: Int32Array): void {
    const { element, type } = this.leaf;
    const vector = storedVector(decodeValues(page, count, element, picks), element, type);
    this.#entries.push(apartFrom(page.values.buffer, vector));
    this.#entryCount += vector.length;
  }

  /** The definition level of each of a page's slots, or nothing if none is NULL. */
  #definitionsOf({ definitionLevels, count }: Page): Int32Array | undefined {
    const present = this.leaf.levels.definition;
    if (present === 0 || startsWithRun(definitionLevels, present, count)) return undefined;
    return decodeRuns(definitionLevels, bitWidthOf(present), room.levels.integers(count));
  }

  /** Makes a row of each of a page's slots that has a place. */
  #takeSlots(page: Page): PageValues {
    const { definition: present, repetition } = this.leaf.levels;
    const { definitions, repetitions } = this.levels;
    const first = this.#slotsRead;
    if (repetition > 0) {
      const decoded = room.levels.integers(page.count);
      repetitions.set(decodeRuns(page.repetitionLevels, bitWidthOf(repetition), decoded), first);
    }
    const levels = this.#definitionsOf(page);
    if (!levels) {
      definitions.fill(present, first, first + page.count);
      this.#rowsMade += page.count;
      return { count: page.count };
    }
    if (definitions.length > 0) definitions.set(levels, first);
    const place = this.#place;
    let [row, count, least] = [this.#rowsMade, 0, this.levels.leastDefinition];
    for (let slot = 0; slot < levels.length; slot++) {
      const level = levels[slot];
      if (level === present) {
        count++;
        row++;
        continue;
      }
      least = Math.min(least, level);
      if (level >= place) this.#markNull(row++);
    }
    this.#rowsMade = row;
    this.levels.leastDefinition = least;
    return { count };
  }

  /** Makes a row of each of a page's slots that is wanted. */
  #pickSlots(wanted: Int32Array, page: Page): PageValues {
    const [first, slots] = [this.#slotsRead, page.count];
    const present = this.leaf.levels.definition;
    const { definitions } = this.levels;
    const levels = this.#definitionsOf(page);
    const picks = room.picks.integers(slots);
    let [row, pickCount, count] = [this.#rowsMade, 0, levels ? 0 : slots];
    if (levels) {
      this.levels.leastDefinition = 0;
      for (let slot = 0; slot < slots; slot++) {
        const isPresent = levels[slot] === present;
        if (row < wanted.length && wanted[row] === first + slot) {
          if (isPresent) picks[pickCount++] = count;
          else this.#markNull(row);
          if (row < definitions.length) definitions[row] = levels[slot];
          row++;
        }
        if (isPresent) count++;
      }
    } else {
      for (; row < wanted.length && wanted[row] < first + slots; row++)
        picks[pickCount++] = wanted[row] - first;
      definitions.fill(present, this.#rowsMade, row);
    }
    this.#rowsMade = row;
    return { count, picks: picks.subarray(0, pickCount) };
  }

  #markNull(row: number): void {
    (this.#validity ??= new Uint8Array(this.#codes.length).fill(1))[row] = 0;
  }
}

function numberFrom(first: number, codes: Int32Array): void {
  for (let at = 0; at < codes.length; at++) codes[at] = first + at;
}

/** The next page may be put where this one is. */
function apartFrom(buffer: ArrayBufferLike, vector: FlatVector): FlatVector {
  if (vector.form === 'numbers' && vector.values.buffer === buffer)
    return numberVector(vector.type, vector.values.slice(), vector.validity);
  if (vector.form === 'bytes' && vector.bytes.buffer === buffer)
    return bytesVector(vector.type, vector.bytes.slice(), vector.offsets, vector.validity);
  return vector;
}

function checkCodes(codes: Int32Array, entryCount: number): void {
  const last = entryCount - 1;
  let [signs, index] = [0, 0];
  for (const head = rowsBeforeFours(codes.length); index < head; index++)
    signs |= codes[index] | (last - codes[index]);
  for (; index < codes.length; index += 4) {
    const a = codes[index];
    const b = codes[index + 1];
    const c = codes[index + 2];
    const d = codes[index + 3];
    signs |= a | b | c | d | (last - a) | (last - b) | (last - c) | (last - d);
  }
  if (signs < 0) throw new Error('a value is not in its dictionary');
}

/** Moves the first `count` codes to the slots that are not NULL, and puts -1 in the rest. */
function spreadOverSlots(codes: Int32Array, count: number, validity: Uint8Array): Int32Array {
  for (let slot = codes.length - 1, next = count; slot >= 0; slot--) {
    codes[slot] = validity[slot] === 1 ? codes[--next] : -1;
  }
  return codes;
}
