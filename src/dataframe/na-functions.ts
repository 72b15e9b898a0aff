import { SparkError } from '../errors/spark-error.js';
import type { LiteralTerm } from '../syntax/expression.js';
import {
  checkOptions,
  checkWhole,
  entriesOf,
  isMapping,
  type Mapping,
  namesIn,
  wrongArgument,
} from './arguments.js';
import type { DataFrame } from './data-frame.js';
import { doubleTerm, nameParts } from './terms.js';
import { literalOf } from './values/literal.js';

/** A value that can be filled in or replaced. */
export type Scalar = number | bigint | string | boolean;

export interface SubsetOptions {
  /** The columns to look at. By default, all. */
  readonly subset?: string | readonly string[];
}

export interface DropOptions extends SubsetOptions {
  /** Whether a row goes when `any` value is missing, which is the default, or only when `all` are. */
  readonly how?: 'any' | 'all';
  /** Keeps the rows with at least so many values, whatever `how` says. */
  readonly thresh?: number;
}

export type ReplaceArguments =
  | [from: Scalar, to: Scalar | null, options?: SubsetOptions]
  | [
      from: readonly Scalar[],
      to: Scalar | null | readonly (Scalar | null)[],
      options?: SubsetOptions,
    ]
  | [replacements: Mapping<Scalar | null, Scalar>, options?: SubsetOptions];

/** `df.na`: the handling of missing values, which are NULL and NaN. */
export class DataFrameNaFunctions {
  readonly #frame: DataFrame;

  /** @internal */
  constructor(frame: DataFrame) {
    this.#frame = frame;
  }

  /** @example df.na.drop({ how: 'all', subset: ['qty', 'price'] }) */
  drop(options: DropOptions | 'any' | 'all' = {}): DataFrame {
    const given = typeof options === 'string' ? { how: options } : options;
    const columns = subsetOf(given);
    const { how = 'any', thresh }: DropOptions = given;
    if (how !== 'any' && how !== 'all') throw wrongArgument('how', "'any' or 'all'", how);
    if (thresh !== undefined) checkWhole('thresh', thresh, 0);
    const leastPresent = thresh ?? (how === 'all' ? 1 : undefined);
    return this.#frame.derive((input) => ({ kind: 'dropNulls', input, columns, leastPresent }));
  }

  /**
   * One value fills the columns of its kind: numeric, string or boolean. In a mapping, each value
   * is cast to the type of its column.
   * @example df.na.fill({ qty: 0, store: 'unknown' })
   */
  fill(value: Scalar | Mapping<Scalar>, options: SubsetOptions = {}): DataFrame {
    const columns = subsetOf(options);
    const fill = isMapping(value)
      ? {
          values: entriesOf('The values', value).map(
            ([name, filler]) => [nameParts(name), scalarTerm(filler)] as const,
          ),
        }
      : { value: typeof value === 'number' ? doubleTerm(value) : scalarTerm(value), columns };
    return this.#frame.derive((input) => ({ kind: 'fillNulls', input, fill }));
  }

  /**
   * Replaces values in the columns of their kind. All must be numbers, all strings or all booleans.
   * @example df.na.replace(['N', 'S'], ['north', 'south'], { subset: 'store' })
   */
  replace(...[from, second, third]: ReplaceArguments): DataFrame {
    const [pairs, options = {}] = isMapping(from)
      ? [entriesOf('The replacements', from), second as SubsetOptions | undefined]
      : [paired([from].flat(), second), third];
    const kinds = new Set(pairs.flat().flatMap((value) => (value === null ? [] : kindOf(value))));
    if (kinds.size > 1) {
      const message = `Replacements cannot mix ${[...kinds].join(' and ')}. For keys that are not strings, use a Map.`;
      throw new SparkError('INVALID_ARGUMENT', message);
    }
    const replacements = [...new Map(pairs)].map(
      ([old, next]) =>
        [scalarTerm(old), next === null ? literalOf(null) : scalarTerm(next)] as const,
    );
    const columns = subsetOf(options);
    return this.#frame.derive((input) => ({ kind: 'replace', input, replacements, columns }));
  }
}

function subsetOf(options: SubsetOptions): string[][] | undefined {
  checkOptions(options);
  return options.subset === undefined ? undefined : namesIn([options.subset]).map(nameParts);
}

function paired(from: readonly unknown[], to: unknown): [unknown, unknown][] {
  if (!Array.isArray(to)) return from.map((value) => [value, to]);
  if (to.length === from.length) return from.map((value, index) => [value, to[index]]);
  const message = `There are ${from.length} values to replace, but ${to.length} replacements.`;
  throw new SparkError('INVALID_ARGUMENT', message);
}

function kindOf(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'bigint') return 'numbers';
  if (typeof value === 'string' || typeof value === 'boolean') return `${typeof value}s`;
  throw wrongArgument('The value', 'a number, a string or a boolean', value);
}

function scalarTerm(value: unknown): LiteralTerm {
  kindOf(value);
  return literalOf(value);
}
