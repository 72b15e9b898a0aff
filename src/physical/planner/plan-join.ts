import { estimateRowCount } from '../../optimizer/estimate.js';
import { and } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { columnsIn, conjunctsOf, isDeterministic } from '../../logical/expression-tree.js';
import type { Join, JoinType, LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { representationOf } from '../../types/value.js';
import type { HashJoin, JoinKey, JoinRange, SideRows, Stage, Stream } from '../plan.js';
import type { PendingKeyFilter } from './key-filters.js';
import { type Needed, neededBy, neededPositions, prepare, streamOf, through } from './streams.js';

export type PlanInput = (
  input: LogicalPlan,
  needed: Needed,
  filters?: readonly PendingKeyFilter[],
) => Stream;

/** Below this the right side is always built, so that rows come out in the left side's order. */
const LEAST_ROWS_TO_SWAP = 1000;
/** Below this a probe side is too small to repay a key filter. */
const LEAST_ROWS_TO_FILTER = 1000;

const OUTPUTS: Record<JoinType, { pairs: boolean; left: SideRows; right: SideRows }> = {
  inner: { pairs: true, left: 'none', right: 'none' },
  left: { pairs: true, left: 'unmatched', right: 'none' },
  single: { pairs: true, left: 'unmatched', right: 'none' },
  right: { pairs: true, left: 'none', right: 'unmatched' },
  full: { pairs: true, left: 'unmatched', right: 'unmatched' },
  semi: { pairs: false, left: 'matched', right: 'none' },
  anti: { pairs: false, left: 'unmatched', right: 'none' },
  mark: { pairs: false, left: 'marked', right: 'none' },
};

interface Equality {
  readonly left: Expression;
  readonly right: Expression;
  readonly nullSafe?: boolean;
}

export function planJoin(node: Join, needed: Needed, planInput: PlanInput): Stream {
  const { equalities, residual } = splitCondition(node);
  const markEqualities = node.mark?.equalities ?? [];
  const [buildSide, probeSide] = buildsLeft(node)
    ? (['left', 'right'] as const)
    : (['right', 'left'] as const);
  const { pairs, [buildSide]: buildRows, [probeSide]: probeRows } = OUTPUTS[node.type];

  const planSide = (side: 'left' | 'right', filters?: readonly PendingKeyFilter[]) => {
    const keys = [...equalities, ...markEqualities].map((equality) => equality[side]);
    const kept = neededBy([residual], needed);
    return prepare(planInput(node[side], neededBy(keys, kept), filters), kept, keys);
  };
  const build = planSide(buildSide);
  const stage: Stage = { input: build.stream, sink: { kind: 'collect' } };

  const dropsUnmatched = probeRows === 'none' || probeRows === 'matched';
  const filters = equalities.flatMap(({ [probeSide]: column, [buildSide]: key, nullSafe }) =>
    dropsUnmatched &&
    !nullSafe &&
    column.kind === 'column' &&
    isInteger(column) &&
    hasManyRows(node[probeSide])
      ? [{ column, build: stage, buildKey: build.positionOf(key) }]
      : [],
  );
  const probe = planSide(probeSide, filters);

  const keyOf = (equality: Equality): JoinKey => ({
    probe: probe.positionOf(equality[probeSide]),
    build: build.positionOf(equality[buildSide]),
    nullSafe: equality.nullSafe ?? false,
  });
  const join: HashJoin = {
    build: stage,
    probeColumns: probe.stream.columns,
    keys: equalities.map(keyOf),
    ranges:
      equalities.length + markEqualities.length > 0
        ? []
        : rangesOf(residual, probe.stream.columns, build.stream.columns),
    residual,
    markKeys: markEqualities.map(keyOf),
    pairs,
    probeRows,
    buildRows,
    single: node.type === 'single',
    probeOutput: neededPositions(probe.stream.columns, needed),
    buildOutput: neededPositions(build.stream.columns, needed),
  };
  const columns = [
    ...join.probeOutput.map((position) => probe.stream.columns[position]),
    ...join.buildOutput.map((position) => build.stream.columns[position]),
    ...(node.mark ? [node.mark.column] : []),
  ];
  const probed = through(probe.stream, { kind: 'probe', join }, columns);
  if (buildRows === 'none') return probed;
  return {
    columns,
    pipelines: [...probed.pipelines, ...streamOf({ kind: 'buildRows', join }, columns).pipelines],
  };
}

function rangesOf(
  condition: Expression,
  probeColumns: readonly Column[],
  buildColumns: readonly Column[],
): JoinRange[] {
  return conjunctsOf(condition).flatMap((test) => {
    if (test.kind !== 'comparison' || ['=', '<=>'].includes(test.operator)) return [];
    if (!test.arguments.every(isInteger)) return [];
    const [lower, upper] = test.operator.startsWith('<')
      ? test.arguments
      : test.arguments.toReversed();
    const find = (columns: readonly Column[], side: Expression) =>
      columns.findIndex(({ id }) => side.kind === 'column' && side.id === id);
    return [
      { probe: find(probeColumns, lower), build: find(buildColumns, upper), buildIsAbove: true },
      { probe: find(probeColumns, upper), build: find(buildColumns, lower), buildIsAbove: false },
    ].filter(({ probe, build }) => probe >= 0 && build >= 0);
  });
}

function buildsLeft({ type, mark, left, right }: Join): boolean {
  // These two report on each left row as it passes.
  if (type === 'single' || (mark && mark.equalities.length > 0)) return false;
  const rightRows = estimateRowCount(right);
  return rightRows >= LEAST_ROWS_TO_SWAP && estimateRowCount(left) < rightRows;
}

function hasManyRows(plan: LogicalPlan): boolean {
  return estimateRowCount(plan) >= LEAST_ROWS_TO_FILTER;
}

function isInteger({ type }: Expression): boolean {
  return representationOf(type) === 'int32' || representationOf(type) === 'exact';
}

/** Separates the equalities between the two sides, which can be hashed, from the rest. */
function splitCondition({ left, right, condition }: Join): {
  equalities: Equality[];
  residual: Expression;
} {
  const [isLeft, isRight] = [left, right].map((side) => {
    const ids = new Set(outputOf(side).map(({ id }) => id));
    return (expression: Expression) => {
      const columns = columnsIn([expression]);
      return columns.length > 0 && columns.every(({ id }) => ids.has(id));
    };
  });
  const equalities: Equality[] = [];
  const rest: Expression[] = [];
  for (const test of conjunctsOf(condition)) {
    const hashable =
      test.kind === 'comparison' && ['=', '<=>'].includes(test.operator) && isDeterministic(test);
    const sides = hashable ? [test.arguments.find(isLeft), test.arguments.find(isRight)] : [];
    if (hashable && sides[0] && sides[1]) {
      equalities.push({ left: sides[0], right: sides[1], nullSafe: test.operator === '<=>' });
    } else {
      rest.push(test);
    }
  }
  return { equalities, residual: and(rest) };
}
