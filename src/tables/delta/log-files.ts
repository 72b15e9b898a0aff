/** Reads the actions in one file of a log: a commit, a checkpoint or a part of one. */
import { parseSchema } from '../../parser/parse.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import type { DataType } from '../../types/data-type.js';
import { decodeUtf8 } from '../../types/utf8.js';
import type { MapValue, Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import type { ReadContext } from '../../formats/format.js';
import { parquetFormat } from '../../formats/parquet/format.js';
import { reading } from '../../formats/read-failure.js';
import { type Action, actionOf, damagedLog, trustingLog } from './actions.js';

const FILE_FIELDS = `path: STRING, partitionValues: MAP<STRING, STRING>, size: BIGINT,
  dataChange: BOOLEAN, tags: MAP<STRING, STRING>, deletionVector: STRUCT<storageType: STRING,
  pathOrInlineDv: STRING, offset: INT, sizeInBytes: INT, cardinality: BIGINT>`;

const CHECKPOINT_COLUMNS = `
  txn STRUCT<appId: STRING, version: BIGINT, lastUpdated: BIGINT>,
  add STRUCT<${FILE_FIELDS}, modificationTime: BIGINT, stats: STRING, clusteringProvider: STRING>,
  remove STRUCT<${FILE_FIELDS}, deletionTimestamp: BIGINT, extendedFileMetadata: BOOLEAN>,
  metaData STRUCT<id: STRING, name: STRING, description: STRING,
    format: STRUCT<provider: STRING, options: MAP<STRING, STRING>>, schemaString: STRING,
    partitionColumns: ARRAY<STRING>, configuration: MAP<STRING, STRING>, createdTime: BIGINT>,
  protocol STRUCT<minReaderVersion: INT, minWriterVersion: INT, readerFeatures: ARRAY<STRING>,
    writerFeatures: ARRAY<STRING>>,
  domainMetadata STRUCT<domain: STRING, configuration: STRING, removed: BOOLEAN>,
  checkpointMetadata STRUCT<version: BIGINT, tags: MAP<STRING, STRING>>,
  sidecar STRUCT<path: STRING, sizeInBytes: BIGINT>`;

export const CHECKPOINT_SCHEMA = parseSchema(CHECKPOINT_COLUMNS, DEFAULT_SETTINGS);

/** Some writers use a BIGINT where the protocol has an INT. */
const READ_SCHEMA = parseSchema(CHECKPOINT_COLUMNS.replaceAll(' INT', ' BIGINT'), DEFAULT_SETTINGS);

const FILES_AT_ONCE = 16;

/** Reads several files at once, since an object store is slow to answer for each. */
export async function* readInOrder(files: readonly DataFile[], context: ReadContext) {
  for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
    const some = files.slice(start, start + FILES_AT_ONCE);
    yield* await Promise.all(some.map((file) => readActions(file, context)));
  }
}

export function readActions(file: DataFile, context: ReadContext): Promise<Action[]> {
  const read = file.path.endsWith('.json') ? readJsonActions : readParquetActions;
  return reading(file.path, () => read(file, context));
}

async function readJsonActions(file: DataFile, { files }: ReadContext): Promise<Action[]> {
  const lines = decodeUtf8(await files.readAll(file)).split('\n');
  const actions = lines.flatMap((line, index) =>
    line.trim() === ''
      ? []
      : trustingLog(`${file.path}, line ${index + 1}`, () => actionOf(JSON.parse(line))),
  );
  if (actions.length === 0) throw damagedLog(file.path, 'the file is empty');
  return actions;
}

async function readParquetActions(file: DataFile, context: ReadContext): Promise<Action[]> {
  const schema = READ_SCHEMA;
  const scan = { file, schema, filters: [], ordinals: [...schema.fields.keys()] };
  const actions: Action[] = [];
  for (const part of await parquetFormat.listParts(scan, context)) {
    for await (const batch of parquetFormat.read({ ...scan, part }, context)) {
      trustingLog(file.path, () => {
        for (const row of rowsOf(batch)) actions.push(actionOf(jsonOf(row, schema)));
      });
    }
  }
  return actions;
}

/** A row of a checkpoint as a commit would spell it. */
function jsonOf(value: Value, type: DataType): unknown {
  if (value === null) return null;
  if (type.kind === 'map') {
    const { keys, values } = value as MapValue;
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  }
  if (type.kind !== 'struct') return typeof value === 'bigint' ? Number(value) : value;
  return Object.fromEntries(
    type.fields.map((field, index) => [field.name, jsonOf((value as Value[])[index], field.type)]),
  );
}
