/** Functions that apply a lambda to the elements of an array. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { claimHeap, mapWithinHeap } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { callText } from '../../syntax/name-text.js';
import {
  arrayType,
  BOOLEAN,
  type DataType,
  innerTypes,
  INT,
  sameType,
  typeSql,
  withNullableParts,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { sizerFor } from '../../vector/size.js';
import type { Behavior } from '../behavior.js';
import { lambdaOf } from '../call-request.js';
import { castTo } from '../cast/cast.js';
import { refuseUntypedNulls } from '../coercion/implicit.js';
import { type CallSite, scalar, type ScalarFunction } from '../declaration.js';
import { ARRAY, type Elements } from './array.js';
import { elementParameter, LAMBDA_VARIABLE, type LambdaParameter } from './lambda-parameters.js';
import { aggregateVectors, filterVectors, quantifierVectors, transformVectors } from './vectors.js';

type Lambda = (...values: Value[]) => Value;

/** An element of the first argument, and its index if the lambda asks for one. */
function elementAndIndex([array]: readonly Expression[], written: number): LambdaParameter[] {
  return written === 2
    ? [elementParameter(array), { type: INT, nullable: false }]
    : [elementParameter(array)];
}

const OVER_ONE_ARRAY = {
  coerce: (call: CallSite) => refuseUntypedNulls(call, [0]),
  nullable: ({ arguments: [array] }: CallSite) => array.nullable,
};

const transform = scalar({
  ...OVER_ONE_ARRAY,
  names: ['transform'],
  parameters: [ARRAY, { name: 'func', type: 'any', lambda: elementAndIndex }],
  returns: ({ arguments: [, lambda] }) => arrayType(lambda.type, lambda.nullable),
  doc: 'The result of the lambda for each element, and for its index from 0 if it takes two.',
  examples: [['transform(array(10, 20), (x, i) -> x + i)', '[10,21]']],
  bind({ type }) {
    const sizer = sizerFor(innerTypes(type)[0]);
    return (elements: Elements, lambda: Lambda) =>
      mapWithinHeap(elements, (element, index) => {
        const result = lambda(element, index);
        if (sizer) claimHeap(sizer(result));
        return result;
      });
  },
  bindVectors: transformVectors,
});

const filter = scalar({
  ...OVER_ONE_ARRAY,
  names: ['filter'],
  parameters: [ARRAY, { name: 'func', type: BOOLEAN, strict: true, lambda: elementAndIndex }],
  returns: ({ types }) => types[0],
  doc: 'The elements for which the lambda is true. It also gets the index from 0 if it takes two.',
  examples: [['filter(array(1, 2, 3), x -> x % 2 = 1)', '[1,3]']],
  bind: () => (elements: Elements, lambda: Lambda) =>
    elements.filter((element, index) => lambda(element, index)),
  bindVectors: filterVectors,
});

/** An OR or an AND over the elements: one `decisive` result settles it. */
function quantifier(decisive: boolean): Behavior<ScalarFunction> {
  const isThreeValued = ({ settings }: CallSite): boolean =>
    !decisive || setting(settings, 'spark.sql.legacy.followThreeValuedLogicInArrayExists');
  return {
    ...OVER_ONE_ARRAY,
    parameters: [
      ARRAY,
      { name: 'pred', type: BOOLEAN, strict: true, lambda: ([array]) => [elementParameter(array)] },
    ],
    returns: BOOLEAN,
    nullable: (call) => anyNullable(call.arguments.slice(0, isThreeValued(call) ? 2 : 1)),
    bind(call) {
      const unknown = isThreeValued(call) ? null : !decisive;
      return (elements: Elements, test: Lambda) => {
        let result: boolean | null = !decisive;
        for (const element of elements) {
          const outcome = test(element);
          if (outcome === decisive) return decisive;
          if (outcome === null) result = unknown;
        }
        return result;
      };
    },
    bindVectors: (call) => quantifierVectors(decisive, isThreeValued(call)),
  };
}

const exists = scalar({
  names: ['exists'],
  doc: 'Whether the lambda is true for any element. NULL if it is for none, but is NULL for one.',
  examples: [['exists(array(1, 2), x -> x > 1)', 'true']],
  ...quantifier(true),
});

const forall = scalar({
  names: ['forall'],
  doc: 'Whether the lambda is true for every element. NULL if it is never false, but is NULL for one.',
  examples: [['forall(array(2, NULL), x -> x > 1)', 'NULL']],
  ...quantifier(false),
});

/** The merge may put a NULL anywhere in the state, whatever the start holds. */
function stateOf(start: Expression): LambdaParameter {
  return { type: withNullableParts(start.type), nullable: true };
}

/** Whether the types differ at most in the names of fields. */
function sameStructure(a: DataType, b: DataType): boolean {
  const [first, second] = [a, b].map(innerTypes);
  if (first.length === 0) return sameType(a, b);
  if (a.kind !== b.kind || first.length !== second.length) return false;
  return first.every((inner, at) => sameStructure(inner, second[at]));
}

function checkMerge(call: CallSite): readonly Expression[] {
  const operands = refuseUntypedNulls(call, [0]);
  const [, start, merge] = operands;
  if (merge.kind === 'lambda' && merge.type.kind === 'void') {
    const result = castTo(merge.arguments[0], start.type, call.settings);
    return operands.with(2, lambdaOf(merge.parameters, result));
  }
  if (sameStructure(start.type, merge.type)) return operands;
  throw new SparkError(
    'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
    `\`${call.name}\` starts with ${typeSql(start.type)}, but its lambda gives ` +
      `${typeSql(merge.type)}. Cast one of them to the other's type.`,
  );
}

const IDENTITY = `lambdafunction(${LAMBDA_VARIABLE}, ${LAMBDA_VARIABLE})`;

const aggregate = scalar({
  names: ['aggregate', 'reduce'],
  parameters: [
    ARRAY,
    { name: 'start', type: 'any' },
    {
      name: 'merge',
      type: 'any',
      lambda: ([array, start]) => [stateOf(start), elementParameter(array)],
    },
    { name: 'finish', type: 'any', optional: true, lambda: ([, start]) => [stateOf(start)] },
  ],
  coerce: checkMerge,
  returns: ({ arguments: operands }) => (operands.at(3) ?? stateOf(operands[1])).type,
  nullable: ({ arguments: operands }) => operands[0].nullable || (operands.at(3)?.nullable ?? true),
  acceptsNulls: true,
  display: ([array, start, merge, finish = IDENTITY], { name }) =>
    callText(name, [array, start, merge, finish]),
  doc: 'Merges each element in turn into a state, and gives the last state, or what `finish` makes of it.',
  examples: [
    ['aggregate(array(1, 2, 3), 0, (total, x) -> total + x)', '6'],
    ['reduce(array(1, 2, 3), 0, (total, x) -> total + x, total -> total * 10)', '60'],
  ],
  bind: () => (elements: Elements | null, start: Value, merge: Lambda, finish?: Lambda) => {
    if (elements === null) return null;
    let state = start;
    for (const element of elements) state = merge(state, element);
    return finish ? finish(state) : state;
  },
  bindVectors: aggregateVectors,
});

const zipWith = scalar({
  names: ['zip_with'],
  parameters: [
    { ...ARRAY, name: 'left' },
    { ...ARRAY, name: 'right' },
    {
      name: 'func',
      type: 'any',
      lambda: (arrays) => arrays.map((array) => ({ ...elementParameter(array), nullable: true })),
    },
  ],
  coerce: (call) => refuseUntypedNulls(call, [0, 1]),
  returns: ({ arguments: [, , lambda] }) => arrayType(lambda.type, lambda.nullable),
  nullable: (call) => anyNullable(call.arguments.slice(0, 2)),
  doc: 'The result of the lambda for the two elements at each position. NULLs pad the shorter array.',
  examples: [['zip_with(array(1, 2), array(10), (a, b) -> a + b)', '[11,null]']],
  bind: () => (left: Elements, right: Elements, lambda: Lambda) =>
    mapWithinHeap(left.length < right.length ? right : left, (_, at) =>
      lambda(left[at] ?? null, right[at] ?? null),
    ),
});

export const higherOrderFunctions = [transform, filter, exists, forall, aggregate, zipWith];
