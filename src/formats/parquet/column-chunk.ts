import type { ColumnMetaData } from 'hyparquet';
import type { DataFile } from '../../syntax/snapshot.js';
import { ReusedBytes } from '../../platform/reused-bytes.js';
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
}

/**
 * Decodes a leaf's part of a row group, with a row for each of its slots, or for only those at the
 * ascending positions `wanted`. Strings keep the file's dictionary, so that the engine does its
 * work once an entry.
 */
export async function readColumnChunk(
  file: DataFile,
  files: Files,
  chunk: ColumnMetaData,
  leaf: Leaf,
  wanted?: Int32Array,
): Promise<{ vector: Vector; levels: SlotLevels }> {
  // Some writers give zero for the offset of a page that is not there.
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number);
  const start = Math.min(...offsets.filter((offset) => offset > 0));
  const decompress = await loadDecompressor(chunk.codec);
  return files.borrowRange(file, start, start + Number(chunk.total_compressed_size), (bytes) => {
    const slotCount = Number(chunk.num_values);
    const decoder = new ChunkDecoder(leaf, slotCount, wanted);
    for (const page of pagesOf(bytes, slotCount, leaf.levels, decompress)) decoder.add(page);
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
  private readonly length: number;
  private readonly entries: FlatVector[] = [];
  private entryCount = 0;
  private hasDictionary = false;
  /** The entry of each value that is not NULL. */
  private readonly codes: Int32Array;
  private codeCount = 0;
  private validity: Validity = null;
  private slotsRead = 0;
  private rowsMade = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly slotCount: number,
    private readonly wanted: Int32Array | undefined,
  ) {
    this.length = wanted?.length ?? slotCount;
    this.codes = room.codes.integers(this.length);
    const kept = leaf.path.length > 1 || leaf.levels.repetition > 0 ? slotCount : 0;
    this.levels = { definitions: new Uint8Array(kept), repetitions: new Uint8Array(kept) };
  }

  add(page: Page): void {
    if (page.isDictionary) {
      this.addEntries(page, page.count);
      this.hasDictionary = true;
      return;
    }
    const levels = this.addLevels(page);
    const { count, picks } = this.wanted
      ? this.pickSlots(this.wanted, page.count, levels)
      : this.takeSlots(page.count, levels);
    this.slotsRead += page.count;
    const codes = this.codes.subarray(this.codeCount, (this.codeCount += picks?.length ?? count));
    if (codes.length === 0) return;
    if (page.encoding === 'RLE_DICTIONARY' || page.encoding === 'PLAIN_DICTIONARY') {
      const [width, runs] = [page.values[0], page.values.subarray(1)];
      if (picks) pickFromRuns(runs, width, picks, codes);
      else decodeRuns(runs, width, codes);
    } else {
      for (let at = 0; at < codes.length; at++) codes[at] = this.entryCount + (picks?.[at] ?? at);
      this.addEntries(page, count);
    }
  }

  finish(): Vector {
    const { leaf, entries, codes, validity, length } = this;
    if (this.rowsMade !== length) throw new Error('a column ends before its last row');
    if (this.codeCount === 0) return constantVector(leaf.type, null, length);
    const values = concatenate(leaf.type, entries);
    if (!validity && !this.hasDictionary && !this.wanted) return values;
    checkCodes(codes.subarray(0, this.codeCount), values.length);
    if (!validity) return take(values, codes);
    return takeOrNull(values, spreadOverSlots(codes, this.codeCount, validity));
  }

  private addEntries(page: Page, count: number): void {
    const { element, type } = this.leaf;
    const vector = storedVector(decodeValues(page, count, element), element, type);
    this.entries.push(apartFrom(page.values.buffer, vector));
    this.entryCount += count;
  }

  /** The definition level of each of the page's slots, or nothing if none is NULL. */
  private addLevels({ definitionLevels, repetitionLevels, count }: Page): Int32Array | undefined {
    const first = this.slotsRead;
    if (first + count > this.slotCount) throw new Error('a column has more values than it should');
    const { definition: present, repetition } = this.leaf.levels;
    const { definitions, repetitions } = this.levels;
    const isFlat = definitions.length === 0;
    if (present === 0 || (isFlat && startsWithRun(definitionLevels, present, count)))
      return undefined;
    const levels = room.levels.integers(count);
    if (repetition > 0)
      repetitions.set(decodeRuns(repetitionLevels, bitWidthOf(repetition), levels), first);
    decodeRuns(definitionLevels, bitWidthOf(present), levels);
    if (!isFlat) definitions.set(levels, first);
    return levels;
  }

  /** Makes a row of each of a page's slots. */
  private takeSlots(slots: number, levels: Int32Array | undefined): PageValues {
    const present = this.leaf.levels.definition;
    let count = slots;
    for (let slot = 0; levels && slot < slots; slot++) {
      if (levels[slot] === present) continue;
      this.markNull(this.rowsMade + slot);
      count--;
    }
    this.rowsMade += slots;
    return { count };
  }

  /** Makes a row of each of a page's slots that is wanted. */
  private pickSlots(wanted: Int32Array, slots: number, levels: Int32Array | undefined): PageValues {
    const { slotsRead: first, leaf } = this;
    const picks = room.picks.integers(slots);
    let [row, pickCount, count] = [this.rowsMade, 0, levels ? 0 : slots];
    if (levels) {
      for (let slot = 0; slot < slots; slot++) {
        const isPresent = levels[slot] === leaf.levels.definition;
        if (row < wanted.length && wanted[row] === first + slot) {
          if (isPresent) picks[pickCount++] = count;
          else this.markNull(row);
          row++;
        }
        if (isPresent) count++;
      }
    } else {
      for (; row < wanted.length && wanted[row] < first + slots; row++)
        picks[pickCount++] = wanted[row] - first;
    }
    this.rowsMade = row;
    return { count, picks: picks.subarray(0, pickCount) };
  }

  private markNull(row: number): void {
    (this.validity ??= new Uint8Array(this.length).fill(1))[row] = 0;
  }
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
  let signs = 0;
  for (let index = 0; index < codes.length; index++) {
    const code = codes[index];
    signs |= code | (entryCount - 1 - code);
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
