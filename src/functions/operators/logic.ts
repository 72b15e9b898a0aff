/** Three-valued logic, and the tests for NULL. */
import { and, isNull, not, or } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { chainText } from '../../syntax/name-text.js';
import { BOOLEAN } from '../../types/data-type.js';
import { implicitCast } from '../coercion/implicit.js';
import { type CallSite, rewrite } from '../declaration.js';
import { operandMismatch } from './operands.js';

function requireConditions({ name, arguments: operands, settings }: CallSite): Expression[] {
  return operands.map((operand, index) => {
    const condition = implicitCast(operand, BOOLEAN, settings);
    if (condition) return condition;
    const first = Math.max(index - 1, 0);
    throw operandMismatch(name.toUpperCase(), operands.slice(first, first + 2), 'BOOLEAN');
  });
}

const CONNECTIVE = {
  parameters: [
    { name: 'first', type: BOOLEAN },
    { name: 'others', type: BOOLEAN, variadic: true },
  ],
  coerce: requireConditions,
  display: (texts: readonly string[], { name }: CallSite) => chainText(name.toUpperCase(), texts),
};

export const logicalOperators = [
  rewrite({
    ...CONNECTIVE,
    names: ['and'],
    doc: 'False if any condition is false, else NULL if any is NULL, else true.',
    examples: [['false AND NULL', 'false']],
    rewrite: (call) => and(call.arguments),
  }),
  rewrite({
    ...CONNECTIVE,
    names: ['or'],
    doc: 'True if any condition is true, else NULL if any is NULL, else false.',
    examples: [['false OR NULL', 'NULL']],
    rewrite: (call) => or(call.arguments),
  }),
  rewrite({
    names: ['not', '!'],
    parameters: [{ name: 'condition', type: BOOLEAN }],
    doc: 'The opposite of a condition.',
    examples: [['NOT 1 > 2', 'true']],
    namedAfterResult: true,
    rewrite: (call) => not(call.arguments[0]),
  }),
  rewrite({
    names: ['isnull'],
    parameters: [{ name: 'value', type: 'any' }],
    doc: 'Whether a value is NULL.',
    examples: [['isnull(1 / 0)', 'true']],
    namedAfterResult: true,
    rewrite: (call) => isNull(call.arguments[0]),
  }),
  rewrite({
    names: ['isnotnull'],
    parameters: [{ name: 'value', type: 'any' }],
    doc: 'Whether a value is not NULL.',
    examples: [["isnotnull('')", 'true']],
    display: ([value]) => `(${value} IS NOT NULL)`,
    rewrite: (call) => not(isNull(call.arguments[0])),
  }),
  rewrite({
    names: ['is_unknown', 'is_not_unknown'],
    parameters: [{ name: 'condition', type: BOOLEAN, strict: true }],
    doc: 'Whether a condition is NULL, or is not.',
    examples: [],
    internal: true,
    display: ([condition], { name }) =>
      `(${condition} IS ${name === 'is_unknown' ? '' : 'NOT '}${condition === 'NULL' ? 'NULL' : 'UNKNOWN'})`,
    rewrite: ({ name, arguments: [condition] }) =>
      name === 'is_unknown' ? isNull(condition) : not(isNull(condition)),
  }),
];
