/** Functions that take a lambda. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../plan/expression.js';
import { arrayType, type Field, INT, typeSql } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { refuseUntypedNulls } from '../coercion/implicit.js';
import { scalar } from '../declaration.js';

/** An element of the first argument, and its index if the lambda asks for one. */
function elementAndIndex(
  [{ type }]: readonly Expression[],
  written: number,
): Pick<Field, 'type' | 'nullable'>[] {
  if (type.kind !== 'array') {
    const message = `A lambda over elements needs an array, and was given ${typeSql(type)}.`;
    throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
  }
  const element = { type: type.element, nullable: type.containsNull };
  return written === 2 ? [element, { type: INT, nullable: false }] : [element];
}

const transform = scalar({
  names: ['transform'],
  parameters: [
    { name: 'expr', type: 'array' },
    { name: 'func', type: 'any', lambda: elementAndIndex },
  ],
  coerce: (call) => refuseUntypedNulls(call, [0]),
  returns: ({ arguments: [, lambda] }) => arrayType(lambda.type, lambda.nullable),
  nullable: ({ arguments: [array] }) => array.nullable,
  doc: 'The result of the lambda for each element, and for its index from 0 if it takes two.',
  examples: [['transform(array(10, 20), (x, i) -> x + i)', '[10,21]']],
  bind: () => (elements: readonly Value[], lambda: (element: Value, index: number) => Value) =>
    elements.map((element, index) => lambda(element, index)),
});

export const higherOrderFunctions = [transform];
