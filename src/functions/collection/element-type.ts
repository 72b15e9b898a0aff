/** Brings an array's elements and another argument to one type. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { foldName } from '../../settings/settings.js';
import {
  arrayType,
  containsType,
  type DataType,
  typeName,
  typeSql,
} from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';
import { tightestType, type Widening } from '../coercion/widen.js';
import type { CallSite } from '../declaration.js';
import { arrayTypeAt } from './array.js';

/**
 * The type in which a collection function takes both. Spark widens by the legacy rules in ANSI mode
 * too, so that INT and FLOAT give FLOAT, and it casts no struct.
 */
export function sharedType(
  a: DataType,
  b: DataType,
  { settings }: CallSite,
  widen: Widening = tightestType,
): DataType | undefined {
  const type = widen(a, b, { ...settings, ansi: false });
  const structs = [a, b].filter((side) => containsType(side, ({ kind }) => kind === 'struct'));
  const isKept = (side: DataType): boolean =>
    !!type && foldName(typeName(side), settings) === foldName(typeName(type), settings);
  return structs.every(isKept) ? type : undefined;
}

export function castElements(call: CallSite, index: number, element: DataType): Expression {
  const { containsNull } = arrayTypeAt(call, index);
  return castTo(call.arguments[index], arrayType(element, containsNull), call.settings);
}

/** For a call whose first argument is an array, and whose last is a value to put in or look for. */
export function castToElementType(call: CallSite, widen?: Widening): Expression[] {
  const { name, arguments: operands, types, settings } = call;
  const last = types.length - 1;
  const type = types[0].kind === 'array' && sharedType(types[0].element, types[last], call, widen);
  if (!type) {
    throw new SparkError(
      'DATATYPE_MISMATCH.ARRAY_FUNCTION_DIFF_TYPES',
      `\`${name}\` needs an array and a value of its elements' type, and was given ` +
        `${typeSql(types[0])} and ${typeSql(types[last])}.`,
    );
  }
  return operands
    .with(0, castElements(call, 0, type))
    .with(last, castTo(operands[last], type, settings));
}

export function refuseNullType({ name, types }: CallSite): void {
  if (!types.some(({ kind }) => kind === 'void')) return;
  const message = `\`${name}\` cannot take an untyped NULL. Cast it to a type.`;
  throw new SparkError('DATATYPE_MISMATCH.NULL_TYPE', message);
}
