/**
 * Looks at the two ends of Arrow IPC for what the library does not check. It reads a stream that is
 * cut short as far as it goes, and takes all numbers to be little-endian.
 */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { Files } from '../../storage/files.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { viewOf } from '../../types/byte-view.js';
import { compareBytes } from '../../types/compare.js';
import { encodeUtf8 } from '../../types/utf8.js';

const FILE_MAGIC = encodeUtf8('ARROW1');
const FEATHER_1_MAGIC = encodeUtf8('FEA1');
const MESSAGE_START = Uint8Array.of(0xff, 0xff, 0xff, 0xff);
const STREAM_END = Uint8Array.of(...MESSAGE_START, 0, 0, 0, 0);
/** A file ends with the length of its footer, and then the magic bytes. */
const FILE_END_BYTES = 4 + FILE_MAGIC.length;

/** The positions of fields in the FlatBuffers tables `Footer`, `Message` and `Schema`. */
const FIELDS = { schemaOfFooter: 1, headerOfMessage: 2, endianness: 0 };

export async function layoutOf(file: DataFile, files: Files): Promise<'file' | 'stream'> {
  const { size } = file;
  const length = Math.min(size, FILE_END_BYTES);
  const head = await files.readRange(file, 0, length);
  const tail = await files.readRange(file, size - length, size);
  const starts = (bytes: Uint8Array) => compareBytes(head.subarray(0, bytes.length), bytes) === 0;
  const ends = (bytes: Uint8Array) =>
    size > 2 * STREAM_END.length && compareBytes(tail.subarray(-bytes.length), bytes) === 0;
  const checkByteOrder = async (start: number, end: number, schemaField: number) => {
    if (start < 0 || end > size) throw unreadable(file, 'is damaged');
    if (isBigEndian(viewOf(await files.readRange(file, start, end)), schemaField)) {
      throw notImplemented('big-endian Arrow');
    }
  };

  if (starts(FILE_MAGIC) && ends(FILE_MAGIC)) {
    const end = size - FILE_END_BYTES;
    await checkByteOrder(end - viewOf(tail).getUint32(0, true), end, FIELDS.schemaOfFooter);
    return 'file';
  }
  if (starts(MESSAGE_START) && ends(STREAM_END)) {
    await checkByteOrder(8, 8 + viewOf(head).getUint32(4, true), FIELDS.headerOfMessage);
    return 'stream';
  }
  if (starts(FEATHER_1_MAGIC)) throw notImplemented('Feather version 1');
  if (starts(MESSAGE_START)) {
    throw unreadable(file, 'is a stream with no end marker: it is cut short, or was never closed');
  }
  throw unreadable(file, size === 0 ? 'is empty' : 'is not Arrow IPC, or is cut short');
}

/** A FlatBuffer starts with the distance to its root table, which here holds the schema. */
function isBigEndian(buffer: DataView, schemaField: number): boolean {
  const reference = fieldAt(buffer, buffer.getUint32(0, true), schemaField);
  if (reference === undefined) return false;
  const schema = reference + buffer.getUint32(reference, true);
  const endianness = fieldAt(buffer, schema, FIELDS.endianness);
  return endianness !== undefined && buffer.getInt16(endianness, true) !== 0;
}

/** Where a table's field lies, unless it has its default value. */
function fieldAt(buffer: DataView, table: number, field: number): number | undefined {
  const directory = table - buffer.getInt32(table, true);
  const entry = 4 + 2 * field;
  const isListed = entry < buffer.getUint16(directory, true);
  const offset = isListed ? buffer.getUint16(directory + entry, true) : 0;
  return offset === 0 ? undefined : table + offset;
}

function unreadable({ path }: DataFile, reason: string): SparkError {
  const message = `Cannot read ${shownPath(path)}: it ${reason}.`;
  return new SparkError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', message);
}
