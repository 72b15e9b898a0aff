/** The subplans that a query resolves once. They become shares at the top of its plan. */
import type { Expression } from '../../logical/expression.js';
import { someNode } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, transformPlanDeep } from '../../logical/plan-tree.js';
import type { BoundRelation } from '../../syntax/frame.js';
import { type Context, outerReadCount } from '../context.js';
import { withoutRowLimit } from '../relations/recursion.js';
import type { Resolved } from '../resolved.js';
import { lacksSeed } from '../seeds.js';
import { SharedRows } from './shared-rows.js';
import type { Sharing } from './graph.js';

export class SharedSubplans {
  readonly #chosen: ReadonlyMap<BoundRelation, Sharing>;
  /** Each after those that it reads. */
  readonly #all: { readonly rows: SharedRows; readonly isKept: boolean }[] = [];
  /** What the next use of a tree can read. */
  readonly #ready = new Map<BoundRelation, SharedRows>();
  /** The ids of those whose rows differ each time they are computed. Each serves one use. */
  readonly #volatile = new Set<number>();

  constructor(
    chosen: ReadonlyMap<BoundRelation, Sharing>,
    private readonly resolve: (tree: BoundRelation, context: Context) => Resolved,
  ) {
    this.#chosen = chosen;
  }

  has(tree: BoundRelation): boolean {
    return this.#chosen.has(tree);
  }

  /** Resolves the subplans from the bottom up, so that no chain of them is too long for the stack. */
  prepare(context: Context): void {
    for (const [tree, { standsAlone }] of this.#chosen) {
      if (standsAlone) context.frames.setAside(() => this.#define(tree, context));
    }
  }

  /** The rows of a subplan, for one more use. */
  read(tree: BoundRelation, context: Context): Resolved {
    const rows = this.#ready.get(tree) ?? this.#define(tree, context);
    if (!(rows instanceof SharedRows)) return rows;
    if (this.#volatile.has(rows.id)) this.#ready.delete(tree);
    return rows.read(context.frames);
  }

  /** The plan inside its shares. The later are finished first, since they may widen the earlier. */
  around(plan: LogicalPlan): LogicalPlan {
    return this.#all.reduceRight<LogicalPlan>(
      (input, { rows, isKept }) => ({
        kind: 'share',
        id: rows.id,
        definition: rows.finish(),
        input,
        isKept,
      }),
      plan,
    );
  }

  /** Rows that depend on an outer row, or end only under their reader's LIMIT, are that use's own. */
  #define(tree: BoundRelation, context: Context): SharedRows | Resolved {
    const outerReads = outerReadCount(context);
    const [resolved, usesOf] = context.frames.setAside(() => this.resolve(tree, context));
    const { plan } = resolved;
    if (outerReadCount(context) > outerReads || withoutRowLimit(plan) !== plan) {
      context.frames.include(usesOf);
      return resolved;
    }
    const rows = new SharedRows(resolved, usesOf);
    if (this.#isVolatile(plan)) this.#volatile.add(rows.id);
    this.#all.push({ rows, isKept: this.#chosen.get(tree)?.isCut ?? false });
    this.#ready.set(tree, rows);
    return rows;
  }

  #isVolatile(plan: LogicalPlan): boolean {
    let found = false;
    transformPlanDeep(plan, (node) => {
      found ||=
        node.kind === 'reference'
          ? this.#volatile.has(node.id)
          : expressionsOf(node).some((expression) => someNode(expression, drawsAnew));
      return node;
    });
    return found;
  }
}

/** A DataFrame's `rand()` has a seed, and gives each use the same values. A SQL view's has none. */
function drawsAnew(node: Expression): boolean {
  if (node.kind === 'userCall') return !node.user.deterministic;
  return node.kind === 'call' && !node.deterministic && lacksSeed(node.name, node.arguments.length);
}
