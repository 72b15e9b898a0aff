/** Arrays as sets. Each function hashes the elements, so its time is linear in their number. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { checkGrowth } from '../../platform/heap.js';
import { valueKey } from '../../types/compare.js';
import {
  type ArrayType,
  arrayType,
  BOOLEAN,
  type DataType,
  typeSql,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { hasSignedZeros, withoutNegativeZeros } from '../aggregate/negative-zero.js';
import { type CallSite, scalar } from '../declaration.js';
import { ARRAY, arrayTypeAt, type Elements, mergedType, requireOrderable } from './array.js';
import { castElements, sharedType } from './element-type.js';

function castToOneElementType(call: CallSite): Expression[] {
  const [first, second] = call.types;
  const element =
    first.kind === 'array' &&
    second.kind === 'array' &&
    sharedType(first.element, second.element, call);
  if (!element) {
    throw new SparkError(
      'DATATYPE_MISMATCH.BINARY_ARRAY_DIFF_TYPES',
      `\`${call.name}\` needs two arrays of one element type, and was given ` +
        `${typeSql(first)} and ${typeSql(second)}.`,
    );
  }
  requireOrderable(call, element);
  return [castElements(call, 0, element), castElements(call, 1, element)];
}

const TWO_ARRAYS = {
  parameters: [
    { ...ARRAY, name: 'array1' },
    { ...ARRAY, name: 'array2' },
  ],
  coerce: castToOneElementType,
};

class ElementSet {
  private readonly keys = new Set<Value>();

  constructor(
    private readonly type: DataType,
    elements: Elements = [],
  ) {
    for (const element of elements) this.add(element);
  }

  has(element: Value): boolean {
    return this.keys.has(valueKey(element, this.type));
  }

  /** Whether the element is new. */
  add(element: Value): boolean {
    const { size } = this.keys;
    if (this.keys.add(valueKey(element, this.type)).size === size) return false;
    checkGrowth(size + 1, 'table');
    return true;
  }

  /** Whether the element was there. */
  remove(element: Value): boolean {
    return this.keys.delete(valueKey(element, this.type));
  }
}

/** Keeps the candidates that can be added to, or removed from, a set that starts as the `others`. */
function picker(
  call: CallSite,
  keeps: 'add' | 'remove',
): (candidates: Elements, others?: Elements) => Value {
  const type = arrayTypeAt(call, 0);
  const normalizes = hasSignedZeros(type);
  return (candidates, others) => {
    const set = new ElementSet(type.element, others);
    const picked = candidates.filter((element) => set[keeps](element));
    return normalizes ? withoutNegativeZeros(picked) : picked;
  };
}

const arrayDistinct = scalar({
  names: ['array_distinct'],
  parameters: [ARRAY],
  returns(call) {
    requireOrderable(call, call.types[0]);
    return call.types[0];
  },
  doc: 'The array without the elements that repeat an earlier one.',
  examples: [['array_distinct(array(2, NULL, 2, 1, NULL))', '[2,null,1]']],
  bind: (call) => picker(call, 'add'),
});

const arrayUnion = scalar({
  ...TWO_ARRAYS,
  names: ['array_union'],
  returns: (call) => mergedType(call.types, call),
  doc: 'The distinct elements that are in either array.',
  examples: [['array_union(array(1, 2, 2), array(3, 1))', '[1,2,3]']],
  bind(call) {
    const distinct = picker(call, 'add');
    return (first: Elements, second: Elements) => distinct(first.concat(second));
  },
});

const arrayIntersect = scalar({
  ...TWO_ARRAYS,
  names: ['array_intersect'],
  returns: (call) =>
    arrayType(
      (mergedType(call.types, call) as ArrayType).element,
      arrayTypeAt(call, 0).containsNull && arrayTypeAt(call, 1).containsNull,
    ),
  doc: 'The distinct elements of the first array that are also in the second.',
  examples: [['array_intersect(array(1, 2, 3, 1), array(3, 1))', '[1,3]']],
  bind: (call) => picker(call, 'remove'),
});

const arrayExcept = scalar({
  ...TWO_ARRAYS,
  names: ['array_except'],
  returns: ({ types }) => types[0],
  doc: 'The distinct elements of the first array that are not in the second.',
  examples: [['array_except(array(1, 2, 2), array(1))', '[2]']],
  bind: (call) => picker(call, 'add'),
});

const arraysOverlap = scalar({
  ...TWO_ARRAYS,
  names: ['arrays_overlap'],
  returns: BOOLEAN,
  nullable: (call) =>
    anyNullable(call.arguments) || [0, 1].some((at) => arrayTypeAt(call, at).containsNull),
  doc: 'Whether the arrays share an element. NULL if they do not, but a NULL in one might match.',
  examples: [
    ['arrays_overlap(array(1, 2), array(2, 3))', 'true'],
    ['arrays_overlap(array(1, NULL), array(2))', 'NULL'],
  ],
  bind(call) {
    const { element: type } = arrayTypeAt(call, 0);
    return (first: Elements, second: Elements) => {
      if (first.length === 0 || second.length === 0) return false;
      const set = new ElementSet(type, second);
      if (first.some((element) => element !== null && set.has(element))) return true;
      return set.has(null) || first.includes(null) ? null : false;
    };
  },
});

export const setFunctions = [arrayDistinct, arrayUnion, arrayIntersect, arrayExcept, arraysOverlap];
