/** Walks over expressions. None of these looks inside the plan of a subquery. */
import { valueKey } from '../types/compare.js';
import { typeName } from '../types/data-type.js';
import type { Column, Expression, UserCall } from './expression.js';
import { isCollated, withCollation } from '../types/collation/names.js';

export function childrenOf(expression: Expression): readonly Expression[] {
  return expression.kind === 'aggregate' && expression.filter
    ? [...expression.arguments, expression.filter]
    : expression.arguments;
}

/**
 * Like `map`, but gives back the same array when no item changed. `change` also gets `context`,
 * which spares a walk a closure for each node.
 */
export function mapPreserving<Item, Context = undefined>(
  items: readonly Item[],
  change: (item: Item, context: Context) => Item,
  context?: Context,
): readonly Item[] {
  let changed: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = change(items[index], context as Context);
    if (item !== items[index]) (changed ??= items.slice())[index] = item;
  }
  return changed ?? items;
}

/** The expression with each child changed, or the same node when none was. */
export function mapChildren<Node extends Expression, Context = undefined>(
  expression: Node,
  change: (child: Expression, context: Context) => Expression,
  context?: Context,
): Node {
  const operands = mapPreserving(expression.arguments, change, context);
  const result =
    operands === expression.arguments ? expression : { ...expression, arguments: operands };
  if (expression.kind !== 'aggregate' || !expression.filter) return result;
  const filter = change(expression.filter, context as Context);
  return filter === expression.filter ? result : { ...result, filter };
}

/** Applies `rule` to every node, children first. */
export function transformExpression(
  expression: Expression,
  rule: (node: Expression) => Expression,
): Expression {
  return rule(mapChildren(expression, transformExpression, rule));
}

export function someNode(expression: Expression, test: (node: Expression) => boolean): boolean {
  if (test(expression)) return true;
  for (const child of childrenOf(expression)) if (someNode(child, test)) return true;
  return false;
}

/** The columns that the expressions read, each once, without the parameters of their lambdas. */
export function columnsIn(expressions: readonly Expression[]): Column[] {
  const found = new Map<number, Column>();
  for (const expression of expressions) findColumns(expression, found);
  return [...found.values()];
}

function findColumns(node: Expression, found: Map<number, Column>): void {
  if (node.kind === 'column') return void found.set(node.id, node);
  for (const child of childrenOf(node)) findColumns(child, found);
  if (node.kind === 'lambda') for (const { id } of node.parameters) found.delete(id);
}

/** Whether the same row always gives the same value. */
export function isDeterministic(expression: Expression): boolean {
  return !someNode(expression, isRandom);
}

function isRandom(node: Expression): boolean {
  if (node.kind === 'userCall') return !node.user.deterministic;
  return node.kind === 'call' && !node.deterministic;
}

export function hasSubquery(expression: Expression): boolean {
  return someNode(expression, isSubquery);
}

function isSubquery({ kind }: Expression): boolean {
  return kind === 'subquery';
}

export function isBatchCall(
  node: Expression,
): node is UserCall & Required<Pick<UserCall, 'onVectors'>> {
  return node.kind === 'userCall' && node.onVectors !== undefined;
}

const NEEDS_A_RUN = new Set(['userCall', 'subquery', 'aggregate', 'window', 'generator']);

/** Whether the expression has one value that is known without running the query. */
export function isConstant(expression: Expression): boolean {
  if (expression.kind === 'literal') return true;
  if (expression.kind === 'column' || expression.kind === 'lambda') return false;
  return (
    !someNode(expression, (node) => NEEDS_A_RUN.has(node.kind)) &&
    isDeterministic(expression) &&
    columnsIn([expression]).length === 0
  );
}

/** The operands of a tree of ANDs. TRUE has none. */
export function conjunctsOf(condition: Expression): Expression[] {
  if (condition.kind === 'literal' && condition.value === true) return [];
  return condition.kind === 'and' ? condition.arguments.flatMap(conjunctsOf) : [condition];
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, ++lastIdentity);
  return identities.get(object) ?? 0;
}

const fingerprints = new WeakMap<Expression, string>();

/** Text that is equal for two expressions when they are the same computation, however labelled. */
export function fingerprint(expression: Expression): string {
  return print(expression, undefined);
}

/** Inside a lambda, `parameters` names its parameters by their places. */
function print(node: Expression, outer: ReadonlyMap<number, string> | undefined): string {
  if (node.kind === 'column') return outer?.get(node.id) ?? `#${node.id}`;
  const known = outer ? undefined : fingerprints.get(node);
  if (known) return known;
  let parameters = outer;
  if (node.kind === 'lambda') {
    const first = outer?.size ?? 0;
    const own = node.parameters.map(({ id }, at) => [id, `$${first + at}`] as const);
    parameters = new Map([...(outer ?? []), ...own]);
  }
  let text = `${node.kind} ${detailOf(node)}(`;
  for (const child of childrenOf(node)) text += `${print(child, parameters)},`;
  text += ')';
  if (!outer) fingerprints.set(node, text);
  return text;
}

function detailOf(node: Expression): string {
  switch (node.kind) {
    case 'literal': {
      const type = isCollated(node.type) ? withCollation(node.type, undefined) : node.type;
      const key = Object.is(node.value, -0) ? '-0' : String(valueKey(node.value, type));
      return `${typeName(node.type)} ${node.value === null ? 'null' : JSON.stringify(key)}`;
    }
    case 'call':
    case 'generator':
      return `${node.name} ${typeName(node.type)} ${node.settings.ansi} ${node.settings.timeZone}`;
    case 'cast':
      return `${typeName(node.type)} ${node.mode} ${node.settings.timeZone}`;
    case 'aggregate':
      return JSON.stringify([
        node.user ? identityOf(node.user) : node.name,
        node.distinct,
        node.ignoreNulls,
        node.orderings,
        !node.filter,
      ]);
    case 'window':
      return `${node.name} ${node.ignoreNulls}`;
    case 'userCall':
      return String(identityOf(node.user));
    case 'subquery':
      return `${node.mode} ${identityOf(node.plan)}`;
    case 'comparison':
      return node.operator;
    case 'field':
      return String(node.index);
    default:
      return '';
  }
}
