import { passThrough } from '../logical/build.js';
import type { Expression } from '../logical/expression.js';
import type { Definition, LogicalPlan } from '../logical/logical.js';
import { outputOf } from '../logical/plan-tree.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { Pending } from './context.js';
import { type NameMatch, Namespace } from './namespace.js';

/** A resolved relation. Its plan outputs the columns in `names`, in any order, and perhaps more. */
export interface Resolved {
  readonly plan: LogicalPlan;
  readonly names: Namespace;
  readonly beneath?: Beneath;
}

/** How a sort or a filter reaches what a select list left out: `SELECT a FROM t ORDER BY b`. */
export interface Beneath {
  readonly pending: Pending;
  /** Whether aggregates over the select's input can still be asked for. */
  readonly takesAggregates: boolean;
  find(parts: QualifiedName): NameMatch | undefined;
  /** Whether the column is down there, under any name. */
  reaches(identity: number): boolean;
  /** Throws unless the select could compute the expression beside its own columns. */
  check(expression: Expression): void;
  /** The plan made anew, with `extras` as further columns. */
  widen(extras: readonly Definition[]): LogicalPlan;
}

export function resolvedFrom(plan: LogicalPlan, qualifier?: QualifiedName): Resolved {
  return { plan, names: Namespace.of(outputOf(plan), qualifier) };
}

/** A reader's own columns, in which those that repeat one column of the table still do. */
export function namedLike(names: Namespace, plan: LogicalPlan): Resolved {
  const output = outputOf(plan);
  const origins = new Map<number, number>();
  const visible = names.visible.map(({ column, qualifier, origin = column.id }, index) => {
    if (!origins.has(origin)) origins.set(origin, output[index].id);
    return { column: output[index], qualifier, origin: origins.get(origin) };
  });
  return { plan, names: new Namespace(visible) };
}

/** A plan that outputs just the visible columns, in order and under their present names. */
export function finishedPlan({ plan, names }: Resolved): LogicalPlan {
  const { columns } = names;
  const output = outputOf(plan);
  const isExact =
    output.length === columns.length &&
    columns.every(({ id, name, nullable }, index) => {
      const own = output[index];
      return id === own.id && name === own.name && (nullable || !own.nullable);
    });
  return isExact ? plan : { kind: 'project', input: plan, definitions: columns.map(passThrough) };
}

/** Puts a node that keeps its input's columns, such as a filter or a limit, on top. */
export function wrapped(input: Resolved, wrap: (plan: LogicalPlan) => LogicalPlan): Resolved {
  const { beneath } = input;
  return {
    plan: wrap(input.plan),
    names: input.names,
    beneath: beneath && { ...beneath, widen: (extras) => wrap(beneath.widen(extras)) },
  };
}

/** The plan with more columns after its own. */
export function extended(input: LogicalPlan, added: readonly Definition[]): LogicalPlan {
  if (added.length === 0) return input;
  return { kind: 'project', input, definitions: [...outputOf(input).map(passThrough), ...added] };
}

export function oneRow(): LogicalPlan {
  return { kind: 'values', columns: [], rows: [[]] };
}
