/** Functions that look for an element of an array. */
import { anyNullable } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { comparatorFor } from '../../types/compare.js';
import { BIGINT, BOOLEAN, type DataType, isFloating } from '../../types/data-type.js';
import { representationOf, type Value } from '../../types/value.js';
import type { Behavior } from '../behavior.js';
import { requireType } from '../coercion/implicit.js';
import { type Widening, widerWithoutStrings } from '../coercion/widen.js';
import { type CallSite, type Parameter, scalar, type ScalarFunction } from '../declaration.js';
import { ARRAY, arrayTypeAt, type Elements, requireOrderable } from './array.js';
import { castToElementType, refuseNullType } from './element-type.js';
import { isCollated } from '../../types/collation/names.js';
import { containsVectors } from './vectors.js';

const ARRAY_AND_VALUE: readonly Parameter[] = [ARRAY, { name: 'value', type: 'any' }];

/** Gives the index of the first element that equals the value, or -1. */
export function finderFor(type: DataType): (elements: Elements, value: Value) => number {
  if (
    !isFloating(type) &&
    !isCollated(type) &&
    type.kind !== 'binary' &&
    representationOf(type) !== 'object'
  ) {
    return (elements, value) => elements.indexOf(value);
  }
  const compare = comparatorFor(type);
  return (elements, value) => elements.findIndex((element) => compare(element, value) === 0);
}

function castToSoughtType(call: CallSite, widen?: Widening): Expression[] {
  const operands = castToElementType(call, widen);
  requireOrderable(call, operands[1].type);
  return operands;
}

const arrayContains = scalar({
  names: ['array_contains'],
  parameters: ARRAY_AND_VALUE,
  coerce(call) {
    refuseNullType(call);
    requireType(call, 0, 'array');
    return castToSoughtType(call, widerWithoutStrings);
  },
  returns: BOOLEAN,
  nullable: (call) => anyNullable(call.arguments) || arrayTypeAt(call, 0).containsNull,
  doc: 'Whether the array holds the value. As with IN, NULL if it does not but holds a NULL.',
  examples: [
    ['array_contains(array(1, 2), 2)', 'true'],
    ['array_contains(array(1, NULL), 2)', 'NULL'],
  ],
  bind({ types }) {
    const find = finderFor(types[1]);
    return (elements: Elements, value: Value) =>
      find(elements, value) >= 0 || (elements.includes(null) ? null : false);
  },
  bindVectors: containsVectors,
});

const arrayPosition = scalar({
  names: ['array_position'],
  parameters: ARRAY_AND_VALUE,
  coerce: castToSoughtType,
  returns: BIGINT,
  doc: 'The position from 1 of the first element that equals the value, or 0 if none does.',
  examples: [["array_position(array('a', 'b', 'b'), 'b')", '2']],
  bind({ types }) {
    const find = finderFor(types[1]);
    return (elements: Elements, value: Value) => find(elements, value) + 1;
  },
});

const arrayRemove = scalar({
  names: ['array_remove'],
  parameters: ARRAY_AND_VALUE,
  coerce: castToSoughtType,
  returns: ({ types }) => types[0],
  doc: 'The array without the elements that equal the value.',
  examples: [['array_remove(array(1, NULL, 2, 1), 1)', '[null,2]']],
  bind({ types }) {
    const compare = comparatorFor(types[1]);
    return (elements: Elements, value: Value) =>
      elements.filter((element) => compare(element, value) !== 0);
  },
});

function extreme(sign: 1 | -1): Behavior<ScalarFunction> {
  return {
    parameters: [ARRAY],
    returns(call) {
      requireOrderable(call, call.types[0]);
      return arrayTypeAt(call, 0).element;
    },
    nullable: true,
    bind({ type }) {
      const compare = comparatorFor(type);
      return (elements: Elements) => {
        let best: Value = null;
        for (const element of elements) {
          if (element === null) continue;
          if (best === null || sign * compare(element, best) > 0) best = element;
        }
        return best;
      };
    },
  };
}

export const arraySearchFunctions = [
  arrayContains,
  arrayPosition,
  arrayRemove,
  scalar({
    names: ['array_min'],
    doc: 'The least element that is not NULL.',
    examples: [['array_min(array(2, NULL, 1))', '1']],
    ...extreme(-1),
  }),
  scalar({
    names: ['array_max'],
    doc: 'The greatest element that is not NULL. NaN is greater than any number.',
    examples: [['array_max(array(2, NULL, 1))', '2']],
    ...extreme(1),
  }),
];
