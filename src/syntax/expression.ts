import type { Span } from '../errors/span.js';
import type { DataType, Metadata } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { FramePin, Pin, UpdateFieldTerm } from './frame.js';
import type { UserFunction } from './user-function.js';
import type { Relation } from './relation.js';

/** An expression as the parser and the DataFrame API build it, before names and types are known. */
export type Term =
  | LiteralTerm
  | TypedLiteralTerm
  | ParameterTerm
  | NameTerm
  | StarTerm
  | AliasTerm
  | CallTerm
  | CastTerm
  | CaseTerm
  | ExtractTerm
  | VariantPathTerm
  | UpdateFieldTerm
  | LambdaTerm
  | SubqueryTerm;

export interface Syntax {
  readonly span?: Span;
}

/** A dotted name, with quotes removed and case kept. */
export type QualifiedName = readonly string[];

export interface LiteralTerm extends Syntax {
  readonly kind: 'literal';
  readonly value: Value;
  readonly type: DataType;
}

/** `DATE '2024-01-01'`. The analyzer reads it, since its value depends on the zone and the day. */
export interface TypedLiteralTerm extends Syntax {
  readonly kind: 'typedLiteral';
  readonly typeName: 'date' | 'time' | 'timestamp' | 'timestamp_ltz' | 'timestamp_ntz';
  readonly text: string;
}

/** `:name`, or the `?` at a position counted from zero. */
export interface ParameterTerm extends Syntax {
  readonly kind: 'parameter';
  readonly key: string | number;
}

/** A column, a field of one, or a function such as `current_date` that needs no parentheses. */
export interface NameTerm extends Syntax {
  readonly kind: 'name';
  readonly parts: QualifiedName;
  readonly pin?: Pin;
}

export interface StarTerm extends Syntax {
  readonly kind: 'star';
  readonly qualifier: QualifiedName;
  /** For `df.col('*')`: the columns of that DataFrame. */
  readonly pin?: FramePin;
  /** A regular expression: the star stands only for the columns whose names match it. */
  readonly pattern?: string;
  readonly except?: readonly QualifiedName[];
  /** For `withColumn`: each takes the place of the columns of its name, or else follows the rest. */
  readonly replace?: readonly AliasTerm[];
}

/** Only a generator takes more than one name: `explode(m) AS (k, v)`. */
export interface AliasTerm extends Syntax {
  readonly kind: 'alias';
  readonly operand: Term;
  readonly names: readonly string[];
  /** Whether the names are in parentheses, which even for one name needs a generator. */
  readonly isList?: boolean;
  readonly metadata?: Metadata;
  /** Inside another term, where it only shows in the name of the column: `sum(n AS z)`. */
  readonly inner?: boolean;
  /** Not written by the user, and so of no effect inside another term. */
  readonly implied?: boolean;
}

/**
 * A function call. Operators and special syntax are calls too, under the names of Spark's
 * functions: `a + b` calls `+`, `-a` calls `unary_minus`, `a || b` calls `concat`, `(a, b)` calls
 * `struct`, `a != b` calls `not` of `=`, and `a IS NULL`, `a IN (…)`, `a BETWEEN b AND c` and
 * `a LIKE b` call `isnull`, `in`, `between` and `like`. A chain of ANDs or of ORs is one call.
 */
export interface CallTerm extends Syntax {
  readonly kind: 'call';
  readonly name: QualifiedName;
  readonly arguments: readonly Term[];
  /** The `name => value` arguments, which follow the others. */
  readonly namedArguments?: readonly NamedArgument[];
  /** Written as an operator or as special syntax, and so never a user's function. */
  readonly operator?: boolean;
  /** A JavaScript function that is called directly, with no need of a registered name. */
  readonly user?: UserFunction;
  readonly distinct?: boolean;
  readonly ignoreNulls?: boolean;
  readonly filter?: Term;
  readonly withinGroup?: readonly SortTerm[];
  readonly over?: WindowSpecification;
  /** The seed that was drawn for a call such as `rand()`, which was written with none. */
  readonly seed?: number;
}

export interface NamedArgument {
  readonly name: string;
  readonly value: Term;
}

export interface CastTerm extends Syntax {
  readonly kind: 'cast';
  readonly operand: Term;
  readonly type: DataType;
  readonly isTry: boolean;
}

/** `CASE x WHEN 1 …` arrives as `CASE WHEN x = 1 …`. */
export interface CaseTerm extends Syntax {
  readonly kind: 'case';
  readonly branches: readonly { readonly condition: Term; readonly result: Term }[];
  readonly otherwise?: Term;
}

/** `operand[key]`, and `operand.key` with the key as a string literal. */
export interface ExtractTerm extends Syntax {
  readonly kind: 'extract';
  readonly operand: Term;
  readonly key: Term;
}

/** `operand:a.b[0]`. */
export interface VariantPathTerm extends Syntax {
  readonly kind: 'variantPath';
  readonly operand: Term;
  /** As `variant_get` takes it: `$.a.b[0]`. */
  readonly path: string;
  /** The last field of the path, which names the column. */
  readonly field?: string;
}

export interface LambdaTerm extends Syntax {
  readonly kind: 'lambda';
  readonly parameters: readonly string[];
  readonly body: Term;
}

export interface SubqueryTerm extends Syntax {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly query: Relation;
  /** For `in`, the tested values: two for `(a, b) IN (…)`. */
  readonly operands: readonly Term[];
}

export interface Ordering {
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

export interface SortTerm extends Syntax, Ordering {
  readonly term: Term;
}

/** A window written out, or the name of one in the WINDOW clause. */
export type WindowSpecification = WindowDefinition | ({ readonly name: string } & Syntax);

export interface WindowDefinition extends Syntax {
  readonly partitionBy: readonly Term[];
  readonly orderBy: readonly SortTerm[];
  readonly frame?: FrameSyntax;
}

export interface FrameSyntax {
  readonly unit: 'rows' | 'range';
  readonly start: FrameBoundSyntax;
  readonly end: FrameBoundSyntax;
}

export type FrameBoundSyntax =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Term };
