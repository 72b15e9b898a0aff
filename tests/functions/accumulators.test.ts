import { describe, expect, test } from 'vitest';
import { callSiteOf } from '../../src/functions/call-site.js';
import { findFunction } from '../../src/functions/registry.js';
import { callFunction } from '../../src/functions/resolve.js';
import { newColumn } from '../../src/logical/build.js';
import { settingsOf } from '../../src/settings/settings.js';
import { BIGINT, BOOLEAN, decimalType, DOUBLE, STRING } from '../../src/types/data-type.js';

const context = { settings: settingsOf(), now: 0, currentDatabase: 'default' };

function accumulate(name, types, rows) {
  const columns = types.map((type) => newColumn('x', type, true));
  const call = callFunction(name, columns, context);
  const accumulator = findFunction(name).bind({ ...callSiteOf(call), type: call.type });
  accumulator.reserve(1);
  for (const row of rows) accumulator.add(0, ...[row].flat());
  return accumulator;
}

const HUGE = 2n ** 60n;
const SAFE = Number.MAX_SAFE_INTEGER;
const PAIRS = [
  [1, 2],
  [2, 1],
  [6, 6],
];

describe.each([
  ['count', [STRING], ['a', 'b', 'a'], 3],
  ['count_if', [BOOLEAN], [true, false, true], 2],
  ['sum', [DOUBLE], [1.5, -1.5, -0], 0],
  ['sum', [BIGINT], [SAFE, SAFE, HUGE, 1], 2n ** 54n - 1n + HUGE],
  ['sum', [BIGINT], [HUGE, 5, -HUGE], 5],
  ['avg', [BIGINT], [1, 2, 6], 3],
  ['avg', [decimalType(20, 2)], [100, 100, 0], 666667],
  ['min', [BIGINT], [HUGE, 0, 7], 0],
  ['min', [BIGINT], [3, -HUGE, HUGE], -HUGE],
  ['max', [DOUBLE], [1, NaN, Infinity], NaN],
  ['max', [STRING], ['b', 'c', 'a'], 'c'],
  ['max_by', [DOUBLE, DOUBLE], PAIRS, 6],
  ['first', [STRING], [null, 'b', 'c'], null],
  ['last', [STRING], ['a', 'b', 'c'], 'c'],
  ['collect_list', [STRING], ['b', 'a', 'b'], ['b', 'a', 'b']],
  ['collect_set', [STRING], ['b', 'a', 'b'], ['b', 'a']],
  // Around their mean of 3, the values' sums of powers are 14, 18 and 98.
  ['var_samp', [DOUBLE], [1, 2, 6], expect.closeTo(7, 12)],
  ['skewness', [DOUBLE], [1, 2, 6], expect.closeTo((3 ** 0.5 * 18) / 14 ** 1.5, 12)],
  ['kurtosis', [DOUBLE], [1, 2, 6], expect.closeTo((3 * 98) / 14 ** 2 - 3, 12)],
  ['corr', [DOUBLE, DOUBLE], PAIRS, expect.closeTo(13 / 14, 12)],
])('%s (%#)', (name, types, rows, expected) => {
  test('merges a copied state, wherever the rows were split', () => {
    for (let split = 0; split <= rows.length; split++) {
      const earlier = accumulate(name, types, rows.slice(0, split));
      const later = accumulate(name, types, rows.slice(split));
      earlier.merge(0, structuredClone(later.state), 0);
      expect(earlier.result(0)).toEqual(expected);
    }
  });

  test('keeps its groups as it grows, and starts new ones empty', () => {
    const accumulator = accumulate(name, types, rows);
    accumulator.reserve(100);
    accumulator.merge(50, accumulator.state, 0);
    expect(accumulator.result(0)).toEqual(expected);
    expect(accumulator.result(50)).toEqual(expected);
    expect(accumulator.result(99)).toEqual(accumulate(name, types, []).result(0));
  });
});
