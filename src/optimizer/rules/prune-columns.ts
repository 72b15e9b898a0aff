import type { Column } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import type { Definition, LogicalPlan, Share } from '../../logical/logical.js';
import { expressionsOf, mapInputs, outputOf } from '../../logical/plan-tree.js';
import { readsOf, replaceReferences } from '../../logical/shares.js';
import { type ColumnIds, distinctOutputOf, idsOf, isPassThrough, outputIdsOf } from '../columns.js';
import { ONE_ROW, select } from '../compose.js';
import { mayRaise, somePlanNode } from '../properties.js';
import type { Rule } from '../rule.js';

/** Removes the columns that nothing reads, and the operators that only computed them. */
export const pruneColumns: Rule = {
  name: 'prune columns',
  apply: (plan) => pruneTo(plan, outputOf(plan)),
};

function pruneTo(plan: LogicalPlan, columns: readonly Column[]): LogicalPlan {
  return select(prune(plan, idsOf(columns)), columns);
}

function isFallibleFilter(node: LogicalPlan): boolean {
  return node.kind === 'filter' && mayRaise(node.condition);
}

function pick<Item>(items: readonly Item[], positions: readonly number[]): Item[] {
  return positions.map((position) => items[position]);
}

/** The result has those of the plan's columns that are needed, perhaps among others. */
function prune(node: LogicalPlan, needed: ColumnIds): LogicalPlan {
  const isNeeded = ({ column }: Definition): boolean => needed.has(column.id);
  const kept =
    'columns' in node
      ? [...node.columns.keys()].filter((at) => needed.has(node.columns[at].id))
      : [];
  switch (node.kind) {
    case 'scan':
    case 'reference':
      return { ...node, columns: pick(node.columns, kept), ordinals: pick(node.ordinals, kept) };
    case 'values':
      if (kept.length === node.columns.length) return node;
      return {
        ...node,
        columns: pick(node.columns, kept),
        rows: node.rows.map((row) => pick(row, kept)),
      };
    case 'union': {
      const inputs = node.inputs.map((input) => pruneTo(input, pick(outputOf(input), kept)));
      return { ...node, inputs, columns: pick(node.columns, kept) };
    }
    case 'expand': {
      const projections = node.projections.map((row) => pick(row, kept));
      return pruneInputs({ ...node, projections, columns: pick(node.columns, kept) });
    }
    case 'project': {
      const definitions = node.definitions.filter(isNeeded);
      return definitions.every(isPassThrough)
        ? prune(node.input, needed)
        : pruneInputs({ ...node, definitions });
    }
    case 'aggregate': {
      const aggregates = node.aggregates.filter(isNeeded);
      const isIdle = aggregates.length + node.keys.length === 0;
      return isIdle && !somePlanNode(node, isFallibleFilter)
        ? ONE_ROW
        : pruneInputs({ ...node, aggregates });
    }
    case 'window': {
      const functions = node.functions.filter(isNeeded);
      return functions.length === 0
        ? prune(node.input, needed)
        : pruneInputs({ ...node, functions }, needed);
    }
    case 'join': {
      const addsColumnsOnly = node.type === 'single' || node.type === 'mark';
      const isIdle =
        addsColumnsOnly &&
        outputOf(node).every(({ id }) => !needed.has(id) || outputIdsOf(node.left).has(id));
      return isIdle ? prune(node.left, needed) : pruneInputs(node, needed);
    }
    case 'mapBatches':
      return pruneInputs(node);
    case 'share':
      return pruneShare(node, needed);
    case 'recursion':
    case 'setOperation':
      return mapInputs(node, (input) => pruneTo(input, outputOf(input)));
    default:
      return pruneInputs(node, needed);
  }
}

/** Operators that store or copy their input's rows, and so should get no column to spare. */
const COPIES_ROWS = new Set<LogicalPlan['kind']>(['join', 'sort', 'window', 'generate']);

function pruneInputs(node: LogicalPlan, passedOn: ColumnIds = new Set()): LogicalPlan {
  const read = idsOf(columnsIn(expressionsOf(node)));
  return mapInputs(node, (input) => {
    const columns = distinctOutputOf(input).filter(({ id }) => read.has(id) || passedOn.has(id));
    const pruned = prune(input, idsOf(columns));
    const hasSpare = outputOf(pruned).length > columns.length;
    return hasSpare && COPIES_ROWS.has(node.kind) ? select(pruned, columns) : pruned;
  });
}

function pruneShare(node: Share, needed: ColumnIds): LogicalPlan {
  const input = prune(node.input, needed);
  const ordinals = readsOf(input, node.id).map(({ reference }) => reference.ordinals);
  if (ordinals.length === 0) return input;
  const kept = [...new Set(ordinals.flat())].sort((a, b) => a - b);
  return {
    ...node,
    definition: pruneTo(node.definition, pick(outputOf(node.definition), kept)),
    input: replaceReferences(input, node.id, (reference) => ({
      ...reference,
      ordinals: reference.ordinals.map((ordinal) => kept.indexOf(ordinal)),
    })),
  };
}
