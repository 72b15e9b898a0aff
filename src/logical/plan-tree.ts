/** Walks over logical plans. Only `transformPlanDeep` looks inside subqueries. */
import type { Column, Expression, SortKey } from './expression.js';
import { hasSubquery, mapChildren, mapPreserving, transformExpression } from './expression-tree.js';
import type { Definition, FrameBound, Join, LogicalPlan, WindowFunction } from './logical.js';

const outputs = new WeakMap<LogicalPlan, readonly Column[]>();

/** The columns of a plan's rows, in order. */
export function outputOf(plan: LogicalPlan): readonly Column[] {
  if (plan.kind === 'scan' || plan.kind === 'values') return plan.columns;
  let output = outputs.get(plan);
  if (!output) outputs.set(plan, (output = computeOutput(plan)));
  return output;
}

function computeOutput(plan: Exclude<LogicalPlan, { kind: 'scan' | 'values' }>): readonly Column[] {
  switch (plan.kind) {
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
  for (const key in changes) if (changes[key] !== node[key]) return { ...node, ...changes };
  return node;
}

/** The plan with each input changed, or the same node when none was. `change` also gets `context`. */
export function mapInputs<Context = undefined>(
  plan: LogicalPlan,
  change: (input: LogicalPlan, context: Context) => LogicalPlan,
  context?: Context,
): LogicalPlan {
  const given = context as Context;
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'range':
    case 'reference':
      return plan;
    case 'join':
    case 'setOperation':
      return updated(plan, { left: change(plan.left, given), right: change(plan.right, given) });
    case 'union':
      return updated(plan, { inputs: mapPreserving(plan.inputs, change, given) });
    case 'share':
      return updated(plan, {
        definition: change(plan.definition, given),
        input: change(plan.input, given),
      });
    case 'recursion':
      return updated(plan, { anchor: change(plan.anchor, given), step: change(plan.step, given) });
    default: {
      const input = change(plan.input, given);
      return input === plan.input ? plan : { ...plan, input };
    }
  }
}

export function inputsOf(plan: LogicalPlan): LogicalPlan[] {
  const inputs: LogicalPlan[] = [];
  mapInputs(plan, noteIn<LogicalPlan>, inputs);
  return inputs;
}

function noteIn<Item>(item: Item, list: Item[]): Item {
  list.push(item);
  return item;
}

type Change = (expression: Expression) => Expression;

/**
 * The node with each of its own expressions changed, or the same node when none was. Aggregate,
 * window and generator calls stay in place: `change` sees their arguments.
 */
export function mapExpressions(plan: LogicalPlan, change: Change): LogicalPlan {
  switch (plan.kind) {
    case 'filter':
      return updated(plan, { condition: change(plan.condition) });
    case 'project':
      return updated(plan, { definitions: mapPreserving(plan.definitions, changeHeld, change) });
    case 'expand':
      return updated(plan, {
        projections: mapPreserving(plan.projections, (list) => mapPreserving(list, change)),
      });
    case 'aggregate':
      return updated(plan, {
        keys: mapPreserving(plan.keys, changeHeld, change),
        aggregates: mapPreserving(plan.aggregates, (item) =>
          updated(item, { expression: mapChildren(item.expression, change) }),
        ),
      });
    case 'window':
      return updated(plan, {
        partitionBy: mapPreserving(plan.partitionBy, change),
        orderBy: mapPreserving(plan.orderBy, changeHeld, change),
        functions: mapPreserving(plan.functions, changeWindowed, change),
      });
    case 'generate':
      return updated(plan, { generator: mapChildren(plan.generator, change) });
    case 'mapBatches':
      return updated(plan, {
        arguments: mapPreserving(plan.arguments, change),
        groupBy: mapPreserving(plan.groupBy, change),
      });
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
      return updated(plan, { keys: mapPreserving(plan.keys, changeHeld, change) });
    default:
      return plan;
  }
}

function changeHeld<Holder extends Definition | SortKey>(holder: Holder, change: Change): Holder {
  const expression = change(holder.expression);
  return expression === holder.expression ? holder : { ...holder, expression };
}

function changeWindowed(item: WindowFunction, change: Change): WindowFunction {
  const bound = (edge: FrameBound): FrameBound =>
    edge.kind === 'value' ? updated(edge, { edge: change(edge.edge) }) : edge;
  return updated(item, {
    expression: mapChildren(item.expression, change),
    frame: updated(item.frame, { start: bound(item.frame.start), end: bound(item.frame.end) }),
  });
}

/** The expressions that `mapExpressions` visits. */
export function expressionsOf(plan: LogicalPlan): Expression[] {
  const expressions: Expression[] = [];
  mapExpressions(plan, (expression) => noteIn(expression, expressions));
  return expressions;
}

export type PlanRule = (node: LogicalPlan) => LogicalPlan;

/** Applies `rule` to every node, inputs first. */
export function transformPlan(plan: LogicalPlan, rule: PlanRule): LogicalPlan {
  return rule(mapInputs(plan, transformPlan, rule));
}

/** Applies `rule` to every node, those of subqueries too, inputs and subqueries first. */
export function transformPlanDeep(plan: LogicalPlan, rule: PlanRule): LogicalPlan {
  const node = mapInputs(plan, transformPlanDeep, rule);
  if (!expressionsOf(node).some(hasSubquery)) return rule(node);
  const inSubquery = (part: Expression): Expression =>
    part.kind === 'subquery' ? updated(part, { plan: transformPlanDeep(part.plan, rule) }) : part;
  return rule(mapExpressions(node, (expression) => transformExpression(expression, inSubquery)));
}
