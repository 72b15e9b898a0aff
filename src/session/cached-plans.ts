import { passThrough } from '../logical/build.js';
import type { Column } from '../logical/expression.js';
import type { Cached, LogicalPlan } from '../logical/logical.js';
import { outputOf, transformPlanDeep } from '../logical/plan-tree.js';
import type { Table } from '../syntax/table.js';

/** Gives the rows of a cached node, which reads `sources`; or nothing, to compute it in place. */
export type CacheReader = (node: Cached, sources: readonly Table[]) => Promise<Table> | undefined;

/** The plan with scans in the place of its `cached` nodes. A cache hides those under it. */
export async function replaceCached(plan: LogicalPlan, read: CacheReader): Promise<LogicalPlan> {
  const outermost = nodesOf(plan).findLast((node) => node.kind === 'cached');
  if (!outermost) return plan;
  const { input } = outermost;
  const isInMemory = input.kind === 'scan' && input.table.storage.kind === 'memory';
  const sources = nodesOf(input).flatMap((node) => (node.kind === 'scan' ? [node.table] : []));
  const table = isInMemory ? undefined : await read(outermost, sources);
  const replacement = table ? scanOf(table, outputOf(input)) : input;
  return replaceCached(
    transformPlanDeep(plan, (node) => (node === outermost ? replacement : node)),
    read,
  );
}

/** Each node comes after those under it. */
function nodesOf(plan: LogicalPlan): LogicalPlan[] {
  const nodes: LogicalPlan[] = [];
  transformPlanDeep(plan, (node) => (nodes.push(node), node));
  return nodes;
}

/** A scan defines each column once, so one that the output repeats needs a projection. */
function scanOf(table: Table, output: readonly Column[]): LogicalPlan {
  const ordinals = [...new Map(output.map(({ id }, ordinal) => [id, ordinal])).values()];
  const columns = ordinals.map((ordinal) => output[ordinal]);
  const scan: LogicalPlan = { kind: 'scan', table, columns, ordinals };
  if (columns.length === output.length) return scan;
  return { kind: 'project', input: scan, definitions: output.map(passThrough) };
}
