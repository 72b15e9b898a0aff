import { SparkError } from '../errors/spark-error.js';
import type { SubqueryTerm } from '../syntax/expression.js';
import type { Relation, SetOperationRelation } from '../syntax/relation.js';
import type { Settings } from '../settings/settings.js';
import {
  checkOptions,
  checkText,
  entriesOf,
  type Mapping,
  type NameList,
  namesIn,
} from './arguments.js';
import { type ArrowTransform, mapInArrow } from './arrow/relations.js';
import type { Awaitable } from './awaitable.js';
import {
  Column,
  type ColumnList,
  type ColumnOrName,
  namedColumn,
  namedColumns,
  operandOf,
} from './column.js';
import { DataFrameStatistics } from './data-frame-statistics.js';
import type { Derivation } from './data-frame-storage.js';
import { expr } from './functions/columns.js';
import { type Aggregates, GroupedData } from './grouped-data.js';
import { type RDD, rddOfFrame } from './rdd/rdd.js';
import { dropped, jsonText, unpivoted, withColumns, withMetadata } from './relations/columns.js';
import { transposed } from './relations/from-rows.js';
import { joined, type JoinOn } from './relations/join.js';
import { pinnedTerm, regexTerm, subqueryOf } from './relations/references.js';
import { limited, type SortArguments, sorted } from './relations/rows.js';
import { type SampleOptions, sampled, type Seed, splitParts } from './relations/sample.js';
import { sparkSessionOf } from './sessions.js';
import type { SparkSession } from './spark-session.js';
import { engineSchemaOf } from './types/convert.js';
import type { StructType } from './types/data-types.js';
import { literalOf } from './values/literal.js';
import type { Row } from './values/row.js';
import { DataFrameWriter } from './writer.js';

/**
 * A query. Transformations give a new DataFrame at once and compute nothing; a mistake in one is
 * raised by the first action.
 */
export class DataFrame extends DataFrameStatistics {
  get sparkSession(): SparkSession {
    return sparkSessionOf(this.session);
  }

  /** Saves the rows to files or a table. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.session, this.definition);
  }

  /** The rows as an RDD of `Row`s. */
  get rdd(): RDD<Row> {
    return rddOfFrame(this);
  }

  // Columns

  /** PySpark's `df[name]`: this DataFrame's column, even where a join has two of that name. */
  col(name: string): Column {
    const term = pinnedTerm(this.definition, name);
    return new Column(() => term);
  }

  /** @example df.select(df.colRegex('`(qty|price)_.*`')) */
  colRegex(pattern: string): Column {
    const term = regexTerm(this.definition, pattern);
    return new Column(() => term);
  }

  /** @example df.select('store', F.col('qty').plus(1)) // SELECT store, qty + 1 */
  select(...columns: ColumnList): DataFrame {
    const items = namedColumns(columns);
    return this.derive((input, settings) => ({
      kind: 'select',
      input,
      items: items.map((item) => item.toTerm(settings)),
    }));
  }

  /** @example df.selectExpr('store', 'qty + 1 AS more') */
  selectExpr(...expressions: readonly (string | readonly string[])[]): DataFrame {
    return this.select(expressions.flat().map(expr));
  }

  /** Replaces the column of that name, or adds one at the end. */
  withColumn(name: string, column: Column): DataFrame {
    return this.derive(withColumns([[name, column]]));
  }

  /** As `withColumn`, for several at once. Each reads the columns as they were before. */
  withColumns(columns: Mapping<Column>): DataFrame {
    return this.derive(withColumns(entriesOf('The columns', columns)));
  }

  /** Has no effect if there is no such column. */
  withColumnRenamed(existing: string, name: string): DataFrame {
    return this.withColumnsRenamed(new Map([[existing, name]]));
  }

  /** The renames apply in their order. */
  withColumnsRenamed(names: Mapping<string>): DataFrame {
    const renames = entriesOf('The names', names);
    namesIn(renames);
    return this.derive((input) => ({ kind: 'rename', input, renames }));
  }

  /** Replaces the metadata that the schema has for a column. */
  withMetadata(name: string, metadata: Record<string, unknown>): DataFrame {
    return this.derive(withMetadata(name, metadata));
  }

  /** Leaves columns out. A name that no column has is ignored. */
  drop(...columns: ColumnList): DataFrame {
    return this.derive(dropped(columns));
  }

  /** Renames all columns, by position. */
  toDF(...columns: NameList): DataFrame {
    const names = namesIn(columns);
    return this.derive((input) => ({ kind: 'toNames', input, names }));
  }

  /** Orders, casts and drops columns and fields by name, to fit a schema. Absent ones are NULL. */
  to(schema: StructType | string): DataFrame {
    return this.derive((input, settings) => ({
      kind: 'toSchema',
      input,
      schema: engineSchemaOf(schema, settings),
    }));
  }

  /** One column, `value`, with each row as a JSON object. */
  toJSON(): DataFrame;
  /** @internal */
  toJSON(key: string): string;
  toJSON(key?: string): DataFrame | string {
    // `JSON.stringify` calls this too, and passes a key.
    return key === undefined ? this.derive(jsonText) : this.toString();
  }

  /** Gives the DataFrame a name that qualifies its columns: `F.col('name.column')`. */
  alias(name: string): DataFrame {
    checkText('An alias', name);
    return this.derive((input) => ({ kind: 'alias', input, name }));
  }

  // Rows

  /** Keeps the rows that meet a condition, which may be SQL text. */
  filter(condition: Column | string): DataFrame {
    const test = typeof condition === 'string' ? expr(condition) : namedColumn(condition);
    return this.derive((input, settings) => ({
      kind: 'filter',
      input,
      condition: operandOf(test, settings),
    }));
  }

  /** The same as `filter`. */
  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  /**
   * @example df.orderBy('store', F.desc('qty')) // ORDER BY store, qty DESC
   * @example df.orderBy(['store', 'qty'], { ascending: [true, false] })
   */
  orderBy(...columns: SortArguments): DataFrame {
    return this.derive(sorted(columns));
  }

  /** The same as `orderBy`. */
  sort(...columns: SortArguments): DataFrame {
    return this.orderBy(...columns);
  }

  /** Sorts each partition on its own. In a local session all rows are in one. */
  sortWithinPartitions(...columns: SortArguments): DataFrame {
    const sort = sorted(columns);
    const placement = { kind: 'withinPartitions' } as const;
    return this.derive((input, settings) => ({ ...sort(input, settings), placement }));
  }

  limit(count: number): DataFrame {
    return this.derive((input) => limited(input, count));
  }

  /** Skips the first rows. */
  offset(count: number): DataFrame {
    return this.derive((input) => ({ kind: 'limit', input, offset: literalOf(count) }));
  }

  distinct(): DataFrame {
    return this.derive((input) => ({ kind: 'distinct', input }));
  }

  /** Keeps the first row for each combination of these columns, by default of all. */
  dropDuplicates(...subset: NameList): DataFrame {
    if (subset.length === 0) return this.distinct();
    const names = namesIn(subset);
    return this.derive((input) => ({ kind: 'deduplicate', input, names }));
  }

  /** The same as `dropDuplicates`. */
  drop_duplicates(...subset: NameList): DataFrame {
    return this.dropDuplicates(...subset);
  }

  /** Keeps each row with the probability `fraction`. */
  sample(fraction: number, options: SampleOptions = {}): DataFrame {
    return this.derive(sampled(fraction, options));
  }

  /** Puts each row in one of the parts, with chances in proportion to the weights. */
  randomSplit(weights: readonly number[], options: { readonly seed?: Seed } = {}): DataFrame[] {
    return splitParts(weights, options).map((part) => this.derive(part));
  }

  // Two DataFrames

  /**
   * @param how `inner`, `cross`, `left`, `right`, `full`, `semi` or `anti`, in any of Spark's spellings.
   * @example sales.join(stores, 'store', 'left') // sales LEFT JOIN stores USING (store)
   */
  join(other: DataFrame, on?: JoinOn, how = 'inner'): DataFrame {
    return this.#combine(other, joined(on, how));
  }

  /** Every pair of rows. */
  crossJoin(other: DataFrame): DataFrame {
    return this.join(other, undefined, 'cross');
  }

  /** A join whose right side can read the left side's columns: SQL's LATERAL. */
  lateralJoin(other: DataFrame, on?: Column, how = 'inner'): DataFrame {
    return this.#combine(other, joined(on, how, { lateral: true }));
  }

  /** The rows of both, matched by position, with duplicates kept: SQL's UNION ALL. */
  union(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'union', all: true });
  }

  /** The same as `union`. */
  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  /** As `union`, with columns and fields matched by name. Those that may be missing are NULL. */
  unionByName(
    other: DataFrame,
    options: { readonly allowMissingColumns?: boolean } = {},
  ): DataFrame {
    checkOptions(options);
    const { allowMissingColumns = false } = options;
    return this.#combine(other, (left, right) => ({
      kind: 'unionByName',
      left,
      right,
      allowMissingColumns,
    }));
  }

  /** The different rows that both have. */
  intersect(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'intersect', all: false });
  }

  /** Each row as often as both have it. */
  intersectAll(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'intersect', all: true });
  }

  /** The different rows that `other` lacks: SQL's EXCEPT. */
  subtract(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'except', all: false });
  }

  /** Takes a row away for each time that `other` has it. */
  exceptAll(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'except', all: true });
  }

  /** The one value of the DataFrame, as a subquery. */
  scalar(): Column {
    return new Column(this.subquery('scalar'));
  }

  /** Whether the DataFrame has a row, as a subquery. */
  exists(): Column {
    return new Column(this.subquery('exists'));
  }

  // Groups and shapes

  groupBy(...columns: ColumnList): GroupedData {
    return new GroupedData(this, namedColumns(columns));
  }

  /** The same as `groupBy`. */
  groupby(...columns: ColumnList): GroupedData {
    return this.groupBy(...columns);
  }

  /** Groups by all the columns, then by all but the last, and so on down to the total. */
  rollup(...columns: ColumnList): GroupedData {
    return new GroupedData(this, namedColumns(columns), { kind: 'rollup' });
  }

  /** Groups by every subset of the columns. */
  cube(...columns: ColumnList): GroupedData {
    return new GroupedData(this, namedColumns(columns), { kind: 'cube' });
  }

  /** @example df.groupingSets([['store', 'day'], ['store'], []], 'store', 'day') */
  groupingSets(sets: readonly (readonly ColumnOrName[])[], ...columns: ColumnList): GroupedData {
    const shape = { kind: 'sets', sets: sets.map((set) => namedColumns([set])) } as const;
    return new GroupedData(this, namedColumns(columns), shape);
  }

  /** Aggregates all rows as one group. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /**
   * A row for each of the `values` columns, or with `null` for each column that is not an id.
   * @example df.unpivot('store', ['q1', 'q2'], 'quarter', 'qty')
   */
  unpivot(
    ids: ColumnList[number],
    values: ColumnList[number] | null,
    variableColumnName: string,
    valueColumnName: string,
  ): DataFrame {
    return this.derive(unpivoted(ids, values, variableColumnName, valueColumnName));
  }

  /** The same as `unpivot`. */
  melt(...given: Parameters<DataFrame['unpivot']>): DataFrame {
    return this.unpivot(...given);
  }

  /** Turns rows into columns, named by the values of `index`, by default the first column. */
  transpose(index?: ColumnOrName): DataFrame {
    const key = index === undefined ? undefined : namedColumn(index);
    return this.derive((input, settings, turn) => transposed(input, key?.toTerm(settings), turn));
  }

  /** `change(this, …rest)`, for use in a chain. */
  transform<Rest extends unknown[]>(
    change: (frame: DataFrame, ...rest: Rest) => DataFrame,
    ...rest: Rest
  ): DataFrame {
    return change(this, ...rest);
  }

  /** Passes the rows through a function of Arrow batches, which gives rows of `schema`. */
  mapInArrow(transform: ArrowTransform, schema: StructType | string): DataFrame {
    return mapInArrow(this, transform, schema);
  }

  /**
   * A DataFrame whose tree is built on this one's, once earlier commands have run.
   * @internal
   */
  override derive(build: Derivation): DataFrame {
    const definition = this.session.define(async (turn) =>
      build(await this.definition.result, turn.settings, turn),
    );
    return new DataFrame(this.session, definition);
  }

  /** @internal */
  override get frame(): DataFrame {
    return this;
  }

  /** @internal */
  subquery(mode: SubqueryTerm['mode']): () => SubqueryTerm {
    return subqueryOf(this.definition, mode);
  }

  #setOperation(other: DataFrame, kind: Pick<SetOperationRelation, 'operator' | 'all'>): DataFrame {
    return this.#combine(other, (left, right) => ({ kind: 'setOperation', ...kind, left, right }));
  }

  #combine(
    other: DataFrame,
    build: (left: Relation, right: Relation, settings: Settings) => Relation,
  ): DataFrame {
    if (!(other instanceof DataFrame) || other.session !== this.session) {
      throw new SparkError('INVALID_ARGUMENT', 'Expected a DataFrame of the same session.');
    }
    return this.derive(async (left, settings) =>
      build(left, await other.definition.result, settings),
    );
  }
}

/** A DataFrame that can also be awaited, to run its command or to check its query. */
export class AwaitableDataFrame extends DataFrame implements Awaitable<DataFrame> {
  then<Fulfilled = DataFrame, Rejected = never>(
    onFulfilled?: ((frame: DataFrame) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: SparkError) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.#check().then(onFulfilled, onRejected);
  }

  catch<Rejected = never>(
    onRejected?: ((error: SparkError) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<DataFrame | Rejected> {
    return this.#check().catch(onRejected);
  }

  finally(onSettled?: (() => void) | null): Promise<DataFrame> {
    return this.#check().finally(onSettled);
  }

  #check(): Promise<DataFrame> {
    return this.analyze().then(() => new DataFrame(this.session, this.definition));
  }
}
