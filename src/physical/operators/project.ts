import type { Settings } from '../../settings/settings.js';
import { type Batch, BATCH_SIZE, sequence } from '../../vector/batch.js';
import { concatenateBatches } from '../../vector/concatenate.js';
import { splitBatch, takeRows } from '../../vector/reshape.js';
import { createProjection } from '../kernels/projection.js';
import type { Operator } from '../plan.js';
import type { RunningOperator } from '../running.js';

export function startProject(
  { input, projections: lists, interleaves }: Extract<Operator, { kind: 'project' }>,
  settings: Settings,
): RunningOperator {
  const projections = lists.map((list) => createProjection(list, input, settings));
  if (projections.length === 1) return { process: (batch) => [projections[0](batch)] };
  const types = lists[0].map(({ type }) => type);
  const ways = projections.length;

  function* oneAfterAnother(batch: Batch): Generator<Batch> {
    for (const project of projections) yield project(batch);
  }

  let origins: Int32Array = new Int32Array(0);

  function* interleaved(batch: Batch): Generator<Batch> {
    for (const piece of splitBatch(batch, Math.ceil(BATCH_SIZE / ways))) {
      const all = concatenateBatches(types, [...oneAfterAnother(piece)]);
      const origin = (at: number) => (at % ways) * piece.rowCount + Math.floor(at / ways);
      if (origins.length !== all.rowCount) origins = sequence(all.rowCount).map(origin);
      yield takeRows(all, origins);
    }
  }
  return { process: interleaves ? interleaved : oneAfterAnother };
}
