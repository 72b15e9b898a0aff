import { describe, expect, test } from 'vitest';
import { boundCallOf } from '../../src/functions/call-site.js';
import { findFunction } from '../../src/functions/registry.js';
import { callFunction } from '../../src/functions/resolve.js';
import { literal, newColumn } from '../../src/logical/build.js';
import { settingsOf } from '../../src/settings/settings.js';
import { BIGINT, decimalType, DOUBLE, INT, typeName } from '../../src/types/data-type.js';

const context = { settings: settingsOf(), now: 0, currentDatabase: 'default' };
const column = (type) => newColumn('x', type, false);

describe('the narrow form of an operator', () => {
  const SAFE = Number.MAX_SAFE_INTEGER;
  const magnitudes = [1, 2, 3, 5, 15, 99, 2 ** 31, 2 ** 32 + 1, 94906267, 900719925474099];
  const values = [0, ...[...magnitudes, 1801439850948199, SAFE].flatMap((each) => [each, -each])];
  const decimals = [
    [decimalType(17, 2), decimalType(17, 2)],
    [decimalType(17, 0), decimalType(17, 1)],
    [decimalType(18, 5), decimalType(17, 2)],
    [decimalType(38, 10), decimalType(38, 10)],
  ];
  const cases = [
    ...['+', '-', '*', 'div', '%', '&', '|', '^'].map((symbol) => [symbol, BIGINT, BIGINT]),
    ...['+', '-', '*', '/'].flatMap((symbol) =>
      decimals.slice(0, symbol === '*' ? 4 : 3).map((types) => [symbol, ...types]),
    ),
  ]
    .map(([symbol, left, right]) => ({
      title: `${typeName(left)} ${symbol} ${typeName(right)}`,
      call: callFunction(symbol, [column(left), column(right)], context),
    }))
    .map(({ title, call }) => ({ title, ...findFunction(call.name).bind(boundCallOf(call)) }))
    .filter(({ narrow }) => narrow);

  test.each(cases)('agrees with the body for $title', ({ body, narrow, narrowLimit = SAFE }) => {
    const answered = values
      .flatMap((a) => values.map((b) => [a, b]))
      .filter(([a, b]) => Math.abs(narrow(a, b)) <= narrowLimit);
    expect(answered.length).toBeGreaterThan(0);
    expect(answered.filter(([a, b]) => !Object.is(narrow(a, b), body(a, b)))).toEqual([]);
  });
});

describe('a comparison of a column with a constant', () => {
  const operandsOf = (type, constant) =>
    callFunction('<', [column(type), constant], context).arguments;

  test.each([
    [decimalType(15, 2), literal(24000, decimalType(5, 3)), 2400],
    [decimalType(15, 2), literal(0.05, DOUBLE), 5],
    [INT, literal(7, BIGINT), 7],
    [INT, literal(7, DOUBLE), 7],
  ])('casts only the constant where that is exact (%#)', (type, constant, value) => {
    expect(operandsOf(type, constant)).toMatchObject([{ kind: 'column' }, { type, value }]);
  });

  test.each([
    [decimalType(15, 2), literal(24001, decimalType(5, 3))],
    [INT, literal(2 ** 31, BIGINT)],
    [INT, literal(7.5, DOUBLE)],
    // Several BIGINTs become the same DOUBLE.
    [BIGINT, literal(2 ** 53, DOUBLE)],
  ])('casts the column otherwise (%#)', (type, constant) => {
    expect(operandsOf(type, constant)[0].kind).toBe('cast');
  });
});
