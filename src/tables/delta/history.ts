/** What the log says of a table's commits, as rows. */
import type { ReadContext } from '../../formats/format.js';
import { parseSchema } from '../../parser/parse.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import { type DataType, innerTypes, type StructType } from '../../types/data-type.js';
import { multiplyExact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import { batchesOf } from '../../vector/build.js';
import { snapshotOfBatches } from '../memory/rows.js';
import { readInOrder } from './log-files.js';
import type { ExistingTable } from './open-table.js';
import { commitsFromNewest } from './time-travel.js';

type Log = ExistingTable['log'];

const HISTORY = `version BIGINT, timestamp TIMESTAMP, userId STRING, userName STRING, operation STRING,
  operationParameters MAP<STRING, STRING>, job STRUCT<jobId: STRING, jobName: STRING,
  jobRunId: STRING, runId: STRING, jobOwnerId: STRING, triggerType: STRING>,
  notebook STRUCT<notebookId: STRING>, clusterId STRING, readVersion BIGINT, isolationLevel STRING,
  isBlindAppend BOOLEAN, operationMetrics MAP<STRING, STRING>, userMetadata STRING, engineInfo STRING`;

/** The newest commit comes first. */
export async function historyOf(
  log: Log,
  context: ReadContext,
  limit = Infinity,
): Promise<Snapshot> {
  const commits = await newestCommits(log, context, limit);
  const files = commits.map(({ file }) => file);
  const records: object[] = [];
  for await (const actions of readInOrder(files, context)) {
    const { version, time } = commits[records.length];
    const { commitInfo } = actions.find((action) => action.commitInfo) ?? {};
    records.push({ ...commitInfo, version, timestamp: time });
  }
  return snapshotOfRecords(parseSchema(HISTORY, context.settings), records);
}

export async function newestCommits(log: Log, context: ReadContext, limit: number) {
  const commits = [];
  for await (const commit of commitsFromNewest(log, context)) {
    if (commits.length >= limit) break;
    commits.push(commit);
  }
  return commits;
}

export function snapshotOfRecords(schema: StructType, records: readonly object[]): Snapshot {
  const rows = records.map((record) => valueOfJson(record, schema) as Value[]);
  return snapshotOfBatches('output', schema, batchesOf(innerTypes(schema), rows));
}

/** A writer may put anything in a commit's description. What does not fit is NULL. */
function valueOfJson(json: unknown, type: DataType): Value {
  if (json === undefined || json === null) return null;
  const fields = typeof json === 'object' ? (json as Readonly<Record<string, unknown>>) : undefined;
  switch (type.kind) {
    case 'string':
      return typeof json === 'string' ? json : JSON.stringify(json);
    case 'boolean':
      return typeof json === 'boolean' ? json : null;
    case 'array':
      return Array.isArray(json) ? json.map((item) => valueOfJson(item, type.element)) : null;
    case 'map':
      return fields
        ? {
            keys: Object.keys(fields),
            values: Object.values(fields).map((it) => valueOfJson(it, type.value)),
          }
        : null;
    case 'struct':
      return fields
        ? type.fields.map((field) => valueOfJson(fields[field.name], field.type))
        : null;
    default:
      if (!Number.isSafeInteger(json)) return null;
      return multiplyExact(json as number, type.kind === 'timestamp' ? 1000 : 1);
  }
}
