/** The responses to a plan, as a schema and batches. */
import type { RunOptions } from '../../physical/execution/options.js';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import type { Message } from '../protocol/messages.js';
import { batchesIn } from './translate/rows.js';
import { schemaOf } from '../protocol/types.js';

export type Responses = AsyncGenerator<Message<'ExecuteResponse'>>;

/** Tells `onProgress` the rows received, and the share of the tasks so far known that are done. */
export async function* reported(responses: Responses, { onProgress }: RunOptions): Responses {
  let rowsRead = 0;
  for await (const response of responses) {
    rowsRead += Number(response.batch?.rowCount ?? 0);
    const stages = response.progress?.stages ?? [];
    const total = (count: 'tasks' | 'finishedTasks') =>
      stages.reduce((sum, stage) => sum + Number(stage[count] ?? 0), 0);
    const fraction = total('finishedTasks') / total('tasks');
    if (fraction < 1) onProgress?.({ rowsRead, fraction });
    yield response;
  }
  onProgress?.({ rowsRead, fraction: 1 });
}

/** Resolves once the server has analyzed the query, which is when it sends the schema. */
export async function resultOf(
  responses: Responses,
): Promise<{ schema: StructType; batches: AsyncGenerator<Batch> }> {
  let next = await responses.next();
  while (!next.done && !next.value.schema) next = await responses.next();
  const schema = schemaOf(next.done ? undefined : next.value.schema);
  async function* batches(): AsyncGenerator<Batch> {
    for await (const { batch } of responses)
      if (batch?.arrow) yield* batchesIn(batch.arrow, schema);
  }
  return { schema, batches: batches() };
}

export async function gathered<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}
