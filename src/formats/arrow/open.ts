import { type AsyncRecordBatchStreamReader, RecordBatchReader } from 'apache-arrow';
import { registerArrowDecoders } from '../../codecs/arrow-ipc.js';
import type { Files } from '../../storage/files.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { layoutOf } from './layout.js';

/**
 * Readers that have their schema, and give one record batch at a time. There are several where
 * streams follow each other, as they do in a file that was appended to.
 */
export async function* openReaders(
  file: DataFile,
  files: Files,
): AsyncGenerator<AsyncRecordBatchStreamReader> {
  registerArrowDecoders();
  if ((await layoutOf(file, files)) === 'stream') {
    yield* RecordBatchReader.readAll(files.stream(file) as AsyncIterable<Uint8Array>);
    return;
  }
  const reader = await RecordBatchReader.from(handleOf(file, files) as AsyncIterable<Uint8Array>);
  try {
    yield await reader.open();
  } finally {
    await reader.cancel();
  }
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
