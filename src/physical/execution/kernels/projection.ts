import { isBatchCall } from '../../../logical/expression-tree.js';
import type { Column, Expression } from '../../../logical/expression.js';
import type { Settings } from '../../../settings/settings.js';
import { type Batch, selectColumns } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { sliceBatch, take } from '../../../vector/reshape.js';
import { constantVector, type Vector } from '../../../vector/vector.js';
import { columnLayoutOf } from '../../column-positions.js';
import { createComputation } from './vector-stage.js';

/** Gives several batches where the values that it computes are large. */
export type Projection = (batch: Batch) => Iterable<Batch>;

/** Columns alone are passed on with the selection. The rest are computed in one fused loop. */
export function createProjection(
  expressions: readonly Expression[],
  columns: readonly Column[],
  settings: Settings,
): Projection {
  const layout = columnLayoutOf(columns);
  if (expressions.every((expression) => expression.kind === 'column')) {
    const positions = expressions.map(layout);
    return (batch) => [selectColumns(batch, positions)];
  }
  const batchCalls = new Map(
    expressions.filter(isBatchCall).map((call): [Expression, (batch: Batch) => Vector] => {
      const project = createProjection(call.arguments, columns, settings);
      const types = call.arguments.map(({ type }) => type);
      return [
        call,
        (batch) =>
          call.onVectors(concatenateBatches(types, [...project(batch)]).columns, batch.rowCount),
      ];
    }),
  );
  const computed = expressions.filter(
    (item) => item.kind !== 'column' && item.kind !== 'literal' && !batchCalls.has(item),
  );
  const compute = computed.length > 0 ? createComputation(computed, columns, settings) : undefined;
  const projectFirstRows = (input: Batch): Batch => {
    const results = compute?.(input) ?? [];
    const batch = sliceBatch(input, 0, results[0]?.length ?? input.rowCount);
    const { rowCount, selection } = batch;
    let next = 0;
    const vectorFor = (expression: Expression): Vector => {
      if (expression.kind === 'literal')
        return constantVector(expression.type, expression.value, rowCount);
      if (expression.kind !== 'column')
        return batchCalls.get(expression)?.(batch) ?? results[next++];
      const vector = batch.columns[layout(expression)];
      return selection ? take(vector, selection) : vector;
    };
    return { columns: expressions.map(vectorFor), rowCount };
  };
  return (batch) => {
    const first = projectFirstRows(batch);
    return first.rowCount === batch.rowCount ? [first] : inPieces(batch, first, projectFirstRows);
  };
}

function* inPieces(
  batch: Batch,
  first: Batch,
  projectFirstRows: (batch: Batch) => Batch,
): Generator<Batch> {
  yield first;
  for (let done = first.rowCount; done < batch.rowCount;) {
    const piece = projectFirstRows(sliceBatch(batch, done, batch.rowCount));
    done += piece.rowCount;
    yield piece;
  }
}
