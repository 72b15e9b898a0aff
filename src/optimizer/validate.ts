import { internalError } from '../errors/spark-error.js';
import { describeExpression, describePlan } from '../logical/explain.js';
import type { Column, Expression } from '../logical/expression.js';
import { someNode } from '../logical/expression-tree.js';
import { freeColumnsOf } from '../logical/free-columns.js';
import type { LogicalPlan } from '../logical/logical.js';
import { expressionsOf, inputsOf, outputOf } from '../logical/plan-tree.js';
import { columnsDefinedBy } from '../logical/renumber.js';
import { containsType, sameType } from '../types/data-type.js';

/** The columns of each share and recursion that a reference may read. */
type Sources = ReadonlyMap<number, readonly Column[]>;

/** Throws if `plan`, which `step` made from `original`, breaks an invariant of logical plans. */
export function validatePlan(plan: LogicalPlan, original: LogicalPlan, step: string): void {
  const ids = (node: LogicalPlan): string =>
    outputOf(node)
      .map(({ id }) => id)
      .join();
  const faults = [
    ...(ids(plan) === ids(original) ? [] : ['the output columns changed']),
    ...freeColumnsOf(plan).map((column) => `no input has ${describeExpression(column)}`),
    ...faultsBelow(plan),
  ];
  if (faults.length > 0) {
    throw internalError(
      `The plan is invalid after "${step}": ${faults.join('; ')}.\n${describePlan(plan)}\n`,
    );
  }
}

function* faultsBelow(root: LogicalPlan): Generator<string> {
  const defined = new Set<number>();
  const nodes: [LogicalPlan, Sources][] = [[root, new Map()]];
  for (const [node, sources] of nodes) {
    yield* faultsOf(node, sources, defined);
    for (const input of inputsOf(node)) nodes.push([input, sourcesFor(input, node, sources)]);
  }
}

function* faultsOf(node: LogicalPlan, sources: Sources, defined: Set<number>): Generator<string> {
  for (const column of columnsDefinedBy(node)) {
    if (defined.has(column.id)) yield `${describeExpression(column)} is defined twice`;
    defined.add(column.id);
  }
  if (!hasMatchingTypes(node, sources))
    yield `the columns of a ${node.kind} do not match their source`;
  for (const expression of expressionsOf(node)) {
    if (someNode(expression, isMisplaced))
      yield `${describeExpression(expression)} cannot run in a ${node.kind}`;
  }
}

function sourcesFor(input: LogicalPlan, parent: LogicalPlan, sources: Sources): Sources {
  if (parent.kind === 'share' && input === parent.input) {
    return new Map(sources).set(parent.id, outputOf(parent.definition));
  }
  if (parent.kind === 'recursion' && input === parent.step) {
    return new Map(sources).set(parent.id, parent.columns);
  }
  return sources;
}

function isMisplaced({ kind }: Expression): boolean {
  return kind === 'aggregate' || kind === 'window' || kind === 'generator';
}

function hasMatchingTypes(node: LogicalPlan, sources: Sources): boolean {
  switch (node.kind) {
    case 'filter':
    case 'join':
      return node.condition.type.kind === 'boolean';
    case 'project':
      return agree(
        outputOf(node),
        node.definitions.map(({ expression }) => expression),
      );
    case 'expand':
      return node.projections.every((row) => agree(node.columns, row));
    case 'union':
    case 'recursion':
      return inputsOf(node).every((input) => agree(node.columns, outputOf(input)));
    case 'reference': {
      const source = sources.get(node.id);
      return (
        !!source &&
        agree(
          node.columns,
          node.ordinals.flatMap((ordinal) => source[ordinal] ?? []),
        )
      );
    }
    default:
      return true;
  }
}

/** Struct fields match by position, so their names may differ. */
function agree(columns: readonly Column[], values: readonly Expression[]): boolean {
  const matches = ({ type }: Column, at: number): boolean =>
    containsType(type, ({ kind }) => kind === 'struct')
      ? type.kind === values[at].type.kind
      : sameType(type, values[at].type);
  return columns.length === values.length && columns.every(matches);
}
