import { SparkError } from '../errors/spark-error.js';
import type { SortTerm, Term } from '../plan/syntax/expression.js';
import type { Settings } from '../settings/settings.js';
import { checkText, wrongArgument } from './arguments.js';
import { castTerm, chainTerm, columnTerm, operatorTerm } from './terms.js';
import { engineTypeOf } from './types/convert.js';
import type { DataType } from './types/data-types.js';
import { literalOf } from './values/literal.js';
import { describeValue } from './values/misfit.js';
import type { WindowSpec } from './window.js';

/** A column, or its name. */
export type ColumnOrName = Column | string;

/** Columns as separate arguments, or in arrays. */
export type ColumnList = readonly (ColumnOrName | readonly ColumnOrName[])[];

/**
 * An expression over the columns of a DataFrame. Where a method takes a value, any that is not a
 * `Column` is a literal, strings too.
 *
 * @example F.col('qty').gt(0).and(F.col('store').eq('Oslo')) // qty > 0 AND store = 'Oslo'
 */
export class Column {
  /** A column belongs to no session. The one that uses it gives the settings for any SQL in it. */
  readonly #build: (settings: Settings) => Term;
  readonly #ascending: boolean;

  /** Columns come from `functions`, never from `new`. */
  constructor(unavailable: never);
  /** @internal */
  constructor(build: (settings: Settings) => Term, order?: { ascending: boolean });
  constructor(build: (settings: Settings) => Term, { ascending } = { ascending: true }) {
    this.#build = build;
    this.#ascending = ascending;
  }

  /** `this = other` */
  eq(other: unknown): Column {
    return this.#operator('=', [other]);
  }

  /** `this != other` */
  neq(other: unknown): Column {
    return this.eq(other).not();
  }

  /** `this <=> other` */
  eqNullSafe(other: unknown): Column {
    return this.#operator('<=>', [other]);
  }

  /** `this > other` */
  gt(other: unknown): Column {
    return this.#operator('>', [other]);
  }

  /** `this >= other` */
  gte(other: unknown): Column {
    return this.#operator('>=', [other]);
  }

  /** `this < other` */
  lt(other: unknown): Column {
    return this.#operator('<', [other]);
  }

  /** `this <= other` */
  lte(other: unknown): Column {
    return this.#operator('<=', [other]);
  }

  /** Scala's name for `eq`. */
  equalTo(other: unknown): Column {
    return this.eq(other);
  }

  /** Scala's name for `neq`. */
  notEqual(other: unknown): Column {
    return this.neq(other);
  }

  /** Scala's name for `gte`. */
  geq(other: unknown): Column {
    return this.gte(other);
  }

  /** Scala's name for `lte`. */
  leq(other: unknown): Column {
    return this.lte(other);
  }

  and(other: unknown): Column {
    return this.#chain('and', other);
  }

  or(other: unknown): Column {
    return this.#chain('or', other);
  }

  not(): Column {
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

  isNull(): Column {
    return this.#operator('isnull');
  }

  isNotNull(): Column {
    return this.#operator('isnotnull');
  }

  /** `this IN (…values)`. The values may also come in one array. */
  isin(...values: unknown[]): Column {
    return this.#operator('in', values.flat());
  }

  /** Both bounds are included. */
  between(lower: unknown, upper: unknown): Column {
    return this.gte(lower).and(this.lte(upper));
  }

  like(pattern: string): Column {
    return this.#operator('like', [pattern]);
  }

  /** Names the column. Only a generator, such as `explode` of a map, takes several names. */
  alias(name: string, ...more: string[]): Column {
    for (const each of [name, ...more]) checkText('An alias', each);
    return new Column((settings) => ({
      kind: 'alias',
      operand: operandOf(this, settings),
      names: [name, ...more],
    }));
  }

  /** @example F.col('price').cast('decimal(10,2)') */
  cast(type: DataType | string): Column {
    return new Column((settings) => castTerm(this.toTerm(settings), engineTypeOf(type, settings)));
  }

  /** Sorts from least to greatest, with NULLs first. */
  asc(): Column {
    return new Column(this.#build, { ascending: true });
  }

  /** Sorts from greatest to least, with NULLs last. */
  desc(): Column {
    return new Column(this.#build, { ascending: false });
  }

  /** @example F.sum('qty').over(Window.partitionBy('store')) // sum(qty) OVER (PARTITION BY store) */
  over(window: WindowSpec): Column {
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

  /** @internal */
  toTerm(settings: Settings): Term {
    return this.#build(settings);
  }

  /** @internal */
  toSortTerm(settings: Settings): SortTerm {
    const ascending = this.#ascending;
    return { term: operandOf(this, settings), ascending, nullsFirst: ascending };
  }

  #operator(name: string, others: readonly unknown[] = []): Column {
    const operands = [this, ...others.map(valueColumn)];
    return new Column((settings) =>
      operatorTerm(
        name,
        operands.map((operand) => operandOf(operand, settings)),
      ),
    );
  }

  #chain(name: 'and' | 'or', other: unknown): Column {
    const right = valueColumn(other);
    return new Column((settings) =>
      chainTerm(name, operandOf(this, settings), operandOf(right, settings)),
    );
  }
}

/**
 * A column's term inside a larger one, where its alias has no effect.
 * @internal
 */
export function operandOf(column: Column, settings: Settings): Term {
  const term = column.toTerm(settings);
  return term.kind === 'alias' ? term.operand : term;
}

/**
 * For an argument where a string is a literal.
 * @internal
 */
export function valueColumn(value: unknown): Column {
  if (value instanceof Column) return value;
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
