import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { and, copyOf, define } from '../../logical/build.js';
import { conjunctsOf, mapChildren, someNode } from '../../logical/expression-tree.js';
import type { Column, Expression, UserCall } from '../../logical/expression.js';
import type { Join, LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, mapExpressions, outputOf, transformPlan } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import { withComputedColumn } from '../../vector/computed-column.js';
import { distinctOutputOf, outputIdsOf, readsOnly, substituteColumns } from '../columns.js';
import { extend, filter, projection, select } from '../compose.js';
import type { Rule } from '../rule.js';
import { hasAsyncCall } from './guard-async-calls.js';

type StreamCall = UserCall & Required<Pick<UserCall, 'onStream'>>;

/**
 * A function in another process is asynchronous, which no loop can be. Each call of one becomes a
 * step of its own, which adds the results as a column.
 */
export const isolateStreamCalls: Rule = {
  name: 'isolate stream calls',
  required: true,
  apply: (plan) => transformPlan(plan, isolate),
};

function isStreamCall(node: Expression): node is StreamCall {
  return node.kind === 'userCall' && node.onStream !== undefined;
}

function hasStreamCall(expression: Expression): boolean {
  return someNode(expression, isStreamCall);
}

function isolate(node: LogicalPlan): LogicalPlan {
  if (!expressionsOf(node).some(hasStreamCall)) return node;
  if (node.kind === 'join') return isolateInJoin(node);
  if (node.kind !== 'filter') return 'input' in node ? isolateIn(node) : node;
  // In `x IS NOT NULL AND f(x)`, the function sees only the rows that pass the other tests.
  const tests = conjunctsOf(node.condition);
  const others = tests.filter((test) => !hasStreamCall(test));
  return tests
    .filter(hasStreamCall)
    .reduce(
      (input, condition) => isolateIn({ kind: 'filter', input, condition }),
      filter(node.input, others),
    );
}

function isolateIn(node: Extract<LogicalPlan, { input: LogicalPlan }>): LogicalPlan {
  const source = new CallSource(node.input);
  const changed = mapExpressions(node, (expression) =>
    replaceCalls(expression, (call) => source.add(call)),
  );
  return select({ ...(changed as typeof node), input: source.plan }, outputOf(node));
}

/** A call that reads both sides can only filter the pairs of an inner join. */
function isolateInJoin(node: Join): LogicalPlan {
  const sides = [new CallSource(node.left), new CallSource(node.right)];
  const changed = mapExpressions(node, (expression) =>
    replaceCalls(
      expression,
      (call) => sides.find(({ plan }) => readsOnly(call, outputIdsOf(plan)))?.add(call) ?? call,
    ),
  ) as Join;
  const tests = conjunctsOf(changed.condition);
  const ofPairs = tests.filter(hasStreamCall);
  if (ofPairs.length > 0 && node.type !== 'inner') {
    if (ofPairs.some(hasAsyncCall))
      throw notImplemented('an async function of both sides of an outer join');
    const message = 'A Python function can read both sides only in the condition of an inner join.';
    throw new SparkError('UNSUPPORTED_FEATURE.PYTHON_UDF_IN_ON_CLAUSE', message);
  }
  const condition = and(tests.filter((test) => !hasStreamCall(test)));
  const joined: Join = { ...changed, left: sides[0].plan, right: sides[1].plan, condition };
  return select(ofPairs.length > 0 ? isolate(filter(joined, ofPairs)) : joined, outputOf(node));
}

function replaceCalls(
  expression: Expression,
  replace: (call: StreamCall) => Expression,
): Expression {
  if (expression.kind === 'lambda' && hasStreamCall(expression)) {
    if (hasAsyncCall(expression)) throw notImplemented('an async function inside a lambda');
    const message = 'A lambda cannot call a Python function.';
    throw new SparkError('UNSUPPORTED_FEATURE.LAMBDA_FUNCTION_WITH_PYTHON_UDF', message);
  }
  const visited = mapChildren(expression, (child) => replaceCalls(child, replace));
  return isStreamCall(visited) ? replace(visited) : visited;
}

/** A plan that gains a column for each call. */
class CallSource {
  constructor(public plan: LogicalPlan) {}

  add(call: StreamCall): Column {
    const kept = distinctOutputOf(this.plan);
    const operands = call.arguments.map((operand) => define('argument', operand));
    const { column: result } = define(call.name, call);
    const copies = kept.map(copyOf);
    // The nodes above know the columns by their ids, and the step gives them anew.
    const { plan: input, mapping } = renumber(extend(this.plan, operands));
    const given = [...kept, ...operands.map(({ column }) => column)];
    const mapped: LogicalPlan = {
      kind: 'mapBatches',
      name: call.name,
      input,
      arguments: given.map((column) => substituteColumns(column, mapping)),
      groupBy: [],
      columns: [...copies, result],
      apply: (batches, _, signal) =>
        withComputedColumn(batches, operands.length, (rows) => call.onStream(rows, signal)),
    };
    const restored = kept.map((column, at) => ({ column, expression: copies[at] }));
    this.plan = projection(mapped, [...restored, { column: result, expression: result }]);
    return result;
  }
}
