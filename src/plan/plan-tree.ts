/** Walks over logical plans. Only `transformPlanDeep` looks inside subqueries. */
import type { Column, Expression, SortKey } from './expression.js';
import { mapChildren, mapPreserving, transformExpression } from './expression-tree.js';
import type { Definition, FrameBound, Join, LogicalPlan, WindowFunction } from './logical.js';

const outputs = new WeakMap<LogicalPlan, readonly Column[]>();

/** The columns of a plan's rows, in order. */
export function outputOf(plan: LogicalPlan): readonly Column[] {
  let output = outputs.get(plan);
  if (!output) outputs.set(plan, (output = computeOutput(plan)));
  return output;
}

function computeOutput(plan: LogicalPlan): readonly Column[] {
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'expand':
    case 'mapBatches':
    case 'union':
    case 'recursion':
    case 'reference':
      return plan.columns;
    case 'range':
      return [plan.column];
    case 'filter':
    case 'sort':
    case 'limit':
    case 'share':
    case 'cached':
      return outputOf(plan.input);
    case 'project':
      return definedBy(plan.definitions);
    case 'aggregate':
      return definedBy([...plan.keys, ...plan.aggregates]);
    case 'window':
      return [...outputOf(plan.input), ...definedBy(plan.functions)];
    case 'generate':
      return [...outputOf(plan.input), ...plan.columns];
    case 'join':
      return joinOutput(plan);
    case 'setOperation':
      return outputOf(plan.left);
  }
}

function definedBy(definitions: readonly Definition[]): Column[] {
  return definitions.map(({ column }) => column);
}

function joinOutput({ type, left, right, mark }: Join): readonly Column[] {
  if (mark) return [...outputOf(left), mark.column];
  if (type === 'semi' || type === 'anti') return outputOf(left);
  const side = (plan: LogicalPlan, padded: boolean): readonly Column[] =>
    padded ? outputOf(plan).map((column) => ({ ...column, nullable: true })) : outputOf(plan);
  return [
    ...side(left, type === 'right' || type === 'full'),
    ...side(right, type === 'left' || type === 'full' || type === 'single'),
  ];
}

/** The node with some properties replaced, or the same node when they are the ones it has. */
function updated<Node extends object>(node: Node, changes: Partial<Node>): Node {
  const keys = Object.keys(changes) as (keyof Node)[];
  return keys.every((key) => changes[key] === node[key]) ? node : { ...node, ...changes };
}

/** The plan with each input changed, or the same node when none was. */
export function mapInputs(
  plan: LogicalPlan,
  change: (input: LogicalPlan) => LogicalPlan,
): LogicalPlan {
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'range':
    case 'reference':
      return plan;
    case 'join':
    case 'setOperation':
      return updated(plan, { left: change(plan.left), right: change(plan.right) });
    case 'union':
      return updated(plan, { inputs: mapPreserving(plan.inputs, (input) => change(input)) });
    case 'share':
      return updated(plan, { definition: change(plan.definition), input: change(plan.input) });
    case 'recursion':
      return updated(plan, { anchor: change(plan.anchor), step: change(plan.step) });
    default:
      return updated(plan, { input: change(plan.input) });
  }
}

export function inputsOf(plan: LogicalPlan): LogicalPlan[] {
  const inputs: LogicalPlan[] = [];
  mapInputs(plan, (input) => (inputs.push(input), input));
  return inputs;
}

/**
 * The node with each of its own expressions changed, or the same node when none was. Aggregate,
 * window and generator calls stay in place: `change` sees their arguments.
 */
export function mapExpressions(
  plan: LogicalPlan,
  change: (expression: Expression) => Expression,
): LogicalPlan {
  const list = (items: readonly Expression[]) => mapPreserving(items, (item) => change(item));
  const held = <Holder extends Definition | SortKey>(holders: readonly Holder[]) =>
    mapPreserving(holders, (holder) => {
      const expression = change(holder.expression);
      return expression === holder.expression ? holder : { ...holder, expression };
    });
  const bound = (edge: FrameBound): FrameBound =>
    edge.kind === 'value' ? updated(edge, { edge: change(edge.edge) }) : edge;
  const windowed = (item: WindowFunction): WindowFunction =>
    updated(item, {
      expression: mapChildren(item.expression, change),
      frame: updated(item.frame, { start: bound(item.frame.start), end: bound(item.frame.end) }),
    });

  switch (plan.kind) {
    case 'filter':
      return updated(plan, { condition: change(plan.condition) });
    case 'project':
      return updated(plan, { definitions: held(plan.definitions) });
    case 'expand':
      return updated(plan, { projections: mapPreserving(plan.projections, list) });
    case 'aggregate':
      return updated(plan, {
        keys: held(plan.keys),
        aggregates: mapPreserving(plan.aggregates, (item) =>
          updated(item, { expression: mapChildren(item.expression, change) }),
        ),
      });
    case 'window':
      return updated(plan, {
        partitionBy: list(plan.partitionBy),
        orderBy: held(plan.orderBy),
        functions: mapPreserving(plan.functions, windowed),
      });
    case 'generate':
      return updated(plan, { generator: mapChildren(plan.generator, change) });
    case 'mapBatches':
      return updated(plan, { arguments: list(plan.arguments), groupBy: list(plan.groupBy) });
    case 'join':
      return updated(plan, {
        condition: change(plan.condition),
        mark:
          plan.mark &&
          updated(plan.mark, {
            equalities: mapPreserving(plan.mark.equalities, (pair) =>
              updated(pair, { left: change(pair.left), right: change(pair.right) }),
            ),
          }),
      });
    case 'sort':
      return updated(plan, { keys: held(plan.keys) });
    default:
      return plan;
  }
}

/** The expressions that `mapExpressions` visits. */
export function expressionsOf(plan: LogicalPlan): Expression[] {
  const expressions: Expression[] = [];
  mapExpressions(plan, (expression) => (expressions.push(expression), expression));
  return expressions;
}

export type PlanRule = (node: LogicalPlan) => LogicalPlan;

/** Applies `rule` to every node, inputs first. */
export function transformPlan(plan: LogicalPlan, rule: PlanRule): LogicalPlan {
  return rule(mapInputs(plan, (input) => transformPlan(input, rule)));
}

/** Applies `rule` to every node, those of subqueries too, inputs and subqueries first. */
export function transformPlanDeep(plan: LogicalPlan, rule: PlanRule): LogicalPlan {
  const inSubquery = (node: Expression): Expression =>
    node.kind === 'subquery' ? updated(node, { plan: transformPlanDeep(node.plan, rule) }) : node;
  return transformPlan(plan, (node) =>
    rule(mapExpressions(node, (expression) => transformExpression(expression, inSubquery))),
  );
}
