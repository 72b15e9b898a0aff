import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { setting } from '../../settings/settings.js';
import { BIGINT, BOOLEAN, VOID } from '../../types/data-type.js';
import { type Accumulator, aggregate, type Tally } from '../declaration.js';
import { grown, NO_SLOTS } from './group-state.js';

abstract class Count implements Accumulator<{ counts: Float64Array }> {
  readonly state = { counts: NO_SLOTS };

  reserve(capacity: number): void {
    this.state.counts = grown(this.state.counts, capacity);
  }

  abstract add(group: number): void;

  merge(group: number, source: this['state'], sourceGroup: number): void {
    this.state.counts[group] += source.counts[sourceGroup];
  }

  result(group: number): number {
    return this.state.counts[group];
  }
}

class CountOfRows extends Count {
  add(group: number): void {
    this.state.counts[group]++;
  }

  tally(): Tally {
    return this.state;
  }
}

class CountOfTrue extends Count {
  add(group: number, condition?: boolean): void {
    if (condition) this.state.counts[group]++;
  }
}

const count = aggregate({
  names: ['count'],
  parameters: [{ name: 'expr', type: 'any', variadic: true, optional: true }],
  returns: BIGINT,
  nullable: false,
  doc: 'The number of rows in which no argument is NULL. `count(*)` counts every row.',
  examples: [
    ['SELECT count(*), count(x) FROM VALUES (1), (NULL), (1) t(x)', '3\t2'],
    ['SELECT count(DISTINCT x, y) FROM VALUES (1, 1), (1, 2), (1, 1), (1, NULL) t(x, y)', '2'],
  ],
  coerce({ arguments: operands, settings }) {
    if (operands.length > 0) return operands;
    if (setting(settings, 'spark.sql.legacy.allowParameterlessCount')) return [literal(null, VOID)];
    const message = '`count` needs an argument. To count every row, write count(*).';
    throw new SparkError('WRONG_NUM_ARGS.WITH_SUGGESTION', message);
  },
  bind: () => new CountOfRows(),
});

const countIf = aggregate({
  names: ['count_if'],
  parameters: [{ name: 'expr', type: BOOLEAN }],
  returns: BIGINT,
  nullable: false,
  doc: 'The number of rows for which the condition is true.',
  examples: [['SELECT count_if(x > 1) FROM VALUES (1), (2), (NULL), (3) t(x)', '2']],
  bind: () => new CountOfTrue(),
});

export const countFunctions = [count, countIf];
