import type { ColumnMetaData } from 'hyparquet';
import type { DataFile } from '../../plan/table.js';
import { concatenate } from '../../vector/concatenate.js';
import { take, takeOrNull } from '../../vector/reshape.js';
import {
  constantVector,
  type FlatVector,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import type { Files } from '../storage/files.js';
import { loadDecompressor } from './decompress.js';
import { decodeValues } from './encodings.js';
import { type Page, pagesOf } from './pages.js';
import { bitWidthOf, decodeRuns, startsWithRun } from './run-length.js';
import type { Leaf } from './shape.js';
import { storedVector } from './stored-vector.js';

/** The levels of each slot of a leaf. They are empty for a leaf at the top of the schema. */
export interface SlotLevels {
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
}

/**
 * Decodes a leaf's part of a row group, with a row for each of its slots. Strings keep the file's
 * dictionary, so that the engine does its work once an entry.
 */
export async function readColumnChunk(
  file: DataFile,
  files: Files,
  chunk: ColumnMetaData,
  leaf: Leaf,
): Promise<{ vector: Vector; levels: SlotLevels }> {
  // Some writers give zero for the offset of a page that is not there.
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number);
  const start = Math.min(...offsets.filter((offset) => offset > 0));
  const bytes = await files.readRange(file, start, start + Number(chunk.total_compressed_size));
  const decompress = await loadDecompressor(chunk.codec);

  const slotCount = Number(chunk.num_values);
  const decoder = new ChunkDecoder(leaf, slotCount);
  for (const page of pagesOf(bytes, slotCount, leaf.levels, decompress)) decoder.add(page);
  return { vector: decoder.finish(), levels: decoder.levels };
}

/** Collects the values of the dictionary and of plain pages as entries that the rows refer to. */
class ChunkDecoder {
  readonly levels: SlotLevels;
  private readonly entries: FlatVector[] = [];
  private entryCount = 0;
  private dictionarySize = 0;
  /** The entry of each value that is not NULL. */
  private readonly codes: Int32Array;
  private codeCount = 0;
  private validity: Validity = null;
  private slotCount = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly length: number,
  ) {
    this.codes = new Int32Array(length);
    const kept = leaf.path.length > 1 || leaf.levels.repetition > 0 ? length : 0;
    this.levels = { definitions: new Uint8Array(kept), repetitions: new Uint8Array(kept) };
  }

  add(page: Page): void {
    if (page.isDictionary) {
      this.addEntries(page, page.count);
      this.dictionarySize = page.count;
      return;
    }
    const count = this.addLevels(page);
    const codes = this.codes.subarray(this.codeCount, (this.codeCount += count));
    if (count === 0) return;
    if (page.encoding === 'RLE_DICTIONARY' || page.encoding === 'PLAIN_DICTIONARY') {
      decodeRuns(page.values.subarray(1), page.values[0], codes);
      if (2 ** page.values[0] > this.dictionarySize) checkCodes(codes, this.dictionarySize);
    } else {
      for (let index = 0; index < count; index++) codes[index] = this.entryCount + index;
      this.addEntries(page, count);
    }
  }

  finish(): Vector {
    const { leaf, entries, codes, validity, length } = this;
    if (this.codeCount === 0) return constantVector(leaf.type, null, length);
    const values = entries.length === 1 ? entries[0] : concatenate(leaf.type, entries);
    if (validity) return takeOrNull(values, spreadOverSlots(codes, this.codeCount, validity));
    if (this.dictionarySize === 0) return values;
    // The codes become the vector where they can, since new arrays cost more than decoding does.
    const common = { type: leaf.type, length, validity };
    if (values.form === 'bytes')
      return { form: 'dictionary', ...common, codes, dictionary: values };
    if (values.form === 'numbers' && values.values instanceof Int32Array)
      return { form: 'numbers', ...common, values: replaceCodes(codes, values.values) };
    return take(values, codes);
  }

  private addEntries(page: Page, count: number): void {
    const { element, type } = this.leaf;
    this.entries.push(storedVector(decodeValues(page, count, element), element, type));
    this.entryCount += count;
  }

  /** Notes which of the page's slots are NULL, and counts the others. */
  private addLevels({ definitionLevels, repetitionLevels, count }: Page): number {
    const first = this.slotCount;
    this.slotCount += count;
    if (this.slotCount > this.length) throw new Error('a column has more values than it should');
    const { definition: present, repetition } = this.leaf.levels;
    if (present === 0) return count;
    const isFlat = this.levels.definitions.length === 0;
    if (isFlat && startsWithRun(definitionLevels, present, count)) return count;

    // The codes of this page's slots are not written yet, so their space can hold the levels.
    const levels = this.codes.subarray(first, first + count);
    const { definitions, repetitions } = this.levels;
    if (repetition > 0) {
      repetitions.set(decodeRuns(repetitionLevels, bitWidthOf(repetition), levels), first);
    }
    decodeRuns(definitionLevels, bitWidthOf(present), levels);
    if (definitions.length > 0) definitions.set(levels, first);
    let nullCount = 0;
    for (let index = 0; index < count; index++) {
      if (levels[index] === present) continue;
      (this.validity ??= new Uint8Array(this.length).fill(1))[first + index] = 0;
      nullCount++;
    }
    return count - nullCount;
  }
}

function replaceCodes(codes: Int32Array, entries: Int32Array): Int32Array {
  for (let index = 0; index < codes.length; index++) codes[index] = entries[codes[index]];
  return codes;
}

function checkCodes(codes: Int32Array, dictionarySize: number): void {
  for (let index = 0; index < codes.length; index++) {
    if (codes[index] >>> 0 >= dictionarySize) throw new Error('a value is not in its dictionary');
  }
}

/** Moves the first `count` codes to the slots that are not NULL, and puts -1 in the rest. */
function spreadOverSlots(codes: Int32Array, count: number, validity: Uint8Array): Int32Array {
  for (let slot = codes.length - 1, next = count; slot >= 0; slot--) {
    codes[slot] = validity[slot] === 1 ? codes[--next] : -1;
  }
  return codes;
}
