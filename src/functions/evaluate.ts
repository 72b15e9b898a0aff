/**
 * Evaluates expressions one row at a time, as a tree of closures over the declared bodies. It
 * folds constants, runs lambdas, and runs every query that is too small to repay generated code.
 */
import { internalError, SparkError } from '../errors/spark-error.js';
import type { Column, Expression, Lambda } from '../logical/expression.js';
import { isConstant } from '../logical/expression-tree.js';
import type { Value } from '../types/value.js';
import { bindStep, type Invocable } from './bind.js';

/** Gives an expression's value for the current row, which whoever supplied the columns knows. */
export type Evaluator = () => Value;
type ColumnEvaluators = (column: Column) => Evaluator;

export function evaluateConstant(expression: Expression): Value {
  return compileExpression(expression, ({ name }) => {
    throw internalError(`The column ${name} was taken for a constant.`);
  })();
}

/** The value of an expression, or `undefined` when it is not a constant. */
export function constantOf(expression: Expression): Value | undefined {
  return isConstant(expression) ? evaluateConstant(expression) : undefined;
}

export function compileExpression(expression: Expression, columns: ColumnEvaluators): Evaluator {
  const operands = () => expression.arguments.map((operand) => compileExpression(operand, columns));
  switch (expression.kind) {
    case 'literal':
      return () => expression.value;
    case 'column':
      return columns(expression);
    case 'and':
      return connective(operands(), false);
    case 'or':
      return connective(operands(), true);
    case 'coalesce':
      return firstPresent(operands());
    case 'case':
      return firstBranch(operands());
    case 'try':
      return orNull(operands()[0]);
    case 'lambda':
      return lambda(expression, columns);
    default:
      return step(expression, columns);
  }
}

/** AND and OR in three-valued logic. One `decisive` operand settles the result. */
function connective(operands: readonly Evaluator[], decisive: boolean): Evaluator {
  return () => {
    let result: Value = !decisive;
    for (const operand of operands) {
      const value = operand();
      if (value === decisive) return decisive;
      if (value === null) result = null;
    }
    return result;
  };
}

function firstPresent(operands: readonly Evaluator[]): Evaluator {
  return () => {
    for (const operand of operands) {
      const value = operand();
      if (value !== null) return value;
    }
    return null;
  };
}

function firstBranch(operands: readonly Evaluator[]): Evaluator {
  const last = operands.length - 1;
  return () => {
    for (let at = 0; at < last; at += 2) if (operands[at]() === true) return operands[at + 1]();
    return operands[last]();
  };
}

function orNull(operand: Evaluator): Evaluator {
  return () => {
    try {
      return operand();
    } catch (error) {
      if (error instanceof SparkError && !FAULTS_OF_OURS.has(error.condition)) return null;
      throw error;
    }
  };
}

const FAULTS_OF_OURS = new Set(['INTERNAL_ERROR', 'NOT_IMPLEMENTED']);

/** Evaluates to a function, which only the body of a higher-order function ever receives. */
function lambda({ parameters, arguments: [result] }: Lambda, columns: ColumnEvaluators): Evaluator {
  let current: readonly Value[] = [];
  const body = compileExpression(result, (column) => {
    const index = parameters.findIndex(({ id }) => id === column.id);
    return index < 0 ? columns(column) : () => current[index];
  });
  const apply = (...values: Value[]): Value => {
    current = values;
    return body();
  };
  return () => apply as unknown as Value;
}

function step(expression: Expression, columns: ColumnEvaluators): Evaluator {
  const { span } = expression;
  const locate = (error: unknown) => (error instanceof SparkError ? error.at(span) : error);
  let evaluate: Evaluator;
  try {
    const { body, operands, acceptsNulls, evaluatesBackward } = bindStep(expression, constantOf);
    const compiled = operands.map((operand) => compileExpression(operand, columns));
    const invoke = body as Invocable;
    evaluate = evaluatesBackward
      ? invocation((right, left) => invoke(left, right), compiled.toReversed(), acceptsNulls)
      : invocation(invoke, compiled, acceptsNulls);
  } catch (error) {
    throw locate(error);
  }
  if (!span) return evaluate;
  return () => {
    try {
      return evaluate();
    } catch (error) {
      throw locate(error);
    }
  };
}

/** As in Spark, the operands after a NULL one are not evaluated, and so cannot fail. */
function invocation(
  body: Invocable,
  operands: readonly Evaluator[],
  acceptsNulls: boolean,
): Evaluator {
  const [first, second] = operands;
  if (operands.length === 1) {
    return () => {
      const a = first();
      return a === null && !acceptsNulls ? null : body(a);
    };
  }
  if (operands.length === 2 && !acceptsNulls) {
    return () => {
      const a = first();
      const b = a === null ? null : second();
      return b === null ? null : body(a, b);
    };
  }
  return () => {
    const values: Value[] = [];
    for (const operand of operands) {
      const value = operand();
      if (value === null && !acceptsNulls) return null;
      values.push(value);
    }
    return body(...values);
  };
}
