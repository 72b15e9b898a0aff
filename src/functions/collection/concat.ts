import type { Expression } from '../../logical/expression.js';
import { joinWithinHeap } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { concatenateBytes } from '../../types/bytes.js';
import { STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { castToCommonType, noCommonType } from '../coercion/common-type.js';
import { requireType } from '../coercion/implicit.js';
import { type CallSite, scalar } from '../declaration.js';
import { checkValueSize } from '../size-limit.js';
import { concatVectors } from '../string/vectors.js';
import { type Elements, mergedType } from './array.js';

export function concatenateArrays(arrays: readonly Elements[]): Elements {
  checkValueSize(
    arrays.reduce((total, { length }) => total + length, 0),
    'elements',
  );
  const all: Value[] = [];
  for (const elements of arrays) for (const element of elements) all.push(element);
  return all;
}

/** Arrays go only with arrays. Binary stays binary if all is. Everything else becomes a string. */
function castParts(call: CallSite): readonly Expression[] {
  const { types, settings } = call;
  if (types.some(({ kind }) => kind === 'array')) {
    if (types.every(({ kind }) => kind === 'array')) return castToCommonType(call);
    throw noCommonType('The arguments of concat', types);
  }
  const isBinary = types.every(({ kind }) => kind === 'binary');
  if (isBinary && !setting(settings, 'spark.sql.function.concatBinaryAsString')) {
    return call.arguments;
  }
  return types.map((_, index) => requireType(call, index, STRING));
}

const concat = scalar({
  names: ['concat'],
  parameters: [{ name: 'col', type: 'any', variadic: true, optional: true }],
  coerce: castParts,
  returns: (call) => (call.types.length === 0 ? STRING : mergedType(call.types, call)),
  doc: 'The strings, binaries or arrays, one after another. Also written `a || b`.',
  examples: [
    ["concat('row ', 7)", 'row 7'],
    ['concat(array(1), array(2, 3))', '[1,2,3]'],
  ],
  bind({ type }) {
    if (type.kind === 'array') return (...arrays: Elements[]) => concatenateArrays(arrays);
    return type.kind === 'binary'
      ? (...parts: Uint8Array[]) => concatenateBytes(parts)
      : (...parts: string[]) => joinWithinHeap(parts, '');
  },
  bindVectors: concatVectors,
});

export const concatFunctions = [concat];
