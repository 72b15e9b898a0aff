import type { QueryEngine } from '../session/session.js';
import { SparkError } from '../errors/spark-error.js';
import { type GroupingSyntax, withAggregates } from '../syntax/frame.js';
import type { GroupingElement, Relation } from '../syntax/relation.js';
import type { Settings } from '../settings/settings.js';
import {
  checkText,
  entriesOf,
  isMapping,
  type Mapping,
  type NameList,
  namesIn,
  wrongArgument,
} from './arguments.js';
import { applyInArrow, type GroupTransform } from './arrow/relations.js';
import {
  checkedColumn,
  type Column,
  type ColumnList,
  type ColumnOrName,
  namedColumn,
  operandOf,
  valueColumn,
} from './column.js';
import type { DataFrame } from './data-frame.js';
import { callColumn } from './functions/call.js';
import { pivotValues } from './relations/from-rows.js';
import { nameParts } from './terms.js';
import type { StructType } from './types/data-types.js';
import type { CallName } from './typing/columns.js';
import type { Aggregated, GroupShape } from './typing/combining.js';
import type { ColumnName, PlainRow } from './typing/rows.js';

/** Columns, or one mapping from the names of columns to those of functions. */
export type Aggregates = readonly (Column | readonly Column[])[] | readonly [Mapping<string>];

type NamesOf<Row> = readonly (ColumnName<Row> | readonly ColumnName<Row>[])[];

/** How the keys make groups. */
type Shape =
  | { readonly kind: 'plain' | 'rollup' | 'cube' }
  | { readonly kind: 'sets'; readonly sets: readonly (readonly Column[])[] }
  | { readonly kind: 'pivot'; readonly column: Column; readonly values?: readonly Column[] };

/** What a mapping of aggregates may call a function. */
const FUNCTION_NAMES = new Map([
  ['average', 'avg'],
  ['mean', 'avg'],
  ['size', 'count'],
  ['std', 'stddev'],
]);

/** A DataFrame with its grouping keys, waiting for the aggregates. */
// Methods infer `Form` from `this`. No member has it, so that one variable can hold groups of any form.
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export class GroupedData<Row = PlainRow, Keys = ColumnList, Form extends GroupShape = GroupShape> {
  readonly #frame: DataFrame;
  readonly #keys: readonly Column[];
  readonly #shape: Shape;

  /** @internal */
  constructor(frame: DataFrame, keys: readonly Column[], shape: Shape = { kind: 'plain' }) {
    this.#frame = frame;
    this.#keys = keys;
    this.#shape = shape;
  }

  /**
   * One row a group: the keys, then the aggregates.
   * @example df.groupBy('store').agg(F.sum('qty')) // SELECT store, sum(qty) … GROUP BY store
   * @example df.groupBy('store').agg({ qty: 'sum', '*': 'count' })
   */
  agg<Input, By, How extends GroupShape, const Items extends Aggregates>(
    this: GroupedData<Input, By, How>,
    ...aggregates: Items
  ): DataFrame<Aggregated<Input, By, How, Items>>;
  agg(...aggregates: Aggregates): DataFrame {
    const columns = aggregateColumns(aggregates);
    return this.#frame.derive(async (input, settings, engine) => {
      const terms = columns.map((column) => column.toTerm(settings));
      return withAggregates(await this.#syntax(input, engine), input, terms);
    });
  }

  /** The keys, and the number of rows in a column named `count`. */
  count<Input, By, How extends GroupShape>(
    this: GroupedData<Input, By, How>,
  ): DataFrame<Aggregated<Input, By, How, [Column<'count', number>]>>;
  count(): DataFrame {
    return this.agg(callColumn('count', [1]).alias('count'));
  }

  /** The sum of each of these columns, by default of all numeric ones. */
  sum<Input, By, How extends GroupShape>(
    this: GroupedData<Input, By, How>,
    ...names: NamesOf<Input>
  ): DataFrame<Aggregated<Input, By, How, [Column<CallName>]>>;
  sum(...names: NameList): DataFrame {
    return this.#ofNumbers('sum', names);
  }

  /** The mean of each of these columns, by default of all numeric ones. */
  avg<Input, By, How extends GroupShape>(
    this: GroupedData<Input, By, How>,
    ...names: NamesOf<Input>
  ): DataFrame<Aggregated<Input, By, How, [Column<CallName>]>>;
  avg(...names: NameList): DataFrame {
    return this.#ofNumbers('avg', names);
  }

  /** The same as `avg`. */
  mean<Input, By, How extends GroupShape>(
    this: GroupedData<Input, By, How>,
    ...names: NamesOf<Input>
  ): DataFrame<Aggregated<Input, By, How, [Column<CallName>]>>;
  mean(...names: NameList): DataFrame {
    return this.avg(...names);
  }

  /** The least value of each of these columns, by default of all numeric ones. */
  min<Input, By, How extends GroupShape>(
    this: GroupedData<Input, By, How>,
    ...names: NamesOf<Input>
  ): DataFrame<Aggregated<Input, By, How, [Column<CallName>]>>;
  min(...names: NameList): DataFrame {
    return this.#ofNumbers('min', names);
  }

  /** The greatest value of each of these columns, by default of all numeric ones. */
  max<Input, By, How extends GroupShape>(
    this: GroupedData<Input, By, How>,
    ...names: NamesOf<Input>
  ): DataFrame<Aggregated<Input, By, How, [Column<CallName>]>>;
  max(...names: NameList): DataFrame {
    return this.#ofNumbers('max', names);
  }

  /**
   * Gives the aggregates a column for each value. With no values, a query finds them first.
   * @example df.groupBy('day').pivot('store', ['north', 'south']).sum('qty')
   */
  pivot(column: ColumnOrName, values?: readonly unknown[]): GroupedData<Row, Keys, 'pivot'> {
    if (this.#shape.kind !== 'plain') {
      const condition =
        this.#shape.kind === 'pivot'
          ? 'REPEATED_CLAUSE'
          : 'UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY';
      throw new SparkError(condition, 'pivot must directly follow groupBy.');
    }
    if (values !== undefined && !Array.isArray(values)) {
      throw wrongArgument('The values of a pivot', 'an array', values);
    }
    return new GroupedData(this.#frame, this.#keys, {
      kind: 'pivot',
      column: namedColumn(column),
      values: values?.map(valueColumn),
    });
  }

  /** Calls `transform` with each group as an Arrow table, for rows of `schema`. */
  applyInArrow(transform: GroupTransform, schema: StructType | string): DataFrame {
    if (this.#shape.kind === 'plain')
      return applyInArrow(this.#frame, this.#keys, transform, schema);
    throw new SparkError('INVALID_ARGUMENT', 'applyInArrow must directly follow groupBy.');
  }

  #ofNumbers(name: string, names: NameList): DataFrame {
    const columns = namesIn(names);
    return this.#frame.derive(async (input, _, engine) => ({
      kind: 'numericAggregates',
      input,
      grouping: await this.#syntax(input, engine),
      function: name,
      columns: columns.map(nameParts),
    }));
  }

  async #syntax(input: Relation, engine: QueryEngine): Promise<GroupingSyntax> {
    const { settings } = engine;
    const shape = this.#shape;
    const items = this.#keys.map((key) => key.toTerm(settings));
    if (shape.kind !== 'pivot') {
      const elements = groupingElements(this.#keys, shape, settings);
      return { kind: 'select', items, groupBy: { elements, ordinals: true } };
    }
    const column = operandOf(shape.column, settings);
    const values =
      shape.values?.map((value) => value.toTerm(settings)) ??
      (await pivotValues(input, column, engine));
    return { kind: 'pivot', column, values, groupBy: items };
  }
}

function groupingElements(
  keys: readonly Column[],
  shape: Exclude<Shape, { kind: 'pivot' }>,
  settings: Settings,
): GroupingElement[] {
  const termsOf = (columns: readonly Column[]) => columns.map((key) => key.toTerm(settings));
  const setOf = (set: readonly Column[]): GroupingElement => ({
    kind: 'terms',
    terms: termsOf(set),
  });
  if (shape.kind === 'sets') {
    return [{ kind: 'sets', elements: shape.sets.map(setOf), keys: termsOf(keys) }];
  }
  const elements = keys.map((key) => setOf([key]));
  return shape.kind === 'plain' ? elements : [{ kind: shape.kind, elements }];
}

function aggregateColumns(aggregates: Aggregates): Column[] {
  const [first] = aggregates;
  if (aggregates.length === 1 && isMapping(first)) {
    return entriesOf('The aggregates', first as Mapping<string>).map(([column, name]) => {
      checkText("A function's name", name);
      return callColumn(FUNCTION_NAMES.get(name.toLowerCase()) ?? name, [column]);
    });
  }
  const columns = aggregates.flat() as Column[];
  if (columns.length === 0) throw new SparkError('INVALID_ARGUMENT', 'Give agg an aggregate.');
  return columns.map((column) => checkedColumn('An aggregate', column));
}
