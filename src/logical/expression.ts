import type { Span } from '../errors/span.js';
import type { Settings } from '../settings/settings.js';
import type { Ordering } from '../syntax/expression.js';
import type { DataType, Metadata } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { LogicalPlan } from './logical.js';
import type { UserAggregate, UserBody, UserScalar } from '../syntax/user-function.js';

/** A resolved expression: typed, with every implicit cast in place. */
export type Expression =
  | Literal
  | Column
  | Call
  | UserCall
  | Cast
  | Comparison
  | SpecialForm
  | FieldAccess
  | Lambda
  | Subquery
  | AggregateCall
  | WindowCall
  | GeneratorCall;

interface Node {
  readonly type: DataType;
  readonly nullable: boolean;
  readonly arguments: readonly Expression[];
  /** How Spark prints the expression in a column name, where its structure would not tell. */
  readonly label?: string;
  readonly span?: Span;
}

export interface Literal extends Node {
  readonly kind: 'literal';
  readonly value: Value;
}

/**
 * A column, both where a plan defines it and where an expression reads it. The id alone says which
 * column it is. Lambda parameters and the outer references of subqueries are columns too.
 */
export interface Column extends Node {
  readonly kind: 'column';
  readonly id: number;
  readonly name: string;
  readonly metadata?: Metadata;
  /** The n of a column that was declared CHAR(n). */
  readonly charLength?: number;
  /** Of a table's hidden `_metadata`, which a name reaches with no qualifier, and no star does. */
  readonly isMetadata?: boolean;
}

/** Calls name their function and hold no code: each run binds the declaration again. */
export interface BuiltInCall extends Node {
  readonly name: string;
  /** Those in force when the call was resolved; a view keeps the settings it was created under. */
  readonly settings: Settings;
}

export interface Call extends BuiltInCall {
  readonly kind: 'call';
  readonly deterministic: boolean;
}

/** A user's JavaScript function: the one node that holds code, and so stays on the main thread. */
export interface UserCall extends Node, UserBody {
  readonly kind: 'userCall';
  readonly name: string;
  readonly user: UserScalar;
}

/** What a cast does with a value that does not fit: wrap or give NULL, fail, or always give NULL. */
export type CastMode = 'legacy' | 'ansi' | 'try';

export interface Cast extends Node {
  readonly kind: 'cast';
  readonly mode: CastMode;
  /** Added by coercion, and so left out of column names. */
  readonly implicit: boolean;
  readonly settings: Settings;
}

export type ComparisonOperator = '=' | '<=>' | '<' | '<=' | '>' | '>=';

/** Compares two arguments of one type. `a != b` is `NOT (a = b)`. */
export interface Comparison extends Node {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
}

/**
 * The forms that the engine evaluates itself, because it must know their logic or because they
 * evaluate an argument only for the rows that reach it.
 *
 * - `and`, `or`, `coalesce`: any number of arguments.
 * - `not`, `isNull`: one.
 * - `in`: the tested value, then the list.
 * - `case`: a condition and a result for each branch, then the ELSE result.
 * - `try`: its argument, or NULL where evaluating it raises an error.
 */
export interface SpecialForm extends Node {
  readonly kind: 'and' | 'or' | 'coalesce' | 'not' | 'isNull' | 'in' | 'case' | 'try';
}

/** One field of its argument, a struct. */
export interface FieldAccess extends Node {
  readonly kind: 'field';
  readonly index: number;
}

/** An argument of a higher-order function. Its one argument is its body, whose type it has. */
export interface Lambda extends Node {
  readonly kind: 'lambda';
  readonly parameters: readonly Column[];
}

/**
 * A query inside an expression, until the optimizer turns it into a join. For `in`, the arguments
 * are the tested values, one for each of the plan's columns and of the same types.
 */
export interface Subquery extends Node {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly plan: LogicalPlan;
  /** Whether it is from the body of a SQL function. Such a one may read the keys of a grouping. */
  readonly isFromFunction?: boolean;
}

export interface SortKey extends Ordering {
  readonly expression: Expression;
}

/** In a finished plan, it stands only in an aggregate node or in a window node. */
export interface AggregateCall extends BuiltInCall {
  readonly kind: 'aggregate';
  readonly distinct: boolean;
  readonly ignoreNulls: boolean;
  readonly filter?: Expression;
  /** Set for a user's aggregate, which no registry knows. */
  readonly user?: UserAggregate;
  /** The directions of WITHIN GROUP (ORDER BY …), whose keys are the last arguments. */
  readonly orderings: readonly Ordering[];
}

/** A function that needs a window, such as `rank`. In a finished plan, only in a window node. */
export interface WindowCall extends BuiltInCall {
  readonly kind: 'window';
  readonly ignoreNulls: boolean;
}

/** Its type is a struct of the columns that it yields. In a finished plan, only in a generate node. */
export interface GeneratorCall extends BuiltInCall {
  readonly kind: 'generator';
}
