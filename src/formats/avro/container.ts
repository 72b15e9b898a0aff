/** Avro's object container file: a header, then blocks of values, each ended by the file's marker. */
import { ByteReader } from '../../codecs/byte-reader.js';
import { codecOf } from '../../functions/avro/codec.js';
import type { Datum, RecordDatum } from '../../functions/avro/datum.js';
import { type AvroType, parseAvroSchema } from '../../functions/avro/schema.js';
import type { Files, Readable } from '../../storage/files.js';
import { concatenateBytes } from '../../types/bytes.js';
import { compareBytes } from '../../types/compare.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { BATCH_BYTES, BATCH_SIZE } from '../../vector/batch.js';
import { loadBlockDecompressor } from './compression.js';

export interface Header {
  readonly schema: AvroType;
  readonly metadata: ReadonlyMap<string, string>;
  readonly marker: Uint8Array;
  /** In bytes, with the marker. */
  readonly length: number;
}

export const MAGIC = encodeUtf8('Obj\x01');
export const MARKER_BYTES = 16;
export const METADATA_SCHEMA = '{"type":"map","values":"bytes"}';

/** Two longs: the count of values, and of bytes. */
const LONGEST_BLOCK_START = 20;
const LARGEST_BLOCK = 2 ** 30;
const LARGEST_HEADER = 2 ** 26;

/** The bytes of a stream, as many at a time as are asked for. */
class Input {
  private bytes: Uint8Array = new Uint8Array(0);
  private readonly chunks: AsyncGenerator<Uint8Array>;

  constructor(
    file: Readable,
    files: Files,
    public position: number,
  ) {
    this.chunks = files.stream(file, position);
  }

  /** At least `count` bytes, unless the file ends sooner. */
  async peek(count: number): Promise<Uint8Array> {
    const parts = [this.bytes];
    for (let length = this.bytes.length; length < count;) {
      const next = await this.chunks.next();
      if (next.done) break;
      parts.push(next.value);
      length += next.value.length;
    }
    if (parts.length > 1) this.bytes = concatenateBytes(parts);
    return this.bytes;
  }

  skip(count: number): void {
    this.bytes = this.bytes.subarray(count);
    this.position += count;
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }
}

export async function readHeader(file: Readable, files: Files): Promise<Header> {
  const input = new Input(file, files, 0);
  return headerIn(input).finally(() => input.close());
}

/** Reads a small file, such as a table's manifest, in one request. */
export async function readContainer(file: Readable, files: Files) {
  const fetched = { path: file.path, contents: new Blob([await files.readAll(file)]) };
  const header = await readHeader(fetched, files);
  return { header, values: readValues(fetched, files, header) };
}

async function headerIn(input: Input): Promise<Header> {
  const codec = codecOf(parseAvroSchema(METADATA_SCHEMA));
  for (let wanted = 1024; wanted <= LARGEST_HEADER; wanted *= 4) {
    const bytes = await input.peek(wanted);
    if (compareBytes(bytes.subarray(0, MAGIC.length), MAGIC) !== 0) {
      throw new Error(bytes.length === 0 ? 'it is empty' : 'it is not an Avro data file');
    }
    const decoder = codec.decoder(bytes.subarray(MAGIC.length));
    const entries = decoder.next() as RecordDatum[] | undefined;
    const length = MAGIC.length + decoder.offset + MARKER_BYTES;
    if (entries && length <= bytes.length) {
      const metadata = new Map(
        entries.map(({ f0, f1 }) => [f0 as string, decodeUtf8(f1 as Uint8Array)]),
      );
      const schema = parseAvroSchema(metadata.get('avro.schema') ?? '');
      return { schema, metadata, marker: bytes.slice(length - MARKER_BYTES, length), length };
    }
    if (bytes.length < wanted) break;
  }
  throw new Error('its header is cut short or damaged');
}

/** The values of the blocks whose preceding markers start from `start` up to `end`. */
export async function* readValues(
  file: Readable,
  files: Files,
  { schema, metadata, marker, length }: Header,
  { start, end } = { start: 0, end: Infinity },
): AsyncGenerator<Datum[]> {
  const decompress = await loadBlockDecompressor(metadata.get('avro.codec') ?? 'null');
  const codec = codecOf(schema);
  const input = new Input(file, files, Math.max(start, length - MARKER_BYTES));
  try {
    await skipPast(marker, input);
    let values: Datum[] = [];
    let size = 0;
    while (input.position - MARKER_BYTES < end && (await input.peek(1)).length > 0) {
      const { count, data } = await nextBlock(input, marker);
      const bytes = decompress(data);
      const decoder = codec.decoder(bytes);
      if (count > LARGEST_BLOCK) throw damagedBlock();
      for (let left = count; left > 0; left--) {
        const value = decoder.next();
        if (value === undefined) throw damagedBlock();
        if (values.push(value) < BATCH_SIZE) continue;
        yield values;
        [values, size] = [[], 0];
      }
      if (decoder.offset !== bytes.length) throw damagedBlock();
      // Large values make short batches.
      if ((size += bytes.length) < BATCH_BYTES) continue;
      yield values;
      [values, size] = [[], 0];
    }
    yield values;
  } finally {
    await input.close();
  }
}

async function skipPast(marker: Uint8Array, input: Input): Promise<void> {
  for (;;) {
    const bytes = await input.peek(MARKER_BYTES);
    if (bytes.length < MARKER_BYTES) return input.skip(bytes.length);
    if (compareBytes(bytes.subarray(0, MARKER_BYTES), marker) === 0) break;
    const next = bytes.indexOf(marker[0], 1);
    input.skip(next < 0 ? bytes.length : next);
  }
  input.skip(MARKER_BYTES);
}

async function nextBlock(input: Input, marker: Uint8Array) {
  const head = new ByteReader(await input.peek(LONGEST_BLOCK_START));
  // Avro doubles a number that is not negative.
  const [count, size] = [Number(head.varint()) / 2, Number(head.varint()) / 2];
  if (!Number.isInteger(count) || !Number.isInteger(size) || size > LARGEST_BLOCK)
    throw damagedBlock();
  const end = head.offset + size;
  const bytes = await input.peek(end + MARKER_BYTES);
  if (compareBytes(bytes.subarray(end, end + MARKER_BYTES), marker) !== 0) throw damagedBlock();
  input.skip(end + MARKER_BYTES);
  return { count, data: bytes.subarray(head.offset, end) };
}

function damagedBlock(): Error {
  return new Error('one of its blocks is cut short or damaged');
}
