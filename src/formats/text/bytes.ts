/** The bytes of a text file, out of any compression. */
import { compressionOfName } from '../../codecs/compressed-names.js';
import { decompressFile } from '../../codecs/file-compression.js';
import { isGzip, SIGNATURE_BYTES } from '../../codecs/signatures.js';
import { notImplemented } from '../../errors/spark-error.js';
import type { Files } from '../../storage/files.js';
import { nameOf, schemeOf } from '../../storage/path.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { concatenateBytes } from '../../types/bytes.js';
import type { ReadContext } from '../format.js';

type Chunks = AsyncGenerator<Uint8Array, void>;

/** Whole lines of a file, by their bytes. Only uncompressed UTF-8 is ever read in part. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export const WHOLE_FILE: Stretch = { start: 0, end: Infinity };

const LONGEST_SINGLE_READ = 2 ** 23;
const CHUNK_BYTES = 2 ** 20;

export function isCompressed({ path }: DataFile): boolean {
  return compressionOfName(nameOf(path)) !== undefined;
}

/** The first chunk is long enough to show what the file is, unless the file is shorter. */
export async function* readBytes(file: DataFile, stretch: Stretch, { files }: ReadContext): Chunks {
  const stored = withHead(chunksOf(file, stretch, files), stretch.end - stretch.start);
  try {
    const { value: head } = await stored.next();
    if (!head) return;
    const isRemote = schemeOf(file.path) !== undefined;
    // A query reads a file several times, and would find a pipe empty after the first.
    if (file.size === 0 && !isRemote) throw notImplemented('reading a pipe in the place of a file');
    const chunks = (async function* () {
      yield head;
      yield* stored;
    })();
    const compression = compressionOfName(nameOf(file.path));
    // A server may send a .gz file under `Content-Encoding: gzip`, which `fetch` has then undone.
    const isUnpacked = compression === 'gzip' && isRemote && !isGzip(head);
    yield* compression && !isUnpacked ? withHead(decompressFile(chunks, compression)) : chunks;
  } finally {
    await stored.return();
  }
}

/** A short stretch is read at once, and its chunks are then joined with no copy. */
async function* chunksOf(file: DataFile, { start, end }: Stretch, files: Files): Chunks {
  if (end - start > LONGEST_SINGLE_READ) {
    yield* files.stream(file, start);
    return;
  }
  const bytes = await files.readRows(file, start, end);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** At most `length` bytes, of which the first chunk has a whole signature. */
async function* withHead(chunks: AsyncIterable<Uint8Array>, length = Infinity): Chunks {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let left = length;
  for await (const chunk of chunks) {
    // Loops over bytes are fastest when they meet one class of array, and Node has its own.
    const plain = new Uint8Array(chunk.buffer, chunk.byteOffset, Math.min(chunk.length, left));
    const bytes: Uint8Array = head?.length ? concatenateBytes([head, plain]) : plain;
    head = head && bytes.length < SIGNATURE_BYTES ? bytes : undefined;
    if (!head) yield bytes;
    if ((left -= plain.length) === 0) break;
  }
  if (head?.length) yield head;
}
