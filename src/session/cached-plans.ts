import { passThrough } from '../logical/build.js';
import type { Column } from '../logical/expression.js';
import type { Cached, LogicalPlan, Share } from '../logical/logical.js';
import { outputOf, transformPlanDeep } from '../logical/plan-tree.js';
import type { Snapshot } from '../syntax/snapshot.js';

/** Gives the rows of a cached node, which reads `sources`; or nothing, to compute it in place. */
export type CacheReader = (
  node: Cached,
  sources: readonly Snapshot[],
) => Promise<Snapshot> | undefined;

/** The plan with scans in the place of its `cached` nodes. A cache hides those under it. */
export async function replaceCached(whole: LogicalPlan, read: CacheReader): Promise<LogicalPlan> {
  const { shares, body } = takenApart(whole);
  const plan = withShares(body, shares);
  const outermost = nodesOf(plan).findLast((node) => node.kind === 'cached');
  if (!outermost) return plan;
  const { input } = outermost;
  const isInMemory = input.kind === 'scan' && input.table.storage.kind === 'memory';
  const rows = withShares(input, shares);
  const sources = nodesOf(rows).flatMap((node) => (node.kind === 'scan' ? [node.table] : []));
  const table = isInMemory ? undefined : await read({ ...outermost, input: rows }, sources);
  const replacement = table ? scanOf(table, outputOf(input)) : input;
  return replaceCached(
    transformPlanDeep(plan, (node) => (node === outermost ? replacement : node)),
    read,
  );
}

/** The shares at the top of a plan, which hold the DataFrames and views that it uses twice. */
function takenApart(plan: LogicalPlan): { shares: Share[]; body: LogicalPlan } {
  const shares: Share[] = [];
  let body = plan;
  for (; body.kind === 'share'; body = body.input) shares.push(body);
  return { shares, body };
}

/** The plan inside those of the shares that it reads, directly or through others. */
function withShares(body: LogicalPlan, shares: readonly Share[]): LogicalPlan {
  const read = new Set<number>();
  const noteReads = (plan: LogicalPlan): void => {
    for (const node of nodesOf(plan)) if (node.kind === 'reference') read.add(node.id);
  };
  noteReads(body);
  return shares.reduceRight<LogicalPlan>((input, share) => {
    if (!read.has(share.id)) return input;
    noteReads(share.definition);
    return { ...share, input };
  }, body);
}

/** Each node comes after those under it. */
function nodesOf(plan: LogicalPlan): LogicalPlan[] {
  const nodes: LogicalPlan[] = [];
  transformPlanDeep(plan, (node) => (nodes.push(node), node));
  return nodes;
}

/** A scan defines each column once, so one that the output repeats needs a projection. */
function scanOf(table: Snapshot, output: readonly Column[]): LogicalPlan {
  const ordinals = [...new Map(output.map(({ id }, ordinal) => [id, ordinal])).values()];
  const columns = ordinals.map((ordinal) => output[ordinal]);
  const scan: LogicalPlan = { kind: 'scan', table, columns, ordinals };
  if (columns.length === output.length) return scan;
  return { kind: 'project', input: scan, definitions: output.map(passThrough) };
}
