/** Finds a table's metadata from a path: that of its folder, or of one metadata file. */
import { decompressFile } from '../../codecs/file-compression.js';
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import { reading } from '../../formats/read-failure.js';
import { warn } from '../../platform/index.js';
import type { Files } from '../../storage/files.js';
import { joinPath, nameOf, parentOf } from '../../storage/path.js';
import type { Options } from '../../syntax/snapshot.js';
import { concatenateBytes } from '../../types/bytes.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { metadataOf, parseWithIds, type TableMetadata } from './metadata.js';

export interface FoundTable {
  readonly metadata: TableMetadata;
  /** The folder that the table was copied or moved to, which stands in for its `location`. */
  readonly movedTo?: string;
  /** How its catalog says to reach its files, as a reader's options. */
  readonly storageOptions?: Options;
}

const METADATA_FILE = /\.metadata\.json(\.gz)?$/;
/** A table with no catalog commits by giving a file such a name. */
const COMMITTED = /^v(\d+)(\.gz)?\.metadata\.json(\.gz)?$/;
/** A catalog's files. Only the catalog records which of them were committed. */
const OF_CATALOG = /^(\d+)-.*\.metadata\.json(\.gz)?$/;

export async function tableAtPath(given: string, files: Files): Promise<FoundTable> {
  const path = files.resolve(given);
  const file = METADATA_FILE.test(nameOf(path)) ? path : await currentFileOf(path, files);
  const metadata = await reading(file, async () => metadataOf(await readJson(file, files)));
  const root = parentOf(parentOf(file));
  const isCopy =
    root !== metadata.location &&
    nameOf(parentOf(file)) === 'metadata' &&
    (await hasData(root, files));
  return { metadata, movedTo: isCopy ? root : undefined };
}

async function hasData(root: string, files: Files): Promise<boolean> {
  if (/^https?:/.test(root) || !(await files.allows(root))) return false;
  return (await reading(root, () => files.status(joinPath(root, 'data'))))?.isFolder ?? false;
}

async function readJson(path: string, files: Files): Promise<unknown> {
  const stored = files.stream({ path });
  const isCompressed = /\.gz(\.metadata\.json)?$/.test(nameOf(path));
  const chunks: Uint8Array[] = [];
  for await (const chunk of isCompressed ? decompressFile(stored, 'gzip') : stored)
    chunks.push(chunk);
  return parseWithIds(decodeUtf8(concatenateBytes(chunks)));
}

/** The listing decides, since `version-hint.text` is written after a commit and may lag. */
async function currentFileOf(root: string, files: Files): Promise<string> {
  const listed = await reading(root, () => files.list(joinPath(root, 'metadata')));
  const numbered = (pattern: RegExp) =>
    listed
      .map(({ path, name }) => ({ path, number: Number(pattern.exec(name)?.[1]) }))
      .filter(({ number }) => !Number.isNaN(number))
      .sort((a, b) => b.number - a.number);
  const [committed, ofCatalog] = [numbered(COMMITTED), numbered(OF_CATALOG)];
  const all = [...committed, ...ofCatalog];
  const shown = shownPath(root);
  if (all.length === 0) {
    const message = `${shown} is not an Iceberg table: it has no metadata/*.metadata.json.`;
    throw new SparkError('TABLE_OR_VIEW_NOT_FOUND', message);
  }
  if (ofCatalog.length === 0) return committed[0].path;
  const advice = 'Read it through its catalog, or give the path of its metadata file.';
  // Failed commits, and an earlier table in the same folder, leave repeated numbers or gaps.
  const [newest] = ofCatalog;
  if (committed.length > 0 || ofCatalog.some(({ number }, at) => number !== newest.number - at)) {
    const message = `The metadata files of ${shown} do not show which of them is current. ${advice}`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  warn(
    `Only its catalog knows the current version of ${shown}. Its newest file is read. ${advice}`,
  );
  return newest.path;
}
