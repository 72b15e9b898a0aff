/** `a[0]`, `m['k']`, `s.field` and `arrayOfStructs.field`: one syntax, told apart by type. */
import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { fieldOf, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import { foldName, type Settings } from '../../settings/settings.js';
import { arrayType, INT, type StructType, typeSql } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { fieldVector } from '../../vector/list.js';
import { type RewriteContext, scalar } from '../declaration.js';
import { arrayTypeAt } from './array.js';
import { withItems } from './vectors.js';

export function resolveExtract(
  operand: Expression,
  key: Expression,
  context: RewriteContext,
): Expression {
  const { type } = operand;
  const name = key.kind === 'literal' && typeof key.value === 'string' ? key.value : undefined;
  const text = sqlText(operand);
  if (name !== undefined && type.kind === 'struct') {
    const field = fieldOf(operand, fieldIndex(type, name, context.settings));
    return { ...field, label: `${text}.${name}` };
  }
  if (name !== undefined && type.kind === 'array' && type.element.kind === 'struct') {
    const index = literal(fieldIndex(type.element, name, context.settings), INT);
    return { ...context.call('array_field', operand, index), label: `${text}.${name}` };
  }
  if (type.kind === 'array' || type.kind === 'map') {
    const element = context.call(type.kind === 'array' ? 'array_item' : 'map_value', operand, key);
    return { ...element, label: `${text}[${sqlText(key)}]` };
  }
  if (type.kind === 'struct') {
    const message = `A field of "${text}" must be named by a string, not by "${sqlText(key)}".`;
    throw new SparkError('INVALID_EXTRACT_FIELD_TYPE', message);
  }
  throw new SparkError(
    'INVALID_EXTRACT_BASE_FIELD_TYPE',
    `"${text}" is ${typeSql(type)}. Only a struct, an array or a map has parts to extract.`,
  );
}

function fieldIndex({ fields }: StructType, name: string, settings: Settings): number {
  const names = fields.map((field) => field.name);
  const isWanted = (other: string): boolean =>
    foldName(other, settings) === foldName(name, settings);
  const index = names.findIndex(isWanted);
  if (index < 0) {
    const message = `The struct has no field \`${name}\`.${didYouMean(name, names)}`;
    throw new SparkError('FIELD_NOT_FOUND', message);
  }
  if (index !== names.findLastIndex(isWanted)) {
    const message = `The struct has more than one field named \`${name}\`.`;
    throw new SparkError('AMBIGUOUS_REFERENCE_TO_FIELDS', message);
  }
  return index;
}

const arrayField = scalar({
  names: ['array_field'],
  internal: true,
  parameters: [
    { name: 'array', type: 'array' },
    { name: 'index', type: INT, constant: true },
  ],
  returns(call) {
    const { element, containsNull } = arrayTypeAt(call, 0);
    const field = (element as StructType).fields[Number(call.constant(1))];
    return arrayType(field.type, containsNull || field.nullable);
  },
  doc: '`array.field`: one field of each struct of an array.',
  examples: [["array(named_struct('a', 1), NULL).a", '[1,null]']],
  bind: () => (structs: readonly (readonly Value[] | null)[], index: number) =>
    structs.map((fields) => fields?.[index] ?? null),
  bindVectors: (call) =>
    withItems(call.type, ([structs]) => fieldVector(structs, Number(call.constant(1)))),
});

export const subscriptFunctions = [arrayField];
