import { SparkError } from '../errors/spark-error.js';
import type { CaseTerm, Ordering, SortTerm, SubqueryTerm, Term } from '../syntax/expression.js';
import { DEFAULT_SETTINGS } from '../settings/default-settings.js';
import type { Settings } from '../settings/settings.js';
import type { Metadata } from '../types/data-type.js';
import { checkText, wrongArgument } from './arguments.js';
import { columnText, INSPECT } from './inspect.js';
import { castTerm, chainTerm, columnTerm, nameParts, operatorTerm } from './terms.js';
import { engineTypeOf } from './types/convert.js';
import type { DataType } from './types/data-types.js';
import type { Derived } from './typing/columns.js';
import type { OrUnknown, ValueOfType } from './typing/ddl.js';
import { literalOf } from './values/literal.js';
import { describeValue, isRecord } from './values/misfit.js';
import type { WindowSpec } from './window.js';

/** A column, or its name. */
export type ColumnOrName = Column | string;

/** Columns as separate arguments, or in arrays. */
export type ColumnList = readonly (ColumnOrName | readonly ColumnOrName[])[];

type Condition = Column<string, boolean | null>;

/** A cast keeps the name of a column, but not that of a struct's field. */
type CastName<Name extends string, Value> = [Value] extends [Derived<'same', `${string}.${string}`>]
  ? string
  : Name;

type CastValue<Type> = Type extends string ? OrUnknown<ValueOfType<Type>> | null : unknown;

const ASCENDING: Ordering = { ascending: true, nullsFirst: true };

/**
 * An expression over the columns of a DataFrame. Where a method takes a value, any that is not a
 * `Column` is a literal, strings too. `Name` and `Value` are what the compiler knows of its name and
 * its values.
 *
 * @example F.col('qty').gt(0).and(F.col('store').eq('Oslo')) // qty > 0 AND store = 'Oslo'
 */
export class Column<Name extends string = string, Value = unknown> {
  /** A column belongs to no session. The one that uses it gives the settings for any SQL in it. */
  readonly #build: (settings: Settings) => Term;
  readonly #ordering: Ordering;
  /** So a column that is used twice in each of many steps makes a graph, and not a huge tree. */
  #lastBuilt: { readonly settings: Settings; readonly term: Term } | undefined;

  /** Columns come from `functions`, never from `new`. */
  constructor(unavailable: never);
  /** @internal */
  constructor(build: (settings: Settings) => Term, ordering?: Ordering);
  constructor(build: (settings: Settings) => Term, ordering = ASCENDING) {
    this.#build = build;
    this.#ordering = ordering;
  }

  /** `this = other` */
  eq(other: unknown): Condition {
    return this.#operator('=', [other]);
  }

  /** `this != other` */
  neq(other: unknown): Condition {
    return this.eq(other).not();
  }

  /** `this <=> other` */
  eqNullSafe(other: unknown): Condition {
    return this.#operator('<=>', [other]);
  }

  /** `this > other` */
  gt(other: unknown): Condition {
    return this.#operator('>', [other]);
  }

  /** `this >= other` */
  gte(other: unknown): Condition {
    return this.#operator('>=', [other]);
  }

  /** `this < other` */
  lt(other: unknown): Condition {
    return this.#operator('<', [other]);
  }

  /** `this <= other` */
  lte(other: unknown): Condition {
    return this.#operator('<=', [other]);
  }

  /** Scala's name for `eq`. */
  equalTo(other: unknown): Condition {
    return this.eq(other);
  }

  /** Scala's name for `neq`. */
  notEqual(other: unknown): Condition {
    return this.neq(other);
  }

  /** Scala's name for `gte`. */
  geq(other: unknown): Condition {
    return this.gte(other);
  }

  /** Scala's name for `lte`. */
  leq(other: unknown): Condition {
    return this.lte(other);
  }

  and(other: unknown): Condition {
    return this.#chain('and', other);
  }

  or(other: unknown): Condition {
    return this.#chain('or', other);
  }

  not(): Condition {
    return this.#operator('not');
  }

  /** `this + other` */
  plus(other: unknown): Column {
    return this.#operator('+', [other]);
  }

  /** `this - other` */
  minus(other: unknown): Column {
    return this.#operator('-', [other]);
  }

  /** `this * other` */
  multiply(other: unknown): Column {
    return this.#operator('*', [other]);
  }

  /** `this / other` */
  divide(other: unknown): Column {
    return this.#operator('/', [other]);
  }

  /** `this % other` */
  mod(other: unknown): Column {
    return this.#operator('%', [other]);
  }

  /** `-this` */
  negate(): Column {
    return this.#operator('negative');
  }

  /** `this & other` */
  bitwiseAND(other: unknown): Column {
    return this.#operator('&', [other]);
  }

  /** `this | other` */
  bitwiseOR(other: unknown): Column {
    return this.#operator('|', [other]);
  }

  /** `this ^ other` */
  bitwiseXOR(other: unknown): Column {
    return this.#operator('^', [other]);
  }

  isNaN(): Condition {
    return this.#operator('isnan');
  }

  isNull(): Condition {
    return this.#operator('isnull');
  }

  isNotNull(): Condition {
    return this.#operator('isnotnull');
  }

  /** `this IN (…values)`. The values may also come in one array, or as the rows of a DataFrame. */
  isin(...values: unknown[]): Condition {
    const [rows] = values;
    if (values.length !== 1 || !isQuerySource(rows)) return this.#operator('in', values.flat());
    const subquery = rows.subquery('in');
    return new Column((settings) => {
      const tested = operandOf(this, settings);
      const isRow = tested.kind === 'call' && tested.name[0] === 'struct';
      return { ...subquery(), operands: isRow ? tested.arguments : [tested] };
    });
  }

  /** Both bounds are included. */
  between(lower: unknown, upper: unknown): Condition {
    return this.gte(lower).and(this.lte(upper));
  }

  /** Matches a SQL pattern, with `%` and `_`. */
  like(pattern: unknown): Condition {
    return this.#operator('like', [pattern]);
  }

  /** As `like`, ignoring case. */
  ilike(pattern: unknown): Condition {
    return this.#operator('ilike', [pattern]);
  }

  /** Whether a Java regular expression matches anywhere in the text. */
  rlike(pattern: unknown): Condition {
    return this.#operator('rlike', [pattern]);
  }

  contains(other: unknown): Condition {
    return this.#operator('contains', [other]);
  }

  startswith(other: unknown): Condition {
    return this.#operator('startswith', [other]);
  }

  endswith(other: unknown): Condition {
    return this.#operator('endswith', [other]);
  }

  /** Positions count from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#operator('substr', [start, length]);
  }

  /** An array's element, counted from 0, or a map's value. */
  getItem(key: unknown): Column {
    const index = valueColumn(key);
    return new Column((settings) => ({
      kind: 'extract',
      operand: operandOf(this, settings),
      key: operandOf(index, settings),
    }));
  }

  /** A struct's field. */
  getField(name: string): Column {
    return this.getItem(name);
  }

  /** The struct with a field replaced, or added at its end. The name may be dotted. */
  withField(name: string, value: Column): Column {
    return this.#updateField(name, checkedColumn("A field's value", value));
  }

  /** The struct without these fields. Names may be dotted, and those that it lacks are ignored. */
  dropFields(name: string, ...more: string[]): Column {
    return more.reduce((rest, next) => rest.#updateField(next), this.#updateField(name));
  }

  /** One more branch, after `F.when`. */
  when(condition: Column, value: unknown): Column {
    const branch = whenBranch(condition, value);
    return new Column((settings) => {
      const choice = openCase(this.toTerm(settings), 'when');
      return { ...choice, branches: [...choice.branches, branch(settings)] };
    });
  }

  /** The result where no branch of `F.when` applies, which is otherwise NULL. */
  otherwise(value: unknown): Column {
    const result = valueColumn(value);
    return new Column((settings) => ({
      ...openCase(this.toTerm(settings), 'otherwise'),
      otherwise: argumentOf(result, settings),
    }));
  }

  /** Names the column. Only a generator, such as `explode` of a map, takes several names. */
  alias<Alias extends string>(
    name: Alias,
    options?: { readonly metadata?: Record<string, unknown> },
  ): Column<Alias, Value>;
  alias(name: string, ...more: string[]): Column;
  alias(
    ...given: (string | { readonly metadata?: Record<string, unknown> } | undefined)[]
  ): Column {
    const options = given.length === 2 && isRecord(given[1]) ? given[1] : undefined;
    const names = (options ? given.slice(0, 1) : given) as string[];
    for (const name of [names[0], ...names]) checkText('An alias', name);
    const metadata = options?.metadata && structuredClone(options.metadata as Metadata);
    return new Column((settings) => ({
      kind: 'alias',
      operand: operandOf(this, settings),
      names,
      ...(metadata && { metadata }),
    }));
  }

  /** The same as `alias`. */
  name(name: string, ...more: string[]): Column {
    return this.alias(name, ...more);
  }

  /** @example F.col('price').cast('decimal(10,2)') */
  cast<Type extends DataType | string>(type: Type): Column<CastName<Name, Value>, CastValue<Type>> {
    return this.#cast(type, false);
  }

  /** The same as `cast`. */
  astype<Type extends DataType | string>(
    type: Type,
  ): Column<CastName<Name, Value>, CastValue<Type>> {
    return this.cast(type);
  }

  /** As `cast`, with NULL for a value that does not fit, also in ANSI mode. */
  try_cast<Type extends DataType | string>(
    type: Type,
  ): Column<CastName<Name, Value>, CastValue<Type>> {
    return this.#cast(type, true);
  }

  /** Sorts from least to greatest, with NULLs first. */
  asc(): Column {
    return new Column(this.#build, { ascending: true, nullsFirst: true });
  }

  asc_nulls_first(): Column {
    return new Column(this.#build, { ascending: true, nullsFirst: true });
  }

  asc_nulls_last(): Column {
    return new Column(this.#build, { ascending: true, nullsFirst: false });
  }

  /** Sorts from greatest to least, with NULLs last. */
  desc(): Column {
    return new Column(this.#build, { ascending: false, nullsFirst: false });
  }

  desc_nulls_first(): Column {
    return new Column(this.#build, { ascending: false, nullsFirst: true });
  }

  desc_nulls_last(): Column {
    return new Column(this.#build, { ascending: false, nullsFirst: false });
  }

  /** Marks a subquery's use of a column of the query around it. As in SQL, an inner one of that name wins. */
  outer(): Column {
    return this;
  }

  /** `change(this)`, for use in a chain. */
  transform(change: (column: Column) => Column): Column {
    return change(this);
  }

  /** @example F.sum('qty').over(Window.partitionBy('store')) // sum(qty) OVER (PARTITION BY store) */
  over(window: WindowSpec): Column<string, Value> {
    // `instanceof` would need an import, and windows import columns.
    if (typeof window?.toDefinition !== 'function') {
      throw wrongArgument('A window', "one such as Window.partitionBy('store')", window);
    }
    return new Column((settings) => {
      const call = this.toTerm(settings);
      if (call.kind === 'call' && !call.over)
        return { ...call, over: window.toDefinition(settings) };
      const message = 'over() must directly follow an aggregate or a window function.';
      throw new SparkError('UNSUPPORTED_EXPR_FOR_WINDOW', message);
    });
  }

  toString(): string {
    try {
      return `Column<'${columnText(this.toTerm(DEFAULT_SETTINGS))}'>`;
    } catch (error) {
      // Printing must not fail. The query that uses the column raises its mistake.
      if (error instanceof SparkError) return 'Column<…>';
      throw error;
    }
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  toTerm(settings: Settings): Term {
    if (this.#lastBuilt?.settings !== settings)
      this.#lastBuilt = { settings, term: this.#build(settings) };
    return this.#lastBuilt.term;
  }

  /** @internal */
  toSortTerm(settings: Settings): SortTerm {
    return { term: this.toTerm(settings), ...this.#ordering };
  }

  #operator(name: string, others: readonly unknown[] = []): Column {
    const operands = [this, ...others.map(valueColumn)];
    return new Column((settings) =>
      operatorTerm(
        name,
        operands.map((operand) => argumentOf(operand, settings)),
      ),
    );
  }

  #chain(name: 'and' | 'or', other: unknown): Column {
    const right = valueColumn(other);
    return new Column((settings) =>
      chainTerm(name, argumentOf(this, settings), argumentOf(right, settings)),
    );
  }

  #cast(type: DataType | string, isTry: boolean): Column {
    return new Column((settings) =>
      castTerm(this.toTerm(settings), engineTypeOf(type, settings), isTry),
    );
  }

  #updateField(name: string, value?: Column): Column {
    checkText("A field's name", name);
    return new Column((settings) => ({
      kind: 'updateField',
      operand: operandOf(this, settings),
      path: nameParts(name),
      value: value && operandOf(value, settings),
    }));
  }
}

/** A DataFrame, which this file cannot import. */
interface QuerySource {
  subquery(mode: 'in'): () => SubqueryTerm;
}

function isQuerySource(value: unknown): value is QuerySource {
  return typeof (value as Partial<QuerySource> | null | undefined)?.subquery === 'function';
}

function openCase(term: Term, method: string): CaseTerm {
  if (term.kind === 'case' && !term.otherwise) return term;
  throw new SparkError('INVALID_ARGUMENT', `${method}() must directly follow when().`);
}

/** @internal */
export function whenBranch(
  condition: Column,
  value: unknown,
): (settings: Settings) => CaseTerm['branches'][number] {
  const [test, result] = [checkedColumn('A condition', condition), valueColumn(value)];
  return (settings) => ({
    condition: argumentOf(test, settings),
    result: argumentOf(result, settings),
  });
}

/**
 * A column's term as an argument, where its alias shows in the result's name: `sum(n AS z)`.
 * @internal
 */
export function argumentOf(column: Column, settings: Settings): Term {
  const term = column.toTerm(settings);
  if (term.kind !== 'alias') return term;
  return term.implied ? term.operand : { ...term, inner: true };
}

/**
 * For an argument where a string could be taken for a name or for a literal.
 * @internal
 */
export function checkedColumn(subject: string, given: Column): Column {
  if (given instanceof Column) return given;
  throw wrongArgument(subject, 'a Column, such as F.col(…) or F.lit(…)', given);
}

/**
 * A column's term where its alias has no effect, as in a condition or a key.
 * @internal
 */
export function operandOf(column: Column, settings: Settings): Term {
  const term = column.toTerm(settings);
  return term.kind === 'alias' ? term.operand : term;
}

/**
 * `instanceof` would leave the column's name and value as `any`.
 * @internal
 */
export function isColumn(value: unknown): value is Column {
  return value instanceof Column;
}

/**
 * For an argument where a string is a literal.
 * @internal
 */
export function valueColumn(value: unknown): Column {
  if (isColumn(value)) return value;
  if (Array.isArray(value)) {
    const elements = Array.from(value, valueColumn);
    return new Column((settings) =>
      operatorTerm(
        'array',
        elements.map((element) => operandOf(element, settings)),
      ),
    );
  }
  const term = literalOf(value);
  return new Column(() => term);
}

/**
 * For an argument where a string is a name.
 * @internal
 */
export function namedColumn(column: ColumnOrName): Column {
  if (column instanceof Column) return column;
  if (typeof column === 'string') return new Column(() => columnTerm(column));
  const message = `Expected a Column or a column's name, but got ${describeValue(column)}. For a constant, use functions.lit.`;
  throw new SparkError('INVALID_ARGUMENT', message);
}

/** @internal */
export function namedColumns(list: ColumnList): Column[] {
  return list.flat().map(namedColumn);
}
