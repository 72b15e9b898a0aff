import type { Table } from 'apache-arrow';
import { type Session, frameOf, type QueryEngine } from '../session/session.js';
import { asInShell } from '../session/commands/output.js';
import type { Step } from '../session/statement-order.js';
import { originOf } from '../errors/origin.js';
import { SparkError } from '../errors/spark-error.js';
import type { SubqueryTerm } from '../syntax/expression.js';
import type { Relation, SetOperationRelation } from '../syntax/relation.js';
import type { Settings } from '../settings/settings.js';
import { type StructType as Schema, typeName } from '../types/data-type.js';
import {
  checkOptions,
  checkText,
  entriesOf,
  type Mapping,
  type NameList,
  namesIn,
} from './arguments.js';
import { type ArrowTransform, mapInArrow } from './arrow/relations.js';
import { type Awaitable, awaitable } from './awaitable.js';
import {
  Column,
  type ColumnList,
  type ColumnOrName,
  namedColumn,
  namedColumns,
  operandOf,
} from './column.js';
import { expr } from './functions/columns.js';
import { type Aggregates, GroupedData } from './grouped-data.js';
import { INSPECT } from './inspect.js';
import { DataFrameNaFunctions } from './na-functions.js';
import { type RDD, rddOfFrame } from './rdd/rdd.js';
import {
  dropped,
  asJsonRows,
  unpivoted,
  withNamedColumns,
  withMetadata,
} from './relations/columns.js';
import { transposed } from './relations/from-rows.js';
import { joinBuilder, type JoinOn } from './relations/join.js';
import {
  byHash,
  byRange,
  coalesced,
  hinted,
  type PartitionArguments,
} from './relations/partitions.js';
import { pinnedTerm, regexTerm, subqueriesBuilt, subqueryOf } from './relations/references.js';
import { limited, type SortArguments, sorted } from './relations/rows.js';
import { type SampleOptions, sampled, type Seed, splitParts } from './relations/sample.js';
import * as actions from './results/actions.js';
import type { ActionOptions, ExplainMode, FrameQuery, ShowOptions } from './results/actions.js';
import { shellFormat } from './results/query-result.js';
import { sparkSessionOf } from './sessions.js';
import type { SparkSession } from './spark-session.js';
import { DataFrameStatFunctions } from './stat-functions.js';
import { engineSchemaOf } from './types/convert.js';
import { publicSchemaOf, type StructType } from './types/data-types.js';
import type {
  ColumnsOf,
  Dropped,
  NameOfColumn,
  NamesToComplete,
  Renamed,
  Selected,
  WithColumn,
  WithColumns,
} from './typing/columns.js';
import type { Aggregated, Joined, UnitedByName } from './typing/combining.js';
import type { RowOfDdl } from './typing/ddl.js';
import type { ColumnName, PlainRow, RowContract, Untyped } from './typing/rows.js';
import type { Json } from './typing/values.js';
import { jsonExporter } from './values/json.js';
import { literalOf } from './values/literal.js';
import type { Row as PositionalRow } from './values/row.js';
import { arrayExporter, objectExporter, rowExporter } from './values/to-javascript.js';
import type { ColumnOrSql } from './delta/changes.js';
import { MergeIntoWriter } from './merge-into.js';
import { DataFrameWriter } from './writer.js';
import { DataFrameWriterV2 } from './writer-v2.js';

type Derivation = (
  input: Relation,
  settings: Settings,
  engine: QueryEngine,
) => Relation | Promise<Relation>;

type Na = DataFrameNaFunctions;
type Stat = DataFrameStatFunctions;

declare const CONTRACT: unique symbol;

const DESCRIBED = ['count', 'mean', 'stddev', 'min', 'max'];
const SUMMARIZED = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];

/**
 * A query. Transformations give a new DataFrame at once and compute nothing; a mistake in one is
 * raised by the first action.
 *
 * `Row` is what the compiler knows of the rows. A method that changes it takes it from `this`, so
 * that comparing two DataFrame types does not compare all that can be made of them.
 */
export class DataFrame<Row = PlainRow> {
  declare readonly [CONTRACT]?: RowContract<Row>;
  readonly #query: FrameQuery;

  /** DataFrames come from a `SparkSession`, never from `new`. */
  constructor(unavailable: never);
  /** @internal */
  constructor(session: Session, definition: Step<Relation>);
  /** @internal */
  constructor(same: DataFrame);
  constructor(...parts: [DataFrame] | [Session, Step<Relation>]) {
    if (parts.length === 1) {
      this.#query = parts[0].#query;
      return;
    }
    const [session, definition] = parts;
    this.#query = { session, definition, origin: originOf(definition.result.then(ownNodesOf)) };
  }

  get sparkSession(): SparkSession {
    return sparkSessionOf(this.session);
  }

  /** Saves the rows to files or a table. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.session, this.definition);
  }

  /** Creates, replaces or adds to a table, matching columns by name. */
  writeTo(table: string): DataFrameWriterV2 {
    return new DataFrameWriterV2(this.session, this.definition, table);
  }

  /** Starts a MERGE of these rows into a Delta table. */
  mergeInto(table: string, condition: ColumnOrSql): MergeIntoWriter {
    const { session, definition: source } = this;
    return new MergeIntoWriter({
      session,
      source,
      table,
      condition,
      clauses: [],
      evolvesSchema: false,
    });
  }

  /** The rows as an RDD of `Row`s. */
  get rdd(): RDD<PositionalRow> {
    return rddOfFrame(this);
  }

  /**
   * The same DataFrame, with the caller's word for the type of its rows. Nothing is checked.
   * @example spark.read.parquet('sales').as<{ store: string; qty: number }>()
   */
  as<Declared>(): DataFrame<Declared> {
    return new DataFrame<Declared>(this);
  }

  // Columns

  /** PySpark's `df[name]`: this DataFrame's column, even where a join has two of that name. */
  col<Input, Name extends ColumnName<Input>>(
    this: DataFrame<Input>,
    name: Name,
  ): Column<Name extends `${string}.${string}` ? string : NameOfColumn<Name>>;
  col(name: string): Column {
    const term = pinnedTerm(this.#query, name);
    return new Column(() => term);
  }

  /** @example df.select(df.colRegex('`(qty|price)_.*`')) */
  colRegex(pattern: string): Column {
    const term = regexTerm(this.#query, pattern);
    return new Column(() => term);
  }

  /** @example df.select('store', F.col('qty').plus(1)) // SELECT store, qty + 1 */
  select<Input, const Items extends ColumnsOf<Input>>(
    this: DataFrame<Input>,
    ...columns: Items | NamesToComplete<Input>
  ): DataFrame<Selected<Input, Items>>;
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
  withColumn<Input, Name extends ColumnName<Input>, Value>(
    this: DataFrame<Input>,
    name: Name,
    column: Column<string, Value>,
  ): DataFrame<WithColumn<Input, Name, Value>>;
  withColumn(name: string, column: Column): DataFrame {
    return this.derive(withNamedColumns([[name, column]]));
  }

  /** As `withColumn`, for several at once. Each reads the columns as they were before. */
  withColumns<Input, Columns extends Mapping<Column>>(
    this: DataFrame<Input>,
    columns: Columns,
  ): DataFrame<WithColumns<Input, Columns>>;
  withColumns(columns: Mapping<Column>): DataFrame {
    return this.derive(withNamedColumns(entriesOf('The columns', columns)));
  }

  /** Has no effect if there is no such column. */
  withColumnRenamed<Input, From extends ColumnName<Input>, To extends string>(
    this: DataFrame<Input>,
    existing: From,
    name: To,
  ): DataFrame<Renamed<Input, From, To>>;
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
  withMetadata(name: string, metadata: Record<string, unknown>): DataFrame<Row> {
    return this.derive(withMetadata(name, metadata));
  }

  /** Leaves columns out. A name that no column has is ignored. */
  drop<Input, const Items extends ColumnsOf<Input>>(
    this: DataFrame<Input>,
    ...columns: Items | NamesToComplete<Input>
  ): DataFrame<Dropped<Input, Items>>;
  drop(...columns: ColumnList): DataFrame {
    return this.derive(dropped(columns));
  }

  /** Renames all columns, by position. */
  toDF(...columns: NameList): DataFrame {
    const names = namesIn(columns);
    return this.derive((input) => ({ kind: 'toNames', input, names }));
  }

  /** Orders, casts and drops columns and fields by name, to fit a schema. Absent ones are NULL. */
  to<Given extends StructType | string>(
    schema: Given,
  ): DataFrame<RowOfDdl<Given, PlainRow, 'nullable'>>;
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
    return key === undefined ? this.derive(asJsonRows) : this.toString();
  }

  /** Gives the DataFrame a name that qualifies its columns: `F.col('name.column')`. */
  alias(name: string): DataFrame<Row> {
    checkText('An alias', name);
    return this.derive((input) => ({ kind: 'alias', input, name }));
  }

  // Rows

  /** Keeps the rows that meet a condition, which may be SQL text. */
  filter(condition: Column | string): DataFrame<Row> {
    const test = typeof condition === 'string' ? expr(condition) : namedColumn(condition);
    return this.derive((input, settings) => ({
      kind: 'filter',
      input,
      condition: operandOf(test, settings),
    }));
  }

  /** The same as `filter`. */
  where(condition: Column | string): DataFrame<Row> {
    return this.filter(condition);
  }

  /**
   * @example df.orderBy('store', F.desc('qty')) // ORDER BY store, qty DESC
   * @example df.orderBy(['store', 'qty'], { ascending: [true, false] })
   */
  orderBy<Input>(
    this: DataFrame<Input>,
    ...columns: ColumnsOf<Input> | SortArguments
  ): DataFrame<Input>;
  orderBy(...columns: SortArguments): DataFrame {
    return this.derive(sorted(columns));
  }

  /** The same as `orderBy`. */
  sort<Input>(
    this: DataFrame<Input>,
    ...columns: ColumnsOf<Input> | SortArguments
  ): DataFrame<Input>;
  sort(...columns: SortArguments): DataFrame {
    return this.orderBy(...columns);
  }

  /** Sorts each partition on its own. In a local session all rows are in one. */
  sortWithinPartitions(...columns: SortArguments): DataFrame<Row> {
    const sort = sorted(columns);
    const placement = { kind: 'withinPartitions' } as const;
    return this.derive((input, settings) => ({ ...sort(input, settings), placement }));
  }

  limit(count: number): DataFrame<Row> {
    return this.derive((input) => limited(input, count));
  }

  /** Skips the first rows. */
  offset(count: number): DataFrame<Row> {
    return this.derive((input) => ({ kind: 'limit', input, offset: literalOf(count) }));
  }

  distinct(): DataFrame<Row> {
    return this.derive((input) => ({ kind: 'distinct', input }));
  }

  /** Keeps the first row for each combination of these columns, by default of all. */
  dropDuplicates(...subset: NameList): DataFrame<Row> {
    if (subset.length === 0) return this.distinct();
    const names = namesIn(subset);
    return this.derive((input) => ({ kind: 'deduplicate', input, names }));
  }

  /** The same as `dropDuplicates`. */
  drop_duplicates(...subset: NameList): DataFrame<Row> {
    return this.dropDuplicates(...subset);
  }

  /** Keeps each row with the probability `fraction`. */
  sample(fraction: number, options: SampleOptions = {}): DataFrame<Row> {
    return this.derive(sampled(fraction, options));
  }

  /** Puts each row in one of the parts, with chances in proportion to the weights. */
  randomSplit(
    weights: readonly number[],
    options: { readonly seed?: Seed } = {},
  ): DataFrame<Row>[] {
    return splitParts(weights, options).map((part) => this.derive(part));
  }

  // Two DataFrames

  /**
   * @param how `inner`, `cross`, `left`, `right`, `full`, `semi` or `anti`, in any of Spark's spellings.
   * @example sales.join(stores, 'store', 'left') // sales LEFT JOIN stores USING (store)
   */
  join<Input, Other, How extends string = 'inner'>(
    this: DataFrame<Input>,
    other: DataFrame<Other>,
    on?: Exclude<JoinOn, string> | ColumnName<Input>,
    how?: How,
  ): DataFrame<Joined<Input, Other, How>>;
  join(other: DataFrame, on?: JoinOn, how = 'inner'): DataFrame {
    return this.#combine(other, joinBuilder(on, how));
  }

  /** Every pair of rows. */
  crossJoin<Input, Other>(
    this: DataFrame<Input>,
    other: DataFrame<Other>,
  ): DataFrame<Joined<Input, Other, 'cross'>>;
  crossJoin(other: DataFrame): DataFrame {
    return this.join(other, undefined, 'cross');
  }

  /** A join whose right side can read the left side's columns: SQL's LATERAL. */
  lateralJoin(other: DataFrame, on?: Column, how = 'inner'): DataFrame {
    return this.#combine(other, joinBuilder(on, how, { lateral: true }));
  }

  /** The rows of both, matched by position, with duplicates kept: SQL's UNION ALL. */
  union<Input>(this: DataFrame<Input>, other: DataFrame): DataFrame<Untyped<Input>>;
  union(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'union', all: true });
  }

  /** The same as `union`. */
  unionAll<Input>(this: DataFrame<Input>, other: DataFrame): DataFrame<Untyped<Input>>;
  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  /** As `union`, with columns and fields matched by name. Those that may be missing are NULL. */
  unionByName<Input, Other>(
    this: DataFrame<Input>,
    other: DataFrame<Other>,
    options?: { readonly allowMissingColumns?: boolean },
  ): DataFrame<UnitedByName<Input, Other>>;
  unionByName(
    other: DataFrame,
    options: { readonly allowMissingColumns?: boolean } = {},
  ): DataFrame {
    checkOptions(options, ['allowMissingColumns']);
    const { allowMissingColumns = false } = options;
    return this.#combine(other, (left, right) => ({
      kind: 'unionByName',
      left,
      right,
      allowMissingColumns,
    }));
  }

  /** The different rows that both have. */
  intersect<Input>(this: DataFrame<Input>, other: DataFrame): DataFrame<Untyped<Input>>;
  intersect(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'intersect', all: false });
  }

  /** Each row as often as both have it. */
  intersectAll<Input>(this: DataFrame<Input>, other: DataFrame): DataFrame<Untyped<Input>>;
  intersectAll(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'intersect', all: true });
  }

  /** The different rows that `other` lacks: SQL's EXCEPT. */
  subtract<Input>(this: DataFrame<Input>, other: DataFrame): DataFrame<Untyped<Input>>;
  subtract(other: DataFrame): DataFrame {
    return this.#setOperation(other, { operator: 'except', all: false });
  }

  /** Takes a row away for each time that `other` has it. */
  exceptAll<Input>(this: DataFrame<Input>, other: DataFrame): DataFrame<Untyped<Input>>;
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

  groupBy<Input, const Keys extends ColumnsOf<Input>>(
    this: DataFrame<Input>,
    ...columns: Keys | NamesToComplete<Input>
  ): GroupedData<Input, Keys, 'plain'>;
  groupBy(...columns: ColumnList): GroupedData {
    return new GroupedData(this, namedColumns(columns));
  }

  /** The same as `groupBy`. */
  groupby<Input, const Keys extends ColumnsOf<Input>>(
    this: DataFrame<Input>,
    ...columns: Keys | NamesToComplete<Input>
  ): GroupedData<Input, Keys, 'plain'>;
  groupby(...columns: ColumnList): GroupedData {
    return this.groupBy(...columns);
  }

  /** Groups by all the columns, then by all but the last, and so on down to the total. */
  rollup<Input, const Keys extends ColumnsOf<Input>>(
    this: DataFrame<Input>,
    ...columns: Keys | NamesToComplete<Input>
  ): GroupedData<Input, Keys, 'totals'>;
  rollup(...columns: ColumnList): GroupedData {
    return new GroupedData(this, namedColumns(columns), { kind: 'rollup' });
  }

  /** Groups by every subset of the columns. */
  cube<Input, const Keys extends ColumnsOf<Input>>(
    this: DataFrame<Input>,
    ...columns: Keys | NamesToComplete<Input>
  ): GroupedData<Input, Keys, 'totals'>;
  cube(...columns: ColumnList): GroupedData {
    return new GroupedData(this, namedColumns(columns), { kind: 'cube' });
  }

  /** @example df.groupingSets([['store', 'day'], ['store'], []], 'store', 'day') */
  groupingSets(sets: readonly (readonly ColumnOrName[])[], ...columns: ColumnList): GroupedData {
    const shape = { kind: 'sets', sets: sets.map((set) => namedColumns([set])) } as const;
    return new GroupedData(this, namedColumns(columns), shape);
  }

  /** Aggregates all rows as one group. */
  agg<Input, const Items extends Aggregates>(
    this: DataFrame<Input>,
    ...aggregates: Items
  ): DataFrame<Aggregated<Input, [], 'plain', Items>>;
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
    return this.derive((input, settings, engine) =>
      transposed(input, key?.toTerm(settings), engine),
    );
  }

  /** `change(this, …rest)`, for use in a chain. */
  transform<Rest extends unknown[], Input = PlainRow, Output = PlainRow>(
    this: DataFrame<Input>,
    change: (frame: DataFrame<Input>, ...rest: Rest) => DataFrame<Output>,
    ...rest: Rest
  ): DataFrame<Output> {
    return change(this, ...rest);
  }

  /** Passes the rows through a function of Arrow batches, which gives rows of `schema`. */
  mapInArrow(transform: ArrowTransform, schema: StructType | string): DataFrame {
    return mapInArrow(this, transform, schema);
  }

  // Missing values and statistics

  /** The handling of NULL and NaN. */
  get na(): DataFrameNaFunctions {
    return new DataFrameNaFunctions(this);
  }

  get stat(): DataFrameStatFunctions {
    return new DataFrameStatFunctions(this);
  }

  /** The count, mean, standard deviation, least and greatest value of numeric and string columns. */
  describe(...columns: NameList): DataFrame {
    return (columns.flat().length > 0 ? this.select(...columns) : this).summary(DESCRIBED);
  }

  /** As `describe`, with the quartiles, or with just these statistics: `'mean'`, `'90%'`, … */
  summary(...statistics: NameList): DataFrame {
    const names = namesIn(statistics);
    return this.derive((input) => ({
      kind: 'summary',
      input,
      statistics: names.length > 0 ? names : SUMMARIZED,
    }));
  }

  /** The same as `na.drop`. */
  dropna(...given: Parameters<Na['drop']>): DataFrame {
    return this.na.drop(...given);
  }

  /** The same as `na.fill`. */
  fillna(...given: Parameters<Na['fill']>): DataFrame {
    return this.na.fill(...given);
  }

  /** The same as `na.replace`. */
  replace(...given: Parameters<Na['replace']>): DataFrame {
    return this.na.replace(...given);
  }

  /** The same as `stat.corr`. */
  corr(...given: Parameters<Stat['corr']>): Promise<number> {
    return this.stat.corr(...given);
  }

  /** The same as `stat.cov`. */
  cov(...given: Parameters<Stat['cov']>): Promise<number> {
    return this.stat.cov(...given);
  }

  /** The same as `stat.approxQuantile`. */
  get approxQuantile(): Stat['approxQuantile'] {
    const { stat } = this;
    return stat.approxQuantile.bind(stat);
  }

  /** The same as `stat.crosstab`. */
  crosstab(...given: Parameters<Stat['crosstab']>): DataFrame {
    return this.stat.crosstab(...given);
  }

  /** The same as `stat.freqItems`. */
  freqItems(...given: Parameters<Stat['freqItems']>): DataFrame {
    return this.stat.freqItems(...given);
  }

  /** The same as `stat.sampleBy`. */
  sampleBy(...given: Parameters<Stat['sampleBy']>): DataFrame {
    return this.stat.sampleBy(...given);
  }

  // Views, caches and partitions

  /** Lets SQL read the DataFrame under a name, which must be free. */
  createTempView(name: string): Awaitable<void> {
    return this.#register(name, 'temporary', 'fail');
  }

  /** Lets SQL read the DataFrame under a name. DataFrames made earlier keep what it meant then. */
  createOrReplaceTempView(name: string): Awaitable<void> {
    return this.#register(name, 'temporary', 'replace');
  }

  /** As `createTempView`, for the name `global_temp.name`. */
  createGlobalTempView(name: string): Awaitable<void> {
    return this.#register(name, 'globalTemporary', 'fail');
  }

  /** As `createOrReplaceTempView`, for the name `global_temp.name`. */
  createOrReplaceGlobalTempView(name: string): Awaitable<void> {
    return this.#register(name, 'globalTemporary', 'replace');
  }

  /** Keeps the rows in memory from the first action on, until a table that they come from changes. */
  cache(): this {
    this.session.command(async (engine) => engine.cache(await this.definition.result));
    return this;
  }

  /** The same as `cache`. There is one storage level, memory. */
  persist(): this {
    return this.cache();
  }

  /** Frees the rows that `cache` kept. */
  unpersist(): this {
    this.session.command(async (engine) => engine.uncache(await this.definition.result));
    return this;
  }

  /** Spreads a cluster's rows, evenly or by these columns. A local session has one partition. */
  repartition(...given: PartitionArguments): DataFrame<Row> {
    return this.derive(byHash(given));
  }

  /** As `repartition`, with a range of the columns' values in each partition. */
  repartitionByRange(...given: PartitionArguments): DataFrame<Row> {
    return this.derive(byRange(given));
  }

  /** Merges a cluster's partitions, with no shuffle. */
  coalesce(count: number): DataFrame<Row> {
    return this.derive(coalesced(count));
  }

  /** Advice for a cluster's optimizer. A local session chooses for itself. */
  hint(name: string, ...parameters: unknown[]): DataFrame<Row> {
    return this.derive(hinted(name, parameters));
  }

  /** Runs the query now. The result keeps its rows, whatever happens to their sources. */
  checkpoint(): DataFrame<Row> {
    return this.derive((input, _, engine) => engine.checkpoint(input, 'reliable'));
  }

  /** As `checkpoint`, but a cluster keeps the rows on its executors, and needs no folder for them. */
  localCheckpoint(): DataFrame<Row> {
    return this.derive((input, _, engine) => engine.checkpoint(input, 'local'));
  }

  // Actions

  /** The rows as plain objects. A repeated column name gets a suffix: `id`, `id_1`. */
  async collect<Shape = Row>(options?: ActionOptions): Promise<Shape[]> {
    return (await actions.collect(this.#query, objectExporter, options)) as Shape[];
  }

  /** The rows as arrays. */
  collectArrays(options?: ActionOptions): Promise<unknown[][]> {
    return actions.collect(this.#query, arrayExporter, options);
  }

  /** The rows as `Row`s. */
  collectRows(options?: ActionOptions): Promise<PositionalRow[]> {
    return actions.collect(this.#query, rowExporter, options);
  }

  /** The rows as arrays of text, each cell as the `spark-sql` shell prints it. */
  collectStrings(options?: ActionOptions): Promise<string[][]> {
    return actions.collect(this.#query, shellFormat, options, asInShell);
  }

  /** The first `n` rows, as `collect` gives them. */
  async take<Shape = Row>(n: number, options?: ActionOptions): Promise<Shape[]> {
    const rows = await actions.collect(this.#query, objectExporter, options, (input) =>
      limited(input, n),
    );
    return rows as Shape[];
  }

  /** The first row, or `undefined` if there is none. */
  async first<Shape = Row>(options?: ActionOptions): Promise<Shape | undefined> {
    return (await this.take<Shape>(1, options))[0];
  }

  /** With a number, the same as `take`, and without one, the same as `first`. */
  head<Shape = Row>(options?: ActionOptions): Promise<Shape | undefined>;
  head<Shape = Row>(n: number, options?: ActionOptions): Promise<Shape[]>;
  head(n?: number | ActionOptions, options?: ActionOptions): Promise<unknown> {
    return typeof n === 'number' ? this.take(n, options) : this.first(n);
  }

  /** The last `n` rows, as `collect` gives them. */
  async tail<Shape = Row>(n: number, options?: ActionOptions): Promise<Shape[]> {
    return (await actions.tail(this.#query, n, options)) as Shape[];
  }

  /** The rows as `collect` gives them, computed as they are read. */
  toLocalIterator<Shape = Row>(options?: ActionOptions): AsyncGenerator<Shape, void, undefined> {
    return actions.iterate(this.#query, objectExporter, options);
  }

  /** The same as `toLocalIterator`. */
  [Symbol.asyncIterator]<Shape extends Row>(): AsyncGenerator<Shape, void, undefined>;
  /** With two signatures, the compiler leaves it to `RowContract` to compare two DataFrames' rows. */
  [Symbol.asyncIterator](unavailable: never): AsyncGenerator<never, void, undefined>;
  [Symbol.asyncIterator](): AsyncGenerator<unknown, void, undefined> {
    return this.toLocalIterator();
  }

  /** As `collect`, with only the values that JSON has. No digit is lost, and BINARY is Base64. */
  async collectJSON<Shape = Json<Row>>(options?: ActionOptions): Promise<Shape[]> {
    return (await actions.collect(this.#query, jsonExporter, options)) as Shape[];
  }

  /** The rows as `collectJSON` gives them, computed as they are read. */
  toJSONIterator<Shape = Json<Row>>(
    options?: ActionOptions,
  ): AsyncGenerator<Shape, void, undefined> {
    return actions.iterate(this.#query, jsonExporter, options);
  }

  /** Calls `visit` with each row in turn, and waits for any promise that it gives. */
  async foreach<Shape = Row>(
    visit: (row: Shape) => unknown,
    options?: ActionOptions,
  ): Promise<void> {
    for await (const row of this.toLocalIterator<Shape>(options)) await visit(row);
  }

  /** Calls `visit` once, since all rows are in one partition. */
  async foreachPartition<Shape = Row>(
    visit: (rows: AsyncIterable<Shape>) => unknown,
    options?: ActionOptions,
  ): Promise<void> {
    await visit(this.toLocalIterator<Shape>(options));
  }

  /** The rows as an Arrow table. Repeated column names get the suffixes that `collect` gives. */
  toArrow(options?: ActionOptions): Promise<Table> {
    return actions.toArrow(this.#query, options);
  }

  count(options?: ActionOptions): Promise<number> {
    return actions.count(this.#query, options);
  }

  /** Reads no further than the first row. */
  async isEmpty(options?: ActionOptions): Promise<boolean> {
    return (await actions.count(this.#query, options, 1)) === 0;
  }

  /** Prints the first `n` rows, 20 by default. */
  async show(n?: number, options?: ShowOptions): Promise<void> {
    console.log(await this.showString(n, options));
  }

  /** What `show` prints. */
  showString(n?: number, options?: ShowOptions): Promise<string> {
    return actions.showString(this.#query, n, options);
  }

  async schema(options?: ActionOptions): Promise<StructType> {
    return publicSchemaOf(await this.analyze(options));
  }

  /** The names of the columns. */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await this.schema(options)).fieldNames();
  }

  /** The name and the type of each column: `[['qty', 'int'], …]`. */
  async dtypes(options?: ActionOptions): Promise<[name: string, type: string][]> {
    const { fields } = await this.analyze(options);
    return fields.map(({ name, type }) => [name, typeName(type)]);
  }

  /** Prints the schema as a tree, of at most `level` levels. */
  async printSchema(level?: number, options?: ActionOptions): Promise<void> {
    console.log((await this.schema(options)).treeString(level));
  }

  /** The paths of the files that the query reads. */
  inputFiles(options?: ActionOptions): Promise<string[]> {
    return this.act(options, (query, engine) => engine.inputFiles(query));
  }

  /** Prints the physical plan or, for `'extended'` or `true`, the plan after each stage. */
  async explain(mode: ExplainMode = 'simple', options?: ActionOptions): Promise<void> {
    console.log(await actions.explainString(this.#query, mode, options));
  }

  /** The columns, once an action has found them. Until then they are not known. */
  toString(): string {
    const fields = this.#query.schema?.fields;
    const columns = fields?.map(({ name, type }) => `${name}: ${typeName(type)}`).join(', ');
    return `DataFrame[${columns ?? 'not run yet: await its show() or printSchema()'}]`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  get session(): Session {
    return this.#query.session;
  }

  /** @internal */
  get definition(): Step<Relation> {
    return this.#query.definition;
  }

  /** @internal */
  analyze(options?: ActionOptions): Promise<Schema> {
    return actions.analyzeFrame(this.#query, options);
  }

  /** @internal */
  act<Result>(
    options: ActionOptions | undefined,
    work: (query: Relation, engine: QueryEngine) => Result | Promise<Result>,
  ): Promise<Result> {
    return actions.act(this.#query, options, work);
  }

  /**
   * A DataFrame whose tree is built on this one's, once earlier commands have run.
   * @internal
   */
  derive<Output = PlainRow>(build: Derivation): DataFrame<Output> {
    const subqueries = subqueriesBuilt(this.session);
    const definition = this.session.define(async (engine) => {
      const [input] = await Promise.all([frameOf(this.definition), subqueries]);
      return build(input, engine.settings, engine);
    });
    return new DataFrame<Output>(this.session, definition);
  }

  /** @internal */
  subquery(mode: SubqueryTerm['mode']): () => SubqueryTerm {
    return subqueryOf(this.#query, mode);
  }

  #register(
    name: string,
    lifetime: 'temporary' | 'globalTemporary',
    onConflict: 'fail' | 'replace',
  ): Awaitable<void> {
    checkText("A view's name", name);
    const registration = this.session.command(
      async (engine) =>
        engine.createView(await frameOf(this.definition), { name, lifetime, onConflict }),
      { reach: lifetime === 'temporary' ? 'session' : 'siblings' },
    );
    return awaitable(registration.watch);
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
      build(left, await frameOf(other.definition), settings),
    );
  }
}

/** The analyzer makes one step of a run of `withColumn`, whose columns then tell the calls apart. */
function ownNodesOf(tree: Relation): object[] {
  const step = tree.kind === 'bound' ? tree.input : tree;
  return step.kind === 'withColumns' ? [tree, ...step.columns] : [tree];
}

/** A DataFrame that can also be awaited, to run its command or to check its query. */
export class AwaitableDataFrame<Row = PlainRow>
  extends DataFrame<Row>
  implements Awaitable<DataFrame<Row>>
{
  then<Fulfilled = DataFrame<Row>, Rejected = never>(
    onFulfilled?: ((frame: DataFrame<Row>) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: SparkError) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.#check().then(onFulfilled, onRejected);
  }

  catch<Rejected = never>(
    onRejected?: ((error: SparkError) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<DataFrame<Row> | Rejected> {
    return this.#check().catch(onRejected);
  }

  finally(onSettled?: (() => void) | null): Promise<DataFrame<Row>> {
    return this.#check().finally(onSettled);
  }

  #check(): Promise<DataFrame<Row>> {
    return this.analyze().then(() => this.as<Row>());
  }
}
