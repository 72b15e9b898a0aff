import { SparkError } from '../errors/spark-error.js';
import { isNumeric, typeSql } from '../types/data-type.js';
import {
  checkFraction,
  checkOptions,
  entriesOf,
  type Mapping,
  namesIn,
  wrongArgument,
} from './arguments.js';
import { Column, type ColumnOrName, namedColumn } from './column.js';
import type { DataFrame } from './data-frame.js';
import { callColumn } from './functions/call.js';
import { col, lit, when } from './functions/columns.js';
import { type Seed, seedTerm } from './relations/sample.js';
import type { ActionOptions } from './results/actions.js';
import { Window } from './window.js';

const BEST_ACCURACY = 2 ** 31 - 1;

/** `df.stat`: statistics of columns. */
export class DataFrameStatFunctions {
  readonly #frame: DataFrame;

  /** @internal */
  constructor(frame: DataFrame) {
    this.#frame = frame;
  }

  /** Pearson's correlation. Unlike in `F.corr`, NULL counts as 0. */
  async corr(first: string, second: string, options?: ActionOptions): Promise<number> {
    return (await this.#ofPair('corr', [first, second], options)) ?? NaN;
  }

  /** The sample covariance. Unlike in `F.covar_samp`, NULL counts as 0. */
  async cov(first: string, second: string, options?: ActionOptions): Promise<number> {
    return (await this.#ofPair('covar_samp', [first, second], options)) ?? 0;
  }

  /**
   * The values at these quantiles, ignoring NULL and NaN. A column with no values gives none.
   * @param relativeError How far a value's rank may be off, as a share of the rows. 0 is exact.
   */
  approxQuantile(
    column: string,
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[]>;
  approxQuantile(
    columns: readonly string[],
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[][]>;
  async approxQuantile(
    columns: string | readonly string[],
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[] | number[][]> {
    if (!Array.isArray(probabilities))
      throw wrongArgument('The probabilities', 'an array', probabilities);
    for (const probability of probabilities) checkFraction('A probability', probability);
    if (!(relativeError >= 0))
      throw wrongArgument('The relative error', 'at least 0', relativeError);
    const accuracy = Math.min(Math.max(Math.ceil(1 / relativeError), 1), BEST_ACCURACY);
    const shares = lit(probabilities).cast('array<double>');
    const row = await this.#aggregateNumbers(namesIn([columns]), options, (values) =>
      values.map((value) =>
        callColumn('approx_percentile', [callColumn('nanvl', [value, null]), shares, accuracy]),
      ),
    );
    const quantiles = row.map((found) => (found ?? []) as number[]);
    return typeof columns === 'string' ? quantiles[0] : quantiles;
  }

  /** How often each pair of values occurs: a row for each of `first`, a column for each of `second`. */
  crosstab(first: string, second: string): DataFrame {
    const [rows, columns] = namesIn([first, second]).map((name) =>
      when(col(name).isNull(), 'null').otherwise(col(name).cast('string')),
    );
    return this.#frame
      .groupBy(rows.alias(`${first}_${second}`))
      .pivot(callColumn('replace', [columns, lit('`')]))
      .count()
      .fillna(0n);
  }

  /** For each column, an array of the values that are in at least the share `support` of the rows. */
  freqItems(columns: readonly string[], support = 0.01): DataFrame {
    checkFraction('The support', support);
    const total = callColumn('sum', ['count']).over(Window.partitionBy());
    const lists = namesIn([columns]).map((name) =>
      this.#frame
        .groupBy(col(name).alias('value'))
        .count()
        .withColumn('total', total)
        .filter(col('count').divide(col('total')).gte(support))
        // In a struct, NULL is collected like any other value.
        .agg(callColumn('collect_list', [callColumn('struct', ['value'])]).alias('items'))
        .select(col('items.value').alias(`${name}_freqItems`)),
    );
    if (lists.length === 0) throw new SparkError('INVALID_ARGUMENT', 'Give freqItems a column.');
    return lists.reduce((all, list) => all.crossJoin(list));
  }

  /** Samples each value of a column by its own fraction. A value that has none is left out. */
  sampleBy(
    column: ColumnOrName,
    fractions: Mapping<number, unknown>,
    options: { readonly seed?: Seed } = {},
  ): DataFrame {
    checkOptions(options);
    const seed = seedTerm(options.seed);
    const stratum = namedColumn(column);
    const shares = entriesOf('The fractions', fractions).map(([value, fraction]) => {
      checkFraction('A fraction', fraction);
      return when(stratum.eqNullSafe(value), fraction);
    });
    const draw = callColumn('rand', [new Column(() => seed)]);
    return this.#frame.filter(draw.lt(callColumn('coalesce', [...shares, 0])));
  }

  async #ofPair(name: string, columns: string[], options?: ActionOptions): Promise<number | null> {
    const [result] = await this.#aggregateNumbers(namesIn(columns), options, (values) => [
      callColumn(
        name,
        values.map((value) => callColumn('coalesce', [value, 0])),
      ),
    ]);
    return result as number | null;
  }

  /** One row of aggregates over numeric columns, which `build` gets as DOUBLE. */
  async #aggregateNumbers(
    names: readonly string[],
    options: ActionOptions | undefined,
    build: (values: Column[]) => Column[],
  ): Promise<unknown[]> {
    // Both start now, so that they take the same place among the session's calls.
    const [schema, rows] = await Promise.all([
      this.#frame.select(names).analyze(options),
      this.#frame
        .agg(build(names.map((name) => col(name).try_cast('double'))))
        .collectArrays(options),
    ]);
    const other = schema.fields.find(({ type }) => !isNumeric(type));
    if (!other) return rows[0];
    const message = `This statistic takes numeric columns, and \`${other.name}\` is ${typeSql(other.type)}.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
}
