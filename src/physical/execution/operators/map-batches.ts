import type { Value } from '../../../types/value.js';
import { type Batch, selectColumns } from '../../../vector/batch.js';
import { applySelection } from '../../../vector/reshape.js';
import type { MappedSource } from '../../plan.js';
import { createRunSplitter } from '../sort/key-runs.js';

/** Streams the input through the user's function. Of groups, it holds one at a time. */
export async function* mapBatches(
  source: MappedSource,
  input: AsyncIterable<Batch>,
  signal?: AbortSignal,
): AsyncGenerator<Batch> {
  async function* argumentsOf(batches: AsyncIterable<Batch> | Iterable<Batch>) {
    for await (const batch of batches) yield applySelection(selectColumns(batch, source.arguments));
  }
  if (source.groupBy.length === 0) {
    yield* source.apply(argumentsOf(input), [], signal);
    return;
  }

  const split = createRunSplitter(
    source.groupBy,
    source.input.columns.map(({ type }) => type),
  );
  let group: { key: readonly Value[]; batches: Batch[] } | undefined;
  for await (const sorted of input) {
    for (const { batch, key, isNew } of split(applySelection(sorted))) {
      if (group && isNew) yield* source.apply(argumentsOf(group.batches), group.key, signal);
      if (!group || isNew) group = { key, batches: [] };
      group.batches.push(batch);
    }
  }
  if (group) yield* source.apply(argumentsOf(group.batches), group.key, signal);
}
