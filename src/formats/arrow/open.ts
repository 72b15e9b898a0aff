import type { AsyncRecordBatchStreamReader } from 'apache-arrow';
import { RecordBatchReader } from 'apache-arrow';
import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/table.js';
import { compareBytes } from '../../types/compare.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { registerArrowDecoders } from '../../codecs/arrow-ipc.js';
import type { Files } from '../../storage/files.js';

const FILE_MAGIC = encodeUtf8('ARROW1');
const MESSAGE_START = Uint8Array.of(0xff, 0xff, 0xff, 0xff);
const STREAM_END = Uint8Array.of(...MESSAGE_START, 0, 0, 0, 0);

/** A reader that has its schema, and gives one record batch at a time. */
export async function openReader(
  file: DataFile,
  files: Files,
): Promise<AsyncRecordBatchStreamReader> {
  registerArrowDecoders();
  const source = (await isFileLayout(file, files)) ? handleOf(file, files) : files.stream(file);
  const reader = await RecordBatchReader.from(source as AsyncIterable<Uint8Array>);
  return reader.open();
}

/** The library reads a stream that is cut short as far as it goes, so both ends are checked here. */
async function isFileLayout(file: DataFile, files: Files): Promise<boolean> {
  const { size } = file;
  const length = Math.min(size, STREAM_END.length);
  const head = await files.readRange(file, 0, length);
  const tail = await files.readRange(file, size - length, size);
  const lies = (start: Uint8Array, end: Uint8Array): boolean =>
    compareBytes(head.subarray(0, start.length), start) === 0 &&
    compareBytes(tail.subarray(-end.length), end) === 0;
  if (size > 2 * STREAM_END.length) {
    if (lies(FILE_MAGIC, FILE_MAGIC)) return true;
    if (lies(MESSAGE_START, STREAM_END)) return false;
  }
  const reason = size === 0 ? 'is empty' : 'is not Arrow IPC, or is cut short';
  const message = `Cannot read ${shownPath(file.path)}: it ${reason}.`;
  throw new SparkError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', message);
}

/** As much of Node's `FileHandle` as the library needs to read by ranges. */
function handleOf(file: DataFile, files: Files): unknown {
  return {
    fd: -1,
    stat: () => Promise.resolve({ size: file.size }),
    close: () => Promise.resolve(),
    async read(buffer: Uint8Array, offset: number, length: number, position: number) {
      buffer.set(await files.readRange(file, position, position + length), offset);
      return { buffer, bytesRead: length };
    },
  };
}
