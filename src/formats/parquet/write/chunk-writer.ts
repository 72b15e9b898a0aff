import type { Encoding } from 'hyparquet';
import { sequence } from '../../../vector/batch.js';
import { BytesIndex } from '../../../vector/bytes-index.js';
import type { BytesVector } from '../../../vector/vector.js';
import { bitWidthOf } from '../run-length.js';
import type { Leaf } from '../shape.js';
import { Bounds } from './bounds.js';
import { ByteSink } from '../../../codecs/byte-sink.js';
import type { Codec } from './codecs.js';
import { type ChunkSummary, pageHeader } from './metadata.js';
import { encodeRuns } from './run-length.js';
import type { Slots } from './shred.js';
import { storedBytes, writePlain } from './stored-bytes.js';

const LARGEST_DICTIONARY_BYTES = 1024 * 1024;

/**
 * Encodes and compresses one leaf's part of a row group, a page at a time. Pages refer to a
 * dictionary if that makes the first one smaller, and until the dictionary is full.
 */
export class ChunkWriter {
  /** The compressed size so far. */
  size = 0;
  readonly #pages: Uint8Array[] = [];
  readonly #bounds: Bounds;
  readonly #index = new BytesIndex();
  readonly #encodings = new Set<Encoding>(['RLE']);
  #dictionaryBytes = 0;
  #isIndexing: boolean;
  #rawSize = 0;
  #slotCount = 0;
  #valueCount = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly codec: Codec,
    mayIndex: boolean,
  ) {
    this.#bounds = new Bounds(leaf);
    this.#isIndexing = mayIndex && leaf.element.type !== 'BOOLEAN';
  }

  addPage({ definitions, repetitions, values }: Slots): void {
    const { element, levels } = this.leaf;
    const sink = new ByteSink();
    writeLevels(sink, repetitions, levels.repetition);
    writeLevels(sink, definitions, levels.definition);

    const stored = storedBytes(values, element);
    const codes = this.#codesOf(stored);
    if (codes) {
      const width = bitWidthOf(this.#index.size - 1);
      sink.byte(width);
      encodeRuns(sink, codes, width);
    } else {
      writePlain(sink, stored, element);
    }
    this.#pages.push(...this.#page(sink, codes ? 'RLE_DICTIONARY' : 'PLAIN', definitions.length));
    this.#bounds.add(values, stored);
    this.#slotCount += definitions.length;
    this.#valueCount += values.length;
  }

  /** The chunk's bytes, and what the footer says of them if they start at `offset`. */
  finish(offset: number): { parts: Uint8Array[]; summary: ChunkSummary } {
    const dataSize = this.size;
    const dictionary = this.#encodings.has('RLE_DICTIONARY') ? this.#dictionaryPage() : [];
    const summary = {
      leaf: this.leaf,
      codec: this.codec.name,
      encodings: [...this.#encodings],
      offset,
      dictionarySize: this.size - dataSize,
      size: this.size,
      rawSize: this.#rawSize,
      slotCount: this.#slotCount,
      nullCount: this.#slotCount - this.#valueCount,
      bounds: this.#bounds.finish(),
    };
    return { parts: [...dictionary, ...this.#pages], summary };
  }

  #codesOf(stored: BytesVector): Int32Array | undefined {
    const { length, offsets } = stored;
    if (!this.#isIndexing || length === 0) return undefined;
    const codes = new Int32Array(length);
    let unseen = this.#index.size;
    this.#index.identify(stored, sequence(length), codes, true);
    const lengthBytes = this.leaf.element.type === 'BYTE_ARRAY' ? 4 : 0;
    for (let row = 0; row < length; row++) {
      if (codes[row] !== unseen) continue;
      this.#dictionaryBytes += offsets[row + 1] - offsets[row] + lengthBytes;
      unseen++;
    }
    const indexedSize = this.#dictionaryBytes + (length * bitWidthOf(unseen)) / 8;
    const plainSize = offsets[length] - offsets[0] + length * lengthBytes;
    const pays = this.#valueCount > 0 || indexedSize < plainSize;
    this.#isIndexing = pays && this.#dictionaryBytes < LARGEST_DICTIONARY_BYTES;
    return pays ? codes : undefined;
  }

  #dictionaryPage(): Uint8Array[] {
    const sink = new ByteSink();
    writePlain(sink, this.#index.toVector(this.leaf.type), this.leaf.element);
    return this.#page(sink, 'PLAIN', this.#index.size, true);
  }

  #page(sink: ByteSink, encoding: Encoding, count: number, isDictionary = false): Uint8Array[] {
    const body = this.codec.compress(sink.finish());
    const rawSize = sink.length;
    const header = pageHeader({ isDictionary, encoding, count, rawSize, size: body.length });
    this.#encodings.add(encoding);
    this.#rawSize += header.length + rawSize;
    this.size += header.length + body.length;
    return [header, body];
  }
}

function writeLevels(sink: ByteSink, levels: ArrayLike<number>, highest: number): void {
  if (highest === 0) return;
  const runs = new ByteSink();
  encodeRuns(runs, levels, bitWidthOf(highest));
  sink.uint32(runs.length);
  sink.append(runs.finish());
}
