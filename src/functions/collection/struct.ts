import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { type Field, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Vector } from '../../vector/vector.js';
import { type CallSite, scalar } from '../declaration.js';
import { structOfVectors } from './vectors.js';

function fieldFor(operand: Expression, index: number): Field {
  const { type, nullable } = operand;
  const name = operand.kind === 'column' ? operand.name : `col${index + 1}`;
  return { name, type, nullable };
}

const struct = scalar({
  names: ['struct'],
  parameters: [{ name: 'col', type: 'any', variadic: true, optional: true }],
  returns: (call) => structType(call.arguments.map(fieldFor)),
  nullable: false,
  acceptsNulls: true,
  doc: 'A struct of the values. A field is named after its column or alias, or else `col1`, `col2`….',
  examples: [['SELECT struct(x, x + 1) FROM VALUES (1) t(x)', '{"x":1,"col2":2}']],
  bind:
    () =>
    (...values: Value[]) =>
      values,
  bindVectors:
    ({ type }) =>
    (...fields: Vector[]) =>
      structOfVectors(type, fields),
});

/** The number of pairs in the arguments of a function that takes names or keys and their values. */
export function pairCount({ name, arguments: operands }: CallSite): number {
  if (operands.length % 2 === 0) return operands.length / 2;
  const message = `\`${name}\` takes its arguments in pairs, and was given ${operands.length}.`;
  throw new SparkError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', message);
}

function namedField(call: CallSite, pair: number): Field {
  const name = call.types[2 * pair].kind === 'string' ? call.constant(2 * pair) : undefined;
  const { type, nullable } = call.arguments[2 * pair + 1];
  if (typeof name === 'string') return { name, type, nullable };
  const reason = name === null ? 'UNEXPECTED_NULL' : 'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING';
  throw new SparkError(
    `DATATYPE_MISMATCH.${reason}`,
    `Argument ${2 * pair + 1} of \`named_struct\` names a field, so it must be a constant string.`,
  );
}

function isValue(_: unknown, index: number): boolean {
  return index % 2 === 1;
}

const namedStruct = scalar({
  names: ['named_struct'],
  parameters: [{ name: 'nameOrValue', type: 'any', variadic: true, optional: true }],
  returns: (call) =>
    structType(Array.from({ length: pairCount(call) }, (_, pair) => namedField(call, pair))),
  nullable: false,
  acceptsNulls: true,
  doc: 'A struct from the name and the value of each field in turn.',
  examples: [["named_struct('id', 7, 'tag', NULL)", '{"id":7,"tag":null}']],
  bind:
    () =>
    (...values: Value[]) =>
      values.filter(isValue),
  bindVectors:
    ({ type }) =>
    (...operands: Vector[]) =>
      structOfVectors(type, operands.filter(isValue)),
});

export const structFunctions = [struct, namedStruct];
