/** What surrounds a relation or an expression while it is resolved. */
import type { Environment, ViewEntry } from '../catalog/environment.js';
import type {
  AggregateCall,
  Column,
  Expression,
  SortKey,
  WindowCall,
} from '../logical/expression.js';
import type { Frame } from '../logical/logical.js';
import type { QualifiedName, Term, WindowDefinition } from '../syntax/expression.js';
import type { Relation } from '../syntax/relation.js';
import type { Settings } from '../settings/settings.js';
import type { DataType } from '../types/data-type.js';
import type { Budget } from './budget.js';
import type { FrameUses } from './frames/uses.js';
import type { NameMatch, Namespace } from './namespace.js';
import type { Resolved } from './resolved.js';
import type { SharedSubplans } from './subplans/shared.js';
import type { Survey } from './survey.js';

export interface Context {
  readonly environment: Environment;
  readonly settings: Settings;
  readonly survey: Survey;
  readonly subplans: SharedSubplans;
  readonly budget: Budget;
  readonly frames: FrameUses;
  /** The views being expanded, outermost first. */
  readonly views: readonly ViewEntry[];
  /** The full names of the SQL functions being expanded. */
  readonly routines: readonly string[];
  /** By folded name, what gives each CTE's rows to one more reader. */
  readonly commonTables: ReadonlyMap<string, () => Resolved>;
  /** In the definition of a CTE, the CTEs that were in sight where it began. */
  readonly definedAmong?: Context['commonTables'];
  /** The WINDOW clause, by folded name. */
  readonly windows: ReadonlyMap<string, WindowDefinition>;
  readonly outer?: OuterQuery;
  /** Set in the repeated part of a recursive CTE, where nothing can be computed just once. */
  readonly repeated?: boolean;
  readonly resolveRelation: (relation: Relation, context: Context) => Resolved;
  resolveTerm(term: Term, scope: Scope): Expression;
}

/** The query around a subquery. As in Spark, a name reaches one level out and no further. */
export interface OuterQuery {
  readonly scope: Scope;
  /** The id of an outer column for each time that the subquery has named one so far. */
  readonly reads: number[];
}

export type Clause =
  | 'the select list'
  | 'WHERE'
  | 'GROUP BY'
  | 'HAVING'
  | 'QUALIFY'
  | 'ORDER BY'
  | 'a join'
  | 'a table function'
  | 'LATERAL VIEW'
  | 'a call of a function'
  | 'PIVOT'
  | 'UNPIVOT'
  | 'VALUES'
  | 'LIMIT';

/** The names that an expression can use, and the clause in which it stands. */
export interface Scope {
  readonly context: Context;
  readonly clause: Clause;
  /** What `*` expands to, and where suggestions come from. */
  readonly input: Namespace;
  /** Looks a column up by the clause's own order of precedence. */
  find(parts: QualifiedName, insideAggregate: boolean): NameMatch | undefined;
  /** Looks among the aliases earlier in the select list. */
  findLateralAlias?(parts: QualifiedName): NameMatch | undefined;
  readonly lambdaVariables?: ReadonlyMap<string, Column>;
  readonly insideAggregate?: boolean;
  readonly insideGenerator?: boolean;
  readonly pending: Pending;
}

/**
 * What a SELECT's expressions ask for and only its plan can compute. Until then each stands in its
 * expression as a column, whose id is its key here.
 */
export interface Pending {
  readonly hasGroupingSets: boolean;
  readonly windows: Map<number, PendingWindow>;
  readonly groupingCalls: Map<number, GroupingCall>;
  /** This query's aggregates that a subquery holds, or that are passed to a SQL function. */
  readonly outerAggregates: Map<number, AggregateCall>;
  /** By clause and text, so that a subquery can match its twin in GROUP BY. */
  readonly subqueries: Map<string, Expression>;
}

export interface PendingWindow {
  readonly column: Column;
  readonly call: AggregateCall | WindowCall;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly frame: Frame;
}

export interface GroupingCall {
  readonly name: 'grouping' | 'grouping_id';
  readonly operands: readonly Expression[];
  readonly type: DataType;
}

export function newPending(hasGroupingSets = false): Pending {
  return {
    hasGroupingSets,
    windows: new Map(),
    groupingCalls: new Map(),
    outerAggregates: new Map(),
    subqueries: new Map(),
  };
}

/** The scope of a clause that sees the columns of `input` and nothing else. */
export function scopeOver(
  input: Namespace,
  clause: Clause,
  context: Context,
  pending = newPending(),
): Scope {
  return { context, clause, input, pending, find: (parts) => input.find(parts, context.settings) };
}

export function resolveIn(term: Term, scope: Scope): Expression {
  return scope.context.resolveTerm(term, scope);
}

export function outerReadCount({ outer }: Context): number {
  return outer?.reads.length ?? 0;
}
