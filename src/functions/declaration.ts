/**
 * How a built-in function is declared. Coercion, NULL handling, loops, constant folding, column
 * names and the reference page all come from the declaration.
 */
import type { Expression, Literal } from '../logical/expression.js';
import type { Settings } from '../settings/settings.js';
import type { Ordering } from '../syntax/expression.js';
import type { DataType, Field } from '../types/data-type.js';
import type { Exact } from '../types/exact.js';
import type { Value } from '../types/value.js';
import type { Vector } from '../vector/vector.js';
import type { Library } from './library.js';

export type FunctionDeclaration =
  ScalarFunction | RewriteFunction | AggregateFunction | WindowDeclaration | GeneratorFunction;

/** A set of types that a parameter takes as they are. */
export type TypeClass =
  | 'any'
  | 'orderable'
  | 'numeric'
  | 'integral'
  | 'decimal'
  | 'anyTimestamp'
  | 'time'
  | 'yearMonthInterval'
  | 'dayTimeInterval'
  | 'array'
  | 'map'
  | 'struct';

/** Of a list, the argument keeps its type if any takes it, else is cast to the first that it can. */
export type ParameterType = DataType | TypeClass | readonly (DataType | TypeClass)[];

export interface Parameter {
  /** Spark's name for it, as named arguments use. */
  readonly name: string;
  /** For a lambda, the type of its result. */
  readonly type: ParameterType;
  /** May be left out. The body then gets fewer arguments. */
  readonly optional?: boolean;
  /** Stands in when it is left out, also in the column name: `round(x)` is `round(x, 0)`. */
  readonly default?: Literal;
  /** The last parameter only: one or more arguments, or any number if it is also optional. */
  readonly variadic?: boolean;
  /** Takes no implicit cast, except of an untyped NULL. */
  readonly strict?: boolean;
  /** Must be known before the query runs. */
  readonly constant?: boolean;
  /**
   * Makes the parameter a lambda, which the body receives as a function. From the arguments before
   * it and the number of parameters that the user wrote, gives the parameters that it must have.
   */
  readonly lambda?: (
    earlier: readonly Expression[],
    written: number,
    settings: Settings,
  ) => readonly Pick<Field, 'type' | 'nullable'>[];
}

/** What a declaration's hooks know about one call. */
export interface CallSite {
  /** The name that it was called by, in lower case. */
  readonly name: string;
  readonly arguments: readonly Expression[];
  readonly types: readonly DataType[];
  readonly settings: Settings;
  /** The value of an argument, or `undefined` when it is absent or not a constant. */
  constant(index: number): Value | undefined;
  readonly distinct: boolean;
  readonly ignoreNulls: boolean;
  /** The directions of WITHIN GROUP (ORDER BY …), whose keys are the last arguments. */
  readonly orderings: readonly Ordering[];
}

/** A call that is about to run. Its result type was fixed when it was resolved. */
export interface BoundCall extends CallSite {
  readonly type: DataType;
}

/** What a statement knows about the moment at which it runs. */
export interface StatementContext {
  readonly settings: Settings;
  /** Microseconds since the epoch; one value for the whole statement. */
  readonly now: Exact;
  readonly currentDatabase: string;
}

export interface RewriteContext extends StatementContext {
  /** Resolves a call of another built-in function, with its coercion. */
  readonly call: (name: string, ...operands: Expression[]) => Expression;
}

/** SQL, and its result as the shell prints it. Examples run as tests, with ANSI off, in UTC. */
export type Example = readonly [sql: string, result: string];

interface Declaration {
  /** In lower case. The first is the main name, and the rest are aliases. */
  readonly names: readonly string[];
  readonly parameters: readonly Parameter[];
  readonly doc: string;
  /** Each is an expression, or a whole query if it starts with SELECT. */
  readonly examples: readonly Example[];
  /** Only for other parts of the engine to call: SQL cannot name it. */
  readonly internal?: boolean;
  /** Loaded before any hook below runs. */
  readonly library?: Library;
  /** Whether a call may write `name => value`. Spark allows it for few functions. */
  readonly acceptsNamedArguments?: boolean;
  /**
   * Runs before the parameters' own coercion, for rules that span arguments, such as a common
   * type. Returns the arguments, cast as needed, or throws.
   */
  readonly coerce?: (call: CallSite) => readonly Expression[];
  /** The default column name, where it is not `name(a, b)`. */
  readonly display?: (texts: readonly string[], call: CallSite) => string;
}

interface Typed {
  /** A function here may also throw, to reject the call during analysis. */
  readonly returns: DataType | ((call: CallSite) => DataType);
  /** Whether the result can be NULL. Plans rely on it: claim `false` only where it is certain. */
  readonly nullable?: boolean | ((call: CallSite) => boolean);
}

/** Takes one value for each argument, as `value.ts` describes them, and changes none of them. */
export type Body<Result = Value> = (...values: never[]) => Result;

/** A body with shortcuts for generated loops. Each must agree with the body wherever it answers. */
export interface Implementation {
  readonly body: Body;
  /**
   * For a result that is an exact integer: the same function over arguments that are all numbers,
   * with no range check. The loop takes its result if the magnitude is at most `narrowLimit`
   * (so NaN declines), and otherwise turns to `body`. It must not give -0.
   */
  readonly narrow?: Body<number>;
  /** Defaults to the largest safe integer. */
  readonly narrowLimit?: number;
  /** Where only the first argument, a string, varies: the same function over its UTF-8 bytes. */
  readonly onBytes?: (bytes: Uint8Array, start: number, end: number) => Value;
  /** Where only the first argument, a 64-bit integer, varies: the same function over its halves. */
  readonly onWords?: (low: number, high: number) => Value;
}

/** A lambda over many items at once. `rows` gives the row of the call that each item belongs to. */
export type VectorLambda = (items: readonly Vector[], rows: () => Int32Array) => Vector | undefined;

/**
 * A function over whole columns, NULLs included: it takes a vector or a `VectorLambda` for each
 * argument. Where it gives `undefined` or fails, the body decides each row instead.
 */
export type VectorBody = Body<Vector | undefined>;

/** By default the result is nullable when an argument is: say so if the body can return NULL. */
export interface ScalarFunction extends Declaration, Typed {
  readonly kind: 'scalar';
  /** By default a NULL argument gives NULL, and the body never sees one. */
  readonly acceptsNulls?: boolean;
  readonly nondeterministic?: boolean;
  /** Evaluates the second of two arguments first, as Spark does with a divisor. */
  readonly evaluatesBackward?: boolean;
  /** Set if the body takes its first argument apart into many small objects, such as characters. */
  readonly takesTextApart?: boolean;
  /** Runs once for each run of a query, to choose and prepare the per-value body. */
  readonly bind: (call: BoundCall) => Body | Implementation;
  /** For a function that gains by working on the layout of its arguments: items, fields or bytes. */
  readonly bindVectors?: (call: BoundCall) => VectorBody | undefined;
}

/** A function that stands for other expressions. It keeps its own column name. */
export interface RewriteFunction extends Declaration {
  readonly kind: 'rewrite';
  /** Takes the column name of its result instead: `day + 1` is called `date_add(day, 1)`. */
  readonly namedAfterResult?: boolean;
  readonly rewrite: (call: CallSite, context: RewriteContext) => Expression;
}

/** The running state of one aggregate for all groups, which have dense ids. */
export interface Accumulator<State = unknown> {
  /** All that the methods remember, as plain data that can cross to another thread. */
  readonly state: State;
  /** Makes room for groups below `capacity`, which only grows. New groups start empty. */
  reserve(capacity: number): void;
  /** Adds one row's arguments to a group. */
  add(group: number, ...values: never[]): void;
  /** Adds a group of `source`, whose rows come after this group's. Leaves that group unchanged. */
  merge(group: number, source: State, sourceGroup: number): void;
  /** Leaves the state unchanged, and shares nothing with it that a later `add` would change. */
  result(group: number): Value;
  /** A shortcut for generated loops. Its arrays are valid until the next `reserve`. */
  tally?(): Tally;
  /** Another, for one string argument: false if adding the string of these bytes would do nothing. */
  mayNeed?(group: number, bytes: Uint8Array, start: number, end: number): boolean;
  /** Another, for one 64-bit argument: `add`, of the integer that has these halves. */
  addWords?(group: number, low: number, high: number): void;
}

/**
 * All that `add` does with a number, as long as the total stays within the safe integers: it adds
 * it to the group's total, and one to the group's count. V8 inlines only a few calls into one loop,
 * so loops do this much themselves.
 */
export interface Tally {
  readonly totals?: Float64Array;
  readonly counts?: Float64Array;
}

/** By default the result is nullable. The engine applies DISTINCT and FILTER. */
export interface AggregateFunction extends Declaration, Typed {
  readonly kind: 'aggregate';
  /** By default a row with a NULL argument is skipped. */
  readonly acceptsNulls?: boolean;
  readonly supportsIgnoreNulls?: boolean;
  /** The keys of WITHIN GROUP (ORDER BY …) are appended to the arguments before `coerce` runs. */
  readonly withinGroup?: 'required' | 'optional';
  readonly bind: (call: BoundCall) => Accumulator;
}

/** One sorted partition of a window. Rows count from zero, and ends are exclusive. */
export interface WindowPartition {
  readonly size: number;
  argument(index: number, row: number): Value;
  /** The rows that tie with `row` in the window's order. These four are only for the current row. */
  peerStart(row: number): number;
  peerEnd(row: number): number;
  frameStart(row: number): number;
  frameEnd(row: number): number;
}

/** A function that needs an ordered window. By default the result is nullable. */
export interface WindowDeclaration extends Declaration, Typed {
  readonly kind: 'window';
  /** Whether it reads the frame. The others take no frame clause but their own. */
  readonly usesFrame?: boolean;
  readonly supportsIgnoreNulls?: boolean;
  /** The innermost function is called for each row of the partition, in order. */
  readonly bind: (call: BoundCall) => (partition: WindowPartition) => (row: number) => Value;
}

/** A function that yields rows. Its body sees NULL arguments. */
export interface GeneratorFunction extends Declaration {
  readonly kind: 'generator';
  readonly columns: (call: CallSite) => readonly Field[];
  /** Whether a call that yields nothing gives one row of NULLs, as `explode_outer` does. */
  readonly outer?: boolean;
  /**
   * Set where its one argument is an array or a map, with a row for each item. It gives the columns
   * from those of the items, and from their positions; the engine then need not call the body.
   */
  readonly columnsOfItems?: (
    items: readonly Vector[],
    positions: () => Vector,
  ) => readonly Vector[];
  /** Whether the rows of an array are its elements and nothing else. */
  readonly yieldsElements?: boolean;
  readonly bind: (call: BoundCall) => Body<Iterable<readonly Value[]>>;
}

export function scalar(declaration: Omit<ScalarFunction, 'kind'>): ScalarFunction {
  return { kind: 'scalar', ...declaration };
}

export function rewrite(declaration: Omit<RewriteFunction, 'kind'>): RewriteFunction {
  return { kind: 'rewrite', ...declaration };
}

export function aggregate(declaration: Omit<AggregateFunction, 'kind'>): AggregateFunction {
  return { kind: 'aggregate', ...declaration };
}

export function windowFunction(declaration: Omit<WindowDeclaration, 'kind'>): WindowDeclaration {
  return { kind: 'window', ...declaration };
}

export function generator(declaration: Omit<GeneratorFunction, 'kind'>): GeneratorFunction {
  return { kind: 'generator', ...declaration };
}
