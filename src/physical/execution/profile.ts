import type { Batch } from '../../vector/batch.js';
import type { Operator, Source, Stage } from '../plan.js';
import type { Batches, RunningOperator, RunningSink } from './running.js';

export interface Measure {
  /** Those that came out; of a stage, those that went in. */
  rows: number;
  milliseconds: number;
}

/** The rows and time of each part of a plan, for EXPLAIN ANALYZE. */
export class Profile {
  readonly measures = new Map<Source | Operator | Stage, Measure>();

  operator(operator: Operator, running: RunningOperator): RunningOperator {
    const measure = this.#measureOf(operator);
    return {
      process: (batch) => measured(() => running.process(batch), measure),
      drain: () => measured(() => running.drain?.() ?? [], measure),
      get exhausted() {
        return running.exhausted;
      },
    };
  }

  sink(stage: Stage, running: RunningSink): Pick<RunningSink, 'add'> {
    const measure = this.#measureOf(stage);
    return {
      add(batch) {
        measure.rows += batch.rowCount;
        return timed(() => running.add(batch), measure);
      },
    };
  }

  async *source(source: Source, batches: Batches): AsyncGenerator<Batch> {
    const measure = this.#measureOf(source);
    let start = performance.now();
    for await (const batch of batches) {
      measure.milliseconds += performance.now() - start;
      measure.rows += batch.rowCount;
      yield batch;
      start = performance.now();
    }
  }

  #measureOf(part: Source | Operator | Stage): Measure {
    const measure = this.measures.get(part) ?? { rows: 0, milliseconds: 0 };
    this.measures.set(part, measure);
    return measure;
  }
}

function timed<Result>(work: () => Result, measure: Measure): Result {
  const start = performance.now();
  const result = work();
  measure.milliseconds += performance.now() - start;
  return result;
}

function* measured(open: () => Iterable<Batch>, measure: Measure): Generator<Batch> {
  const iterator = timed(open, measure)[Symbol.iterator]();
  for (;;) {
    const next = timed(() => iterator.next(), measure);
    if (next.done) return;
    measure.rows += next.value.rowCount;
    yield next.value;
  }
}
