/** Plans and expressions as text, for EXPLAIN. A column prints as `name#id`. */
import { typeSql } from '../types/data-type.js';
import type { AggregateCall, Expression, SortKey, Subquery } from './expression.js';
import { childrenOf, conjunctsOf } from './expression-tree.js';
import type { Definition, FrameBound, Join, LogicalPlan, Window } from './logical.js';
import { expressionsOf, inputsOf } from './plan-tree.js';
import type { Ordering } from '../syntax/expression.js';
import { describeLiteral, drawOutline, type Outline } from '../syntax/outline.js';

const SYMBOLS = new Map([
  ['add', '+'],
  ['subtract', '-'],
  ['multiply', '*'],
  ['divide', '/'],
  ['remainder', '%'],
]);

/** One line a node, with its subqueries and inputs indented below it. */
export function describePlan(plan: LogicalPlan): string {
  return drawOutline<LogicalPlan | Subquery>(plan, outlineOf);
}

function outlineOf(node: LogicalPlan | Subquery): Outline<LogicalPlan | Subquery> {
  if (node.kind === 'subquery') return { text: 'Subquery', children: [node.plan] };
  const subqueries = expressionsOf(node).flatMap(subqueriesIn);
  return { text: headline(node), children: [...subqueries, ...inputsOf(node)] };
}

function subqueriesIn(node: Expression): Subquery[] {
  const below = childrenOf(node).flatMap(subqueriesIn);
  return node.kind === 'subquery' ? [...below, node] : below;
}

function headline(plan: LogicalPlan): string {
  switch (plan.kind) {
    case 'scan':
      return `Scan ${plan.table.name} [${list(plan.columns)}]`;
    case 'values':
      return `Values [${list(plan.columns)}], ${plan.rows.length} ${plan.rows.length === 1 ? 'row' : 'rows'}`;
    case 'range':
      return `Range [${list([plan.column])}] from ${plan.start} to ${plan.end} by ${plan.step}`;
    case 'filter':
      return `Filter ${describeExpression(plan.condition)}`;
    case 'project':
      return `Project [${definitions(plan.definitions)}]`;
    case 'expand':
      return `Expand [${list(plan.columns)}] from ${plan.projections.map((row) => `[${list(row)}]`).join(', ')}`;
    case 'aggregate':
      return `Aggregate [${definitions(plan.aggregates)}] by [${definitions(plan.keys)}]`;
    case 'window':
      return windowHeadline(plan);
    case 'generate':
      return `Generate ${plan.outer ? 'outer ' : ''}${describeExpression(plan.generator)} AS [${list(plan.columns)}]`;
    case 'mapBatches':
      return `MapBatches ${plan.name}(${list(plan.arguments)}) by [${list(plan.groupBy)}] AS [${list(plan.columns)}]`;
    case 'join':
      return joinHeadline(plan);
    case 'union':
      return `Union [${list(plan.columns)}]`;
    case 'setOperation':
      return `${plan.operator === 'except' ? 'Except' : 'Intersect'}${plan.all ? ' all' : ''}`;
    case 'sort':
      return `Sort [${sortKeys(plan.keys)}]`;
    case 'limit':
      return `Limit ${plan.count === Infinity ? 'all' : plan.count}${plan.offset ? ` offset ${plan.offset}` : ''}`;
    case 'share':
      return `Share #${plan.id}`;
    case 'recursion':
      return `Recursion #${plan.id} [${list(plan.columns)}]`;
    case 'reference':
      return `Reference #${plan.id} [${list(plan.columns)}]`;
    case 'cached':
      return 'Cached';
  }
}

function joinHeadline({ type, lateral, condition, mark }: Join): string {
  const words = ['Join', type];
  if (lateral) words.push('lateral');
  if (mark) words.push(describeExpression(mark.column));
  if (mark?.equalities.length) {
    const { equalities } = mark;
    words.push(`for (${list(equalities.map(({ left }) => left))})`);
    words.push(`IN (${list(equalities.map(({ right }) => right))})`);
  }
  if (conjunctsOf(condition).length > 0) words.push('on', describeExpression(condition));
  return words.join(' ');
}

function windowHeadline({ functions, partitionBy, orderBy }: Window): string {
  const calls = functions.map((item) => {
    const { start, end } = item.frame;
    return `${definitions([item])} (${frameBound(start)} to ${frameBound(end)})`;
  });
  return `Window [${calls.join(', ')}] by [${list(partitionBy)}] order [${sortKeys(orderBy)}]`;
}

function frameBound(bound: FrameBound): string {
  if (bound.kind === 'rows') return `row ${bound.offset}`;
  return bound.kind === 'value' ? describeExpression(bound.edge) : bound.kind;
}

function list(expressions: readonly Expression[], separator = ', '): string {
  return expressions.map(describeExpression).join(separator);
}

function definitions(items: readonly Definition[]): string {
  const describe = ({ column, expression }: Definition): string =>
    expression.kind === 'column' && expression.id === column.id
      ? describeExpression(column)
      : `${describeExpression(expression)} AS ${describeExpression(column)}`;
  return items.map(describe).join(', ');
}

function sortKeys(keys: readonly SortKey[]): string {
  return keys.map((key) => describeExpression(key.expression) + direction(key)).join(', ');
}

function direction({ ascending, nullsFirst }: Ordering): string {
  const nulls = nullsFirst === ascending ? '' : nullsFirst ? ' NULLS FIRST' : ' NULLS LAST';
  return (ascending ? '' : ' DESC') + nulls;
}

/** The computation as it will run, with implicit casts shown and labels ignored. */
export function describeExpression(node: Expression): string {
  const operands = node.arguments;
  switch (node.kind) {
    case 'literal':
      return describeLiteral(node.value, node.type);
    case 'column':
      return `${node.name}#${node.id}`;
    case 'cast':
      return `${node.mode === 'try' ? 'try_cast' : 'cast'}(${list(operands)} AS ${typeSql(node.type)})`;
    case 'comparison':
      return `(${list(operands, ` ${node.operator} `)})`;
    case 'and':
    case 'or':
      return `(${list(operands, ` ${node.kind.toUpperCase()} `)})`;
    case 'not':
      return `NOT ${list(operands)}`;
    case 'isNull':
      return `(${list(operands)} IS NULL)`;
    case 'in':
      return `(${describeExpression(operands[0])} IN (${list(operands.slice(1))}))`;
    case 'case':
      return `CASE ${operands.map((operand, at) => `${caseKeyword(at, operands.length)} ${describeExpression(operand)}`).join(' ')} END`;
    case 'coalesce':
    case 'try':
      return `${node.kind}(${list(operands)})`;
    case 'field': {
      const { type } = operands[0];
      return `${list(operands)}.${type.kind === 'struct' ? type.fields[node.index].name : node.index}`;
    }
    case 'lambda':
      return `(${list(node.parameters)}) -> ${list(operands)}`;
    case 'subquery':
      if (node.mode === 'in') return `((${list(operands)}) IN subquery)`;
      return node.mode === 'exists' ? 'EXISTS subquery' : 'subquery';
    case 'aggregate':
      return describeAggregate(node);
    case 'window':
      return `${node.name}(${list(operands)})${node.ignoreNulls ? ' IGNORE NULLS' : ''}`;
    case 'call':
    case 'userCall':
    case 'generator': {
      const symbol = (node.kind === 'call' && SYMBOLS.get(node.name)) || node.name;
      return operands.length === 2 && !/\w/.test(symbol)
        ? `(${list(operands, ` ${symbol} `)})`
        : `${node.name}(${list(operands)})`;
    }
  }
}

function caseKeyword(position: number, count: number): string {
  if (position === count - 1) return 'ELSE';
  return position % 2 === 0 ? 'WHEN' : 'THEN';
}

function describeAggregate(call: AggregateCall): string {
  const count = call.arguments.length - call.orderings.length;
  const keys = call.orderings.map((order, at) => ({
    ...order,
    expression: call.arguments[count + at],
  }));
  return [
    `${call.name}(${call.distinct ? 'DISTINCT ' : ''}${list(call.arguments.slice(0, count))})`,
    call.ignoreNulls ? ' IGNORE NULLS' : '',
    keys.length > 0 ? ` WITHIN GROUP (${sortKeys(keys)})` : '',
    call.filter ? ` FILTER ${describeExpression(call.filter)}` : '',
  ].join('');
}
