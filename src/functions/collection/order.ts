/** Functions that put an array's elements in another order. */
import { SparkError } from '../../errors/spark-error.js';
import { TRUE } from '../../logical/build.js';
import { isConstant } from '../../logical/expression-tree.js';
import { claimHeap } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { callText } from '../../syntax/name-text.js';
import { type Comparator, comparatorFor } from '../../types/compare.js';
import { BOOLEAN, STRING, typeSql } from '../../types/data-type.js';
import { type Exact, MAX_SAFE } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import { refuseUntypedNulls } from '../coercion/implicit.js';
import { type CallSite, scalar } from '../declaration.js';
import { MersenneTwister } from '../math/mersenne-twister.js';
import { charactersOf } from '../size-limit.js';
import { ARRAY, arrayTypeAt, type Elements, requireOrderable } from './array.js';
import { elementParameter, LAMBDA_VARIABLE as X } from './lambda-parameters.js';

/** A sort takes the result, a copy to work in, and half as much again to merge in. */
const SORT_BYTES_PER_ELEMENT = 20;

function sorted(elements: Elements, compare: Comparator): Elements {
  claimHeap(SORT_BYTES_PER_ELEMENT * elements.length);
  return elements.toSorted(compare);
}

const sortArray = scalar({
  names: ['sort_array'],
  parameters: [
    { name: 'array', type: 'array' },
    { name: 'ascendingOrder', type: BOOLEAN, strict: true, constant: true, default: TRUE },
  ],
  returns(call) {
    requireOrderable(call, call.types[0]);
    return call.types[0];
  },
  doc: 'The array in order. NULLs come first when ascending, and last when descending.',
  examples: [
    ['sort_array(array(2, NULL, 1))', '[null,1,2]'],
    ['sort_array(array(2, NULL, 1), false)', '[2,1,null]'],
  ],
  bind(call) {
    const compare = comparatorFor(arrayTypeAt(call, 0).element);
    return (elements: readonly Value[], ascending: boolean) =>
      sorted(elements, ascending ? compare : (a, b) => compare(b, a));
  },
});

/** The comparator that Spark writes into the column name of `array_sort(array)`. */
const DEFAULT_COMPARATOR =
  `lambdafunction((IF(((${X} IS NULL) AND (${X} IS NULL)), 0, (IF((${X} IS NULL), 1, ` +
  `(IF((${X} IS NULL), -1, (IF((${X} < ${X}), -1, (IF((${X} > ${X}), 1, 0)))))))))), ${X}, ${X})`;

function checkComparator(call: CallSite): void {
  const result = call.types.at(1);
  if (!result) requireOrderable(call, call.types[0]);
  else if (result.kind !== 'int') {
    const message = `The comparator of \`array_sort\` must give an INT, not ${typeSql(result)}.`;
    throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_RETURN_TYPE', message);
  }
}

const arraySort = scalar({
  names: ['array_sort'],
  parameters: [
    ARRAY,
    {
      name: 'func',
      type: 'any',
      optional: true,
      lambda: ([array]) => [elementParameter(array), elementParameter(array)],
    },
  ],
  coerce: (call) => refuseUntypedNulls(call, [0]),
  returns(call) {
    checkComparator(call);
    return call.types[0];
  },
  nullable: ({ arguments: [array] }) => array.nullable,
  display: ([array, comparator = DEFAULT_COMPARATOR]) =>
    callText('array_sort', [array, comparator]),
  doc: 'The array in ascending order with NULLs last, or by a lambda that is negative when its first parameter comes first.',
  examples: [
    ['array_sort(array(2, NULL, 1))', '[1,2,null]'],
    ['array_sort(array(1, 3, 2), (a, b) -> b - a)', '[3,2,1]'],
  ],
  bind(call) {
    if (call.arguments.length === 1) {
      const compare = comparatorFor(arrayTypeAt(call, 0).element);
      const nullsLast: Comparator = (a, b) =>
        a === null || b === null ? compare(b, a) : compare(a, b);
      return (elements: Elements) => sorted(elements, nullsLast);
    }
    const allowsNull = setting(
      call.settings,
      'spark.sql.legacy.allowNullComparisonResultInArraySort',
    );
    return (elements: Elements, compare: (a: Value, b: Value) => number | null) =>
      sorted(elements, (a, b) => {
        const order = compare(a, b);
        if (order !== null || allowsNull) return order ?? 0;
        const message = 'The comparator of `array_sort` gave NULL. It must always give a number.';
        throw new SparkError('COMPARATOR_RETURNS_NULL', message);
      });
  },
});

const reverse = scalar({
  names: ['reverse'],
  parameters: [{ name: 'expr', type: [STRING, 'array'] }],
  returns: ({ types }) => types[0],
  doc: 'The characters of a string, or the elements of an array, from last to first.',
  examples: [
    ["reverse('abc')", 'cba'],
    ['reverse(array(1, 2))', '[2,1]'],
  ],
  bind: ({ type }) =>
    type.kind === 'array'
      ? (elements: Elements) => elements.toReversed()
      : (text: string) => charactersOf(text).reverse().join(''),
});

const shuffle = scalar({
  names: ['shuffle'],
  parameters: [ARRAY, { name: 'seed', type: 'any', optional: true }],
  coerce({ arguments: operands }) {
    const seed = operands.at(1);
    if (!seed || (isConstant(seed) && ['int', 'bigint', 'void'].includes(seed.type.kind))) {
      return operands;
    }
    const message = 'The seed of `shuffle` must be a constant INT or BIGINT.';
    throw new SparkError('INVALID_PARAMETER_VALUE.LONG', message);
  },
  returns: ({ types }) => types[0],
  nullable: ({ arguments: [array] }) => array.nullable,
  acceptsNulls: true,
  nondeterministic: true,
  display: ([array]) => callText('shuffle', [array]),
  doc: 'The elements in a random order.',
  examples: [['shuffle(array(1, 2, 3, 4, 5, 6, 7), 42)', '[6,3,2,1,4,7,5]']],
  bind(call) {
    const seed = call.constant(1) ?? Math.floor(Math.random() * MAX_SAFE);
    const random = new MersenneTwister(seed as Exact);
    return (elements: Elements | null) => {
      if (elements === null) return null;
      // Fisher and Yates's shuffle, inside out.
      const shuffled: Value[] = [];
      for (const element of elements) {
        const place = random.nextBelow(shuffled.length + 1);
        shuffled.push(shuffled[place]);
        shuffled[place] = element;
      }
      return shuffled;
    };
  },
});

export const orderFunctions = [sortArray, arraySort, reverse, shuffle];
