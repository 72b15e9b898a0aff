/** Functions that put a value into an array. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { claimHeap } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { sizeOfData } from '../../types/data-size.js';
import { arrayType, INT, isIntegral, withNullableParts } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { refuseUntypedNulls, requireType } from '../coercion/implicit.js';
import { type CallSite, type Parameter, scalar } from '../declaration.js';
import { checkValueSize } from '../size-limit.js';
import { ARRAY, type Elements } from './array.js';
import { castToElementType } from './element-type.js';

const ELEMENT: Parameter = { name: 'element', type: 'any' };

const INSERTION = {
  parameters: [ARRAY, ELEMENT],
  coerce(call: CallSite): readonly Expression[] {
    refuseUntypedNulls(call, [0]);
    requireType(call, 0, 'array');
    return castToElementType(call);
  },
  returns: ({ types }: CallSite) => withNullableParts(types[0]),
  nullable: (call: CallSite) => anyNullable(call.arguments.slice(0, -1)),
  acceptsNulls: true,
};

/** Where the position -1 inserts, counted from the end: under a legacy switch, one place early. */
function offsetOfLast({ settings }: CallSite): number {
  return setting(settings, 'spark.sql.legacy.negativeIndexInArrayInsert') ? -1 : 0;
}

const arrayAppend = scalar({
  ...INSERTION,
  names: ['array_append'],
  doc: 'The array with one more element, which may be NULL, at its end.',
  examples: [['array_append(array(1), NULL)', '[1,null]']],
  bind(call) {
    const end = offsetOfLast(call);
    return (elements: Elements | null, element: Value) =>
      elements && inserted(elements, elements.length + end, element);
  },
});

const arrayPrepend = scalar({
  ...INSERTION,
  names: ['array_prepend'],
  doc: 'The array with one more element, which may be NULL, at its start.',
  examples: [['array_prepend(array(1), 0)', '[0,1]']],
  bind: () => (elements: Elements | null, element: Value) => elements && [element, ...elements],
});

function repeated(value: Value, count: number): Value[] {
  checkValueSize(count, 'elements');
  // The copies are one object here, but printing or storing the array spells out each of them.
  if (count > 0) claimHeap(count * sizeOfData(value));
  return new Array<Value>(Math.max(count, 0)).fill(value);
}

/** `offset` counts from 0. Before the start or after the end, NULLs fill the gap. */
function inserted(elements: Elements, offset: number, element: Value): Elements {
  if (offset < 0) return [element].concat(repeated(null, -offset), elements);
  if (offset <= elements.length) return elements.toSpliced(offset, 0, element);
  return elements.concat(repeated(null, offset - elements.length), [element]);
}

const arrayInsert = scalar({
  ...INSERTION,
  names: ['array_insert'],
  parameters: [ARRAY, { name: 'pos', type: INT }, ELEMENT],
  coerce(call) {
    const [, position] = call.types;
    refuseUntypedNulls(call, [1]);
    requireType(call, 1, INT, !isIntegral(position) || position.kind === 'bigint');
    return INSERTION.coerce(call);
  },
  doc: 'The array with an element put in at a position from 1, or from -1 at the end. NULLs fill any gap.',
  examples: [
    ['array_insert(array(1, 2), -1, 9)', '[1,2,9]'],
    ['array_insert(array(1), 3, 9)', '[1,null,9]'],
  ],
  bind(call) {
    const end = offsetOfLast(call) + 1;
    return (elements: Elements | null, position: number | null, element: Value) => {
      if (elements === null || position === null) return null;
      if (position === 0) {
        const message = '`array_insert` counts from 1, or from -1 at the end. There is no 0.';
        throw new SparkError('INVALID_INDEX_OF_ZERO', message);
      }
      const offset = position > 0 ? position - 1 : elements.length + end + position;
      return inserted(elements, offset, element);
    };
  },
});

const arrayRepeat = scalar({
  names: ['array_repeat'],
  parameters: [ELEMENT, { name: 'count', type: INT, strict: true }],
  returns: ({ arguments: [element] }) => arrayType(element.type, element.nullable),
  nullable: ({ arguments: [, count] }) => count.nullable,
  acceptsNulls: true,
  doc: 'An array that holds the element so many times.',
  examples: [["array_repeat('a', 2)", '["a","a"]']],
  bind: () => (element: Value, count: number | null) =>
    count === null ? null : repeated(element, count),
});

export const insertionFunctions = [arrayAppend, arrayPrepend, arrayInsert, arrayRepeat];
