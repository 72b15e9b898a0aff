/** The work of readers and writers that any thread can do: functions from plain data to plain data. */
import { freeSpentArrays } from '../platform/spent-arrays.js';

const TASKS = {
  inferJson: async () => (await import('./json/inference.js')).inferJsonStretch,
  inferCsv: async () => (await import('./csv/column-types.js')).inferCsvStretch,
  csvLines: async () => (await import('./csv/lines.js')).encodeCsvLines,
  jsonLines: async () => (await import('./json/format.js')).encodeJsonLines,
  parquetRowGroup: async () => (await import('./parquet/write/row-group.js')).encodeRowGroup,
};

export type TaskName = keyof typeof TASKS;

export interface TaskRequest {
  readonly kind: 'task';
  readonly name: TaskName;
  readonly input: unknown;
  /** Set by the thread that does the task. Until then the sender may take it back. */
  readonly claim: Int32Array;
}

export function claimTask(claim: Int32Array): boolean {
  return Atomics.exchange(claim, 0, 1) === 0;
}

export async function runTask(name: TaskName, input: unknown): Promise<unknown> {
  freeSpentArrays();
  return (await TASKS[name]())(input as never);
}
