/** Constructors of resolved expressions. They coerce nothing: the arguments' types already agree. */
import { newId } from '../syntax/ids.js';
import { BOOLEAN, type DataType, type StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { Column, ComparisonOperator, Expression, Literal } from './expression.js';
import type { Definition } from './logical.js';

const NO_ARGUMENTS: readonly Expression[] = [];

export function newColumn(name: string, type: DataType, nullable: boolean): Column {
  return { kind: 'column', id: newId(), name, type, nullable, arguments: NO_ARGUMENTS };
}

/** A column like `column`, for another node to define. */
export function copyOf(column: Column): Column {
  return { ...column, id: newId(), label: undefined };
}

/** A new column that holds `expression`. */
export function define<Computed extends Expression>(
  name: string,
  expression: Computed,
): Definition<Computed> {
  return { column: newColumn(name, expression.type, expression.nullable), expression };
}

export function passThrough(column: Column): Definition {
  return { column, expression: column };
}

export function literal(value: Value, type: DataType): Literal {
  return { kind: 'literal', value, type, nullable: value === null, arguments: NO_ARGUMENTS };
}

export const TRUE = literal(true, BOOLEAN);
export const FALSE = literal(false, BOOLEAN);

export function anyNullable(expressions: readonly Expression[]): boolean {
  return expressions.some((expression) => expression.nullable);
}

export function compare(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
): Expression {
  const nullable = operator !== '<=>' && (left.nullable || right.nullable);
  return { kind: 'comparison', operator, type: BOOLEAN, nullable, arguments: [left, right] };
}

export function and(operands: readonly Expression[]): Expression {
  return operands.length <= 1 ? (operands[0] ?? TRUE) : predicate('and', operands);
}

export function or(operands: readonly Expression[]): Expression {
  return operands.length <= 1 ? (operands[0] ?? FALSE) : predicate('or', operands);
}

export function not(operand: Expression): Expression {
  return predicate('not', [operand]);
}

export function inList(operand: Expression, list: readonly Expression[]): Expression {
  return predicate('in', [operand, ...list]);
}

function predicate(kind: 'and' | 'or' | 'not' | 'in', operands: readonly Expression[]): Expression {
  return { kind, type: BOOLEAN, nullable: anyNullable(operands), arguments: operands };
}

export function isNull(operand: Expression): Expression {
  return { kind: 'isNull', type: BOOLEAN, nullable: false, arguments: [operand] };
}

export function coalesce(operands: readonly Expression[], type = operands[0].type): Expression {
  const nullable = operands.every((operand) => operand.nullable);
  return { kind: 'coalesce', type, nullable, arguments: operands };
}

export function caseWhen(
  branches: readonly (readonly [condition: Expression, result: Expression])[],
  otherwise: Expression,
  type = otherwise.type,
): Expression {
  const nullable = otherwise.nullable || branches.some(([, result]) => result.nullable);
  return { kind: 'case', type, nullable, arguments: [...branches.flat(), otherwise] };
}

export function nullOnError(operand: Expression): Expression {
  return { kind: 'try', type: operand.type, nullable: true, arguments: [operand] };
}

export function fieldOf(struct: Expression, index: number): Expression {
  const { type, nullable } = (struct.type as StructType).fields[index];
  return { kind: 'field', index, type, nullable: nullable || struct.nullable, arguments: [struct] };
}
