/** Columns that tell which file a row came from, for `input_file_name()` and `_metadata`. */
import { shownPath } from '../../errors/secrets.js';
import { ROW_INDEX } from '../../formats/schema.js';
import { nameOf, schemeOf } from '../../storage/path.js';
import type { DataFile, Snapshot } from '../../syntax/snapshot.js';
import { type Field, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';

const FACTS = {
  url: urlOf,
  // Hadoop's spelling, with one slash before a local path.
  path: (file) => urlOf(file).replace(/^file:\/\//, 'file:'),
  name: (file) => nameOf(urlOf(file)),
  start: () => 0,
  size: ({ size }) => size,
  modified: ({ modified, recordedTime }) => Math.floor(recordedTime ?? modified ?? 0) * 1000,
} satisfies Record<string, (file: DataFile) => Value>;

export type FileFact = keyof typeof FACTS;

export function hasFiles({ storage }: Snapshot): boolean {
  return storage.kind === 'files' || (storage.kind === 'external' && !!storage.givesFileFacts);
}

/** The table with one more column, which has one value for each file, as a partition's has. */
export function withFact(table: Snapshot, fact: FileFact, column: Field): Snapshot {
  const { schema, storage } = table;
  const { name, type, nullable } = column;
  const field = { name, type, nullable, metadata: { fact } };
  const widened = { ...table, schema: structType([...schema.fields, field]) };
  if (storage.kind !== 'files') return widened;
  const files = storage.files.map((file) => ({
    ...file,
    partition: [...(file.partition ?? []), FACTS[fact](file)],
  }));
  const partitionOrdinals = [...storage.partitionOrdinals, schema.fields.length];
  return { ...widened, storage: { ...storage, files, partitionOrdinals } };
}

export function withRowIndex(table: Snapshot): Snapshot {
  const { schema, storage } = table;
  if (storage.kind !== 'files') return table;
  const fileSchema = structType([...storage.fileSchema.fields, ROW_INDEX]);
  return {
    ...table,
    schema: structType([...schema.fields, ROW_INDEX]),
    storage: { ...storage, fileSchema },
  };
}

/** The value of a column that `withFact` added. */
export function factAbout(file: DataFile, { metadata }: Field): Value {
  return FACTS[metadata?.fact as FileFact](file);
}

/** Spark escapes only the characters of ASCII that a URL cannot hold. */
function urlOf({ path, contents }: DataFile): string {
  if (contents) return path;
  if (schemeOf(path) !== undefined) return shownPath(path);
  return `file://${path.replace(/^(?!\/)/, '/').replace(/[ "#%<>?[\\\]^`{|}]/g, encodeURIComponent)}`;
}
