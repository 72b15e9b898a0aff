/** Functions that choose among their arguments, and evaluate only the one that they choose. */
import { caseWhen, coalesce, isNull, literal, not } from '../../logical/build.js';
import { BOOLEAN, INT } from '../../types/data-type.js';
import { castToCommonType } from '../coercion/common-type.js';
import { rewrite } from '../declaration.js';
import { resolveCase } from './case.js';
import { evaluateOnce } from './evaluate-once.js';

const ZERO = literal(0, INT);

export const choiceFunctions = [
  rewrite({
    names: ['if'],
    parameters: [
      { name: 'condition', type: BOOLEAN, strict: true },
      { name: 'ifTrue', type: 'any' },
      { name: 'otherwise', type: 'any' },
    ],
    doc: 'The second argument if the condition is true, and else the third.',
    examples: [["if(NULL, 'yes', 'no')", 'no']],
    display: (texts) => `(IF(${texts.join(', ')}))`,
    rewrite: ({ arguments: [condition, ifTrue, otherwise], settings }) =>
      resolveCase([[condition, ifTrue]], otherwise, settings),
  }),
  rewrite({
    names: ['coalesce'],
    parameters: [{ name: 'values', type: 'any', variadic: true }],
    doc: 'The first argument that is not NULL.',
    examples: [['coalesce(NULL, 1, 2.5)', '1.0']],
    coerce: castToCommonType,
    rewrite: (call) => coalesce(call.arguments),
  }),
  rewrite({
    names: ['nvl', 'ifnull'],
    parameters: [
      { name: 'value', type: 'any' },
      { name: 'fallback', type: 'any' },
    ],
    doc: 'The value, or the fallback if the value is NULL.',
    examples: [["nvl(NULL, 'none')", 'none']],
    coerce: castToCommonType,
    rewrite: (call) => coalesce(call.arguments),
  }),
  rewrite({
    names: ['nvl2'],
    parameters: [
      { name: 'value', type: 'any' },
      { name: 'ifPresent', type: 'any' },
      { name: 'ifNull', type: 'any' },
    ],
    doc: 'The second argument if the first is not NULL, and else the third.',
    examples: [["nvl2(0, 'some', 'none')", 'some']],
    rewrite: ({ arguments: [value, ifPresent, ifNull], settings }) =>
      resolveCase([[not(isNull(value)), ifPresent]], ifNull, settings),
  }),
  rewrite({
    names: ['nullif'],
    parameters: [
      { name: 'value', type: 'any' },
      { name: 'unwanted', type: 'any' },
    ],
    doc: 'NULL if the two arguments are equal, and else the first.',
    examples: [
      ["nullif('n/a', 'n/a')", 'NULL'],
      ['nullif(1, 2.5)', '1'],
    ],
    rewrite: ({ arguments: [operand, unwanted] }, context) =>
      evaluateOnce(operand, context, (value) =>
        caseWhen([[context.call('=', value, unwanted), literal(null, value.type)]], value),
      ),
  }),
  rewrite({
    names: ['nullifzero'],
    parameters: [{ name: 'value', type: 'any' }],
    doc: 'NULL for zero, and else the value.',
    examples: [['nullifzero(0.0)', 'NULL']],
    rewrite: ({ arguments: [value] }, { call }) => call('nullif', value, ZERO),
  }),
  rewrite({
    names: ['zeroifnull'],
    parameters: [{ name: 'value', type: 'any' }],
    doc: 'Zero for NULL, and else the value.',
    examples: [['zeroifnull(1 / 0)', '0.0']],
    rewrite: ({ arguments: [value] }, { call }) => call('coalesce', value, ZERO),
  }),
];
