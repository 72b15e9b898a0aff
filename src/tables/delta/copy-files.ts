/** The files of a deep clone. */
import { throwIfCancelled } from '../../errors/cancelled.js';
import type { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import type { AddedFile } from './actions.js';
import { readDeletedRows, writeDeletionVectors } from './deletion-vector.js';
import { type LiveFile, unlocated } from './log-state.js';
import type { DeltaPlace } from './snapshot.js';
import { storedRowCount } from './touched-files.js';

/** Copies data files, and their deletion vectors, to another table. A failure leaves none there. */
export async function copyFiles(
  originals: readonly LiveFile[],
  source: DeltaPlace,
  { root, context: { files } }: DeltaPlace,
  signal?: AbortSignal,
): Promise<AddedFile[]> {
  const written: string[] = [];
  const copyVector = async (file: LiveFile) => {
    if (!file.deletionVector) return undefined;
    const rowCount = await storedRowCount(file, source);
    const bits = await readDeletedRows(
      file.deletionVector,
      rowCount,
      source.root,
      source.context.files,
    );
    const { path, vectors } = await writeDeletionVectors([bits], root, files);
    written.push(path);
    return vectors[0];
  };
  try {
    const copies: AddedFile[] = [];
    for (const file of originals) {
      throwIfCancelled(signal);
      const path = `part-${crypto.randomUUID()}.parquet`;
      written.push(joinPath(root, path));
      const chunks = source.context.files.stream({ path: file.location, size: file.size });
      await writeChunks(chunks, joinPath(root, path), files);
      const deletionVector = await copyVector(file);
      copies.push({ ...unlocated<AddedFile>(file), path, deletionVector, dataChange: true });
    }
    return copies;
  } catch (error) {
    await files.removeFiles(written).catch(() => undefined);
    throw error;
  }
}

async function writeChunks(chunks: AsyncIterable<Uint8Array>, path: string, files: Files) {
  const sink = await files.create(path);
  try {
    for await (const chunk of chunks) await sink.write(chunk);
    await sink.close();
  } catch (error) {
    await sink.abort();
    throw error;
  }
}
