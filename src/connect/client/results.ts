/** The responses to a plan, as a schema and batches. */
import type { RunOptions } from '../../physical/execution/options.js';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import type { ExecutePlanResponse } from '../protocol/generated/spark/connect/base_pb.js';
import { batchesIn } from './translate/rows.js';
import { schemaFromMessage } from '../protocol/types.js';

export type Responses = AsyncGenerator<ExecutePlanResponse>;

/** Tells `onProgress` the rows received, and the share of the tasks so far known that are done. */
export async function* reported(responses: Responses, { onProgress }: RunOptions): Responses {
  let rowsRead = 0;
  for await (const response of responses) {
    const { case: kind, value } = response.responseType;
    if (kind === 'arrowBatch') rowsRead += Number(value.rowCount);
    const stages = kind === 'executionProgress' ? value.stages : [];
    const total = (count: 'numTasks' | 'numCompletedTasks') =>
      stages.reduce((sum, stage) => sum + Number(stage[count]), 0);
    const fraction = total('numCompletedTasks') / total('numTasks');
    if (fraction < 1) onProgress?.({ rowsRead, fraction });
    yield response;
  }
  onProgress?.({ rowsRead, fraction: 1 });
}

/** Resolves once the server has analyzed the query, which is when it sends the schema. */
export async function resultOf(
  responses: Responses,
): Promise<{ schema: StructType; batches: AsyncGenerator<Batch> }> {
  // The protocol lets rows come with the schema, or before it.
  const early: ExecutePlanResponse[] = [];
  while (!early.at(-1)?.schema) {
    const next = await responses.next();
    if (next.done) break;
    early.push(next.value);
  }
  const schema = schemaFromMessage(early.at(-1)?.schema);
  const rowsIn = ({ responseType }: ExecutePlanResponse) =>
    responseType.case === 'arrowBatch' ? batchesIn(responseType.value.data, schema) : [];
  async function* batches(): AsyncGenerator<Batch> {
    try {
      yield* early.flatMap((response) => [...rowsIn(response)]);
      for await (const response of responses) yield* rowsIn(response);
    } finally {
      await responses.return(undefined);
    }
  }
  return { schema, batches: batches() };
}

export async function gathered<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}
