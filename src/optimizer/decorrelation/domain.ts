/**
 * General decorrelation, after Neumann and Kemper's "Unnesting Arbitrary Queries". The domain is
 * the set of distinct values that the right side reads from the left. The right side is rewritten
 * to compute its rows for the whole domain at once, each tagged with the values that it is for, and
 * an ordinary join on the tags hands them back to the left rows.
 */
import { internalError } from '../../errors/spark-error.js';
import { and, coalesce, copyOf, define, passThrough } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { conjunctsOf } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type {
  Aggregate,
  Join,
  Limit,
  LogicalPlan,
  Recursion,
  Reference,
  Share,
} from '../../logical/logical.js';
import { mapExpressions, mapInputs, outputOf } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import type { Settings } from '../../settings/settings.js';
import { newId } from '../../syntax/ids.js';
import {
  type ColumnIds,
  distinctOutputOf,
  idsOf,
  pairUp,
  substituteColumns,
  substitutionOf,
} from '../columns.js';
import { distinct, extend, join, sameValues, select } from '../compose.js';
import { somePlanNode } from '../properties.js';
import { dependsOn } from './dependence.js';
import {
  expandWith,
  groupPerOuterRow,
  limitPerGroup,
  projectWith,
  splitOrder,
} from './per-group.js';

interface Tagged {
  readonly plan: LogicalPlan;
  /** The columns that hold the outer values, in the domain's order. */
  readonly tags: readonly Column[];
}

export function joinThroughDomain(node: Join, settings: Settings): LogicalPlan {
  // The left side is shared so that the domain and the join see the same rows.
  const id = newId();
  const columns = distinctOutputOf(node.left);
  const read = (wanted: readonly Column[]): Reference => ({
    kind: 'reference',
    id,
    columns: wanted,
    ordinals: wanted.map((column) => columns.indexOf(column)),
  });
  const free = idsOf(freeColumnsOf(node.right));
  const outer = columns.filter((column) => free.has(column.id));
  const { plan: right, tags } = new Domain(read(outer), settings).tag(node.right);
  const condition = and([...sameValues(outer, tags), ...conjunctsOf(node.condition)]);
  const definition = renumber(select(node.left, columns)).plan;
  return {
    kind: 'share',
    id,
    definition,
    input: { ...node, left: read(columns), right, condition },
  };
}

class Domain {
  readonly #outer: ColumnIds;
  /** The shares and recursions whose rows now end in tags, with the position of the first tag. */
  readonly #taggedSources = new Map<number, number>();

  constructor(
    private readonly source: Reference,
    private readonly settings: Settings,
  ) {
    this.#outer = idsOf(source.columns);
  }

  /** The result has the plan's columns and the tags, perhaps among others. */
  tag(node: LogicalPlan): Tagged {
    if (!this.#isDependent(node)) {
      const { plan, tags } = this.#values();
      return { plan: join('inner', plan, node), tags };
    }
    switch (node.kind) {
      case 'filter':
      case 'sort':
      case 'generate':
        return this.#overTaggedInput(node);
      case 'project': {
        const { plan, tags } = this.#overTaggedInput(node);
        return { plan: projectWith(plan, tags), tags };
      }
      case 'window': {
        const { plan, tags } = this.#overTaggedInput(node);
        return { plan: { ...plan, partitionBy: [...tags, ...plan.partitionBy] }, tags };
      }
      case 'expand': {
        const below = this.#overTaggedInput(node);
        const { plan, copies } = expandWith(below.plan, below.tags);
        return { plan, tags: copies };
      }
      case 'union': {
        const tags = this.#newTags();
        const inputs = node.inputs.map((input) => this.#tagAtEnd(input));
        return { plan: { ...node, inputs, columns: [...node.columns, ...tags] }, tags };
      }
      case 'aggregate':
        return this.#tagAggregate(node);
      case 'limit':
        return this.#tagLimit(node);
      case 'join':
        return this.#tagJoin(node);
      case 'share':
        return this.#tagShare(node);
      case 'recursion':
        return this.#tagRecursion(node);
      case 'reference':
        return this.#tagReference(node);
      default:
        throw internalError(`A ${node.kind} node cannot be decorrelated.`);
    }
  }

  #isDependent(plan: LogicalPlan): boolean {
    const isTagged = (node: LogicalPlan): boolean =>
      node.kind === 'reference' && this.#taggedSources.has(node.id);
    return (
      dependsOn(plan, this.#outer) || (this.#taggedSources.size > 0 && somePlanNode(plan, isTagged))
    );
  }

  #newTags(): Column[] {
    return this.source.columns.map(copyOf);
  }

  #values(): Tagged {
    const tags = this.#newTags();
    return { plan: distinct({ ...this.source, columns: tags }), tags };
  }

  /** Makes expressions read tags in place of outer columns. */
  #reading(tags: readonly Column[]): (expression: Expression) => Expression {
    const substitution = substitutionOf(pairUp(this.source.columns, tags));
    return (expression) => substituteColumns(expression, substitution);
  }

  #overTaggedInput<Node extends LogicalPlan & { input: LogicalPlan }>(
    node: Node,
  ): Tagged & { plan: Node } {
    const { plan: input, tags } = this.tag(node.input);
    const plan = mapExpressions(
      mapInputs(node, () => input),
      this.#reading(tags),
    ) as Node;
    return { plan, tags };
  }

  /** For a parent that reads columns by position. */
  #tagAtEnd(node: LogicalPlan): LogicalPlan {
    const { plan, tags } = this.tag(node);
    return select(plan, [...outputOf(node), ...tags]);
  }

  #tagAggregate(node: Aggregate): Tagged {
    const { plan, tags } = this.#overTaggedInput(node);
    const keys = [...plan.keys, ...tags.map(passThrough)];
    if (node.keys.length > 0) return { plan: { ...plan, keys }, tags };
    const { grouped, results } = groupPerOuterRow(plan, keys);
    const domain = this.#values();
    const joined = join('left', domain.plan, grouped, sameValues(domain.tags, tags));
    return { plan: extend(joined, results), tags: domain.tags };
  }

  #tagLimit(node: Limit): Tagged {
    const { rows, order } = splitOrder(node.input);
    const { plan: input, tags } = this.tag(rows);
    const read = this.#reading(tags);
    const keys = order.map((key) => ({ ...key, expression: read(key.expression) }));
    return { plan: limitPerGroup({ ...node, input }, tags, keys, this.settings), tags };
  }

  /** A side needs tags if it is dependent, or if its rows come out even without a match. */
  #tagJoin(node: Join): Tagged {
    const { type } = node;
    const tagsRight = type === 'right' || type === 'full' || this.#isDependent(node.right);
    const tagsLeft =
      (type !== 'inner' && type !== 'right') || !tagsRight || this.#isDependent(node.left);
    const left = tagsLeft ? this.tag(node.left) : { plan: node.left, tags: [] };
    const right = tagsRight ? this.tag(node.right) : { plan: node.right, tags: [] };
    const { tags } = type === 'right' || !tagsLeft ? right : left;
    const matching = tagsLeft && tagsRight ? sameValues(left.tags, right.tags) : [];
    const condition = and([...matching, ...conjunctsOf(node.condition)]);
    const plan = mapExpressions(
      { ...node, left: left.plan, right: right.plan, condition },
      this.#reading(tags),
    );
    if (type !== 'full') return { plan, tags };

    const either = tags.map((tag, at) =>
      define(
        tag.name,
        coalesce([tag, right.tags[at]].map((side) => ({ ...side, nullable: true }))),
      ),
    );
    return { plan: extend(plan, either), tags: either.map(({ column }) => column) };
  }

  #tagShare(node: Share): Tagged {
    let { definition } = node;
    if (this.#isDependent(definition)) {
      this.#taggedSources.set(node.id, outputOf(definition).length);
      definition = this.#tagAtEnd(definition);
    }
    const { plan: input, tags } = this.tag(node.input);
    return { plan: { ...node, definition, input }, tags };
  }

  #tagRecursion(node: Recursion): Tagged {
    this.#taggedSources.set(node.id, node.columns.length);
    const tags = this.#newTags();
    const [anchor, step] = [node.anchor, node.step].map((part) => this.#tagAtEnd(part));
    return { plan: { ...node, anchor, step, columns: [...node.columns, ...tags] }, tags };
  }

  #tagReference(node: Reference): Tagged {
    const tags = this.#newTags();
    const first = this.#taggedSources.get(node.id) ?? 0;
    const ordinals = [...node.ordinals, ...tags.map((_, at) => first + at)];
    return { plan: { ...node, columns: [...node.columns, ...tags], ordinals }, tags };
  }
}
