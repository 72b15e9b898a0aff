import type { Settings } from '../../../settings/settings.js';
import { type Batch, BATCH_SIZE, sequence } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { splitBatch, takeRows } from '../../../vector/reshape.js';
import { createProjection, type Projection } from '../kernels/projection.js';
import type { Operator } from '../../plan.js';
import type { RunningOperator } from '../running.js';

export class Projector implements RunningOperator {
  readonly #projections: readonly Projection[];
  #origins: Int32Array | undefined;

  constructor(
    private readonly operator: Extract<Operator, { kind: 'project' }>,
    settings: Settings,
  ) {
    const { projections, input } = operator;
    this.#projections = projections.map((list) => createProjection(list, input, settings));
  }

  process(batch: Batch): Iterable<Batch> {
    if (this.#projections.length === 1) return this.#projections[0](batch);
    return this.operator.interleaves ? this.#interleaved(batch) : this.#oneAfterAnother(batch);
  }

  *#oneAfterAnother(batch: Batch): Generator<Batch> {
    for (const project of this.#projections) yield* project(batch);
  }

  *#interleaved(batch: Batch): Generator<Batch> {
    const types = this.operator.projections[0].map(({ type }) => type);
    const ways = this.#projections.length;
    for (const piece of splitBatch(batch, Math.ceil(BATCH_SIZE / ways))) {
      const all = concatenateBatches(types, [...this.#oneAfterAnother(piece)]);
      const origin = (at: number) => (at % ways) * piece.rowCount + Math.floor(at / ways);
      if (this.#origins?.length !== all.rowCount)
        this.#origins = sequence(all.rowCount).map(origin);
      yield takeRows(all, this.#origins);
    }
  }
}
