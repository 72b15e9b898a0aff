import { expect, test } from 'vitest';
import { filter, join, select } from '../../src/optimizer/compose.js';
import { validatePlan } from '../../src/optimizer/validate.js';
import { isNull, newColumn } from '../../src/logical/build.js';
import { freeColumnsOf } from '../../src/logical/free-columns.js';
import { outputOf } from '../../src/logical/plan-tree.js';
import { renumber } from '../../src/logical/renumber.js';
import { INT } from '../../src/types/data-type.js';

const [a, b, outer] = ['a', 'b', 'outer'].map((name) => newColumn(name, INT, true));
const table = { kind: 'values', columns: [a, b], rows: [] };
const correlated = filter(table, [isNull(a), isNull(outer)]);

test.each([
  [correlated, 'no input has outer#'],
  [select(table, [b, a]), 'the output columns changed'],
  [join('semi', table, table), 'is defined twice'],
  [{ kind: 'reference', id: 0, columns: [a, b], ordinals: [0, 1] }, 'do not match their source'],
])('the validator names the rule and the fault: %#', (plan, fault) => {
  expect(() => validatePlan(plan, table, 'a rule')).toThrow(new RegExp(`"a rule".*${fault}`));
});

test('a renumbered copy can stand beside the original', () => {
  const { plan, mapping } = renumber(table);
  expect(outputOf(plan)).toEqual([mapping.get(a.id), mapping.get(b.id)]);
  expect(() => validatePlan(join('semi', table, plan), table, 'a rule')).not.toThrow();
});

test('a renumbered copy keeps its outer references', () => {
  expect(freeColumnsOf(renumber(correlated).plan)).toEqual([outer]);
});
