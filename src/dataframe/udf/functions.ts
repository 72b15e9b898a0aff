/** The three kinds of function that users write. */
import type { Vector } from 'apache-arrow';
import type { UserFunction } from '../../syntax/user-function.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import type { DataType as EngineType } from '../../types/data-type.js';
import { checkOptions, checkWhole } from '../arguments.js';
import { argumentOf, Column, type ColumnOrName, namedColumn } from '../column.js';
import { callTerm } from '../terms.js';
import { engineTypeOf } from '../types/convert.js';
import type { DataType } from '../types/data-types.js';
import { aggregateFunction, asyncFunction, rowFunction, vectorFunction } from './definitions.js';
import { checkFunction } from './failure.js';

/** A JavaScript function that can be called on columns, or registered for SQL. */
export interface UserDefinedFunction {
  (...columns: ColumnOrName[]): Column;
  /** The same function, for one that may give different results for the same arguments. */
  asNondeterministic(): UserDefinedFunction;
}

/** An aggregate. Each step returns the state, and may change the one that it was given. */
export interface Aggregator<State, Values extends unknown[]> {
  /** The state of no rows. */
  initialize(): State;
  /** Takes in one row's arguments, NULLs included. */
  update(state: State, ...values: Values): State;
  /** Takes in the state of rows that come after those of `state`. */
  merge(state: State, later: State): State;
  evaluate(state: State): unknown;
}

export interface UdfOptions {
  /**
   * The most calls of an async function that may be pending at once. The default is 8. Giving it
   * also marks a function that returns promises without being declared `async`.
   */
  readonly concurrency?: number;
}

type Body = (...values: unknown[]) => unknown;

const DEFAULT_CONCURRENCY = 8;
const ANONYMOUS = '<lambda>';
/** Where a `UserDefinedFunction` keeps what it calls. */
const DEFINITION = Symbol('definition');

/**
 * A function of one row's values, as `collect` gives them, NULLs included. An `async` one runs for
 * several rows at once, and gets `{ signal }` after the values.
 * @example df.select(F.udf((text: string | null) => text?.length, 'int')('name'))
 */
export function udf<Values extends unknown[]>(
  body: (...values: Values) => unknown,
  returnType: DataType | string = 'string',
  options: UdfOptions = {},
): UserDefinedFunction {
  checkFunction('The body of a udf', body);
  const type = engineTypeOf(returnType, DEFAULT_SETTINGS);
  return callable(scalarOf(body.name || ANONYMOUS, body as Body, type, options));
}

/** @internal */
export function scalarOf(
  name: string,
  body: Body,
  type: EngineType,
  options: UdfOptions,
): UserFunction {
  checkOptions(options, ['concurrency']);
  const isAsync = Object.prototype.toString.call(body) === '[object AsyncFunction]';
  const concurrency = options.concurrency ?? (isAsync ? DEFAULT_CONCURRENCY : undefined);
  if (concurrency === undefined) return rowFunction(name, body, type);
  checkWhole('concurrency', concurrency, 1);
  return asyncFunction(name, body, type, concurrency);
}

/**
 * A function of many rows at once: an Arrow vector for each argument. It returns an Arrow vector,
 * an array or a typed array of the same length.
 * @example F.arrow_udf((prices) => Array.from(prices, (price) => price && price * 1.2), 'double')
 */
export function arrow_udf<Vectors extends Vector[]>(
  body: (...vectors: Vectors) => Vector | ArrayLike<unknown>,
  returnType: DataType | string,
): UserDefinedFunction {
  checkFunction('The body of an arrow_udf', body);
  const type = engineTypeOf(returnType, DEFAULT_SETTINGS);
  return callable(
    vectorFunction(body.name || ANONYMOUS, (...vectors) => body(...(vectors as Vectors)), type),
  );
}

/** An aggregate, for `agg`, for `over` and, once it is registered, for SQL. */
export function udaf<State, Values extends unknown[]>(
  aggregator: Aggregator<State, Values>,
  returnType: DataType | string,
): UserDefinedFunction {
  for (const method of ['initialize', 'update', 'merge', 'evaluate'] as const) {
    checkFunction(`An aggregate's ${method}`, Reflect.get(Object(aggregator) as object, method));
  }
  const className = aggregator.constructor?.name;
  const name = className && className !== 'Object' ? className.toLowerCase() : 'udaf';
  return callable(aggregateFunction(name, aggregator, engineTypeOf(returnType, DEFAULT_SETTINGS)));
}

/** @internal */
export function callable(user: UserFunction): UserDefinedFunction {
  const call = (...operands: ColumnOrName[]): Column => {
    const columns = operands.map(namedColumn);
    return new Column((settings) => {
      const terms = columns.map((column) => argumentOf(column, settings));
      return { ...callTerm(user.name, terms), user };
    });
  };
  return Object.assign(call, {
    [DEFINITION]: user,
    asNondeterministic: () => callable({ ...user, deterministic: false }),
  });
}

/**
 * What `udf`, `arrow_udf` or `udaf` made, if `given` is theirs.
 * @internal
 */
export function wrappedFunctionOf(given: object): UserFunction | undefined {
  return (given as { [DEFINITION]?: UserFunction })[DEFINITION];
}
