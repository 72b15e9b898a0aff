import { expect, test } from 'vitest';
import { splitStatements } from '../../src/parser/split.js';
import { conditionOf, newSession } from './support.js';

test('a signal ends a loop that never would, and no handler can stop that', async () => {
  const script =
    'BEGIN DECLARE n = 0; DECLARE EXIT HANDLER FOR SQLEXCEPTION SET n = 0; LOOP SET n = 1; END LOOP; END';
  const signal = AbortSignal.timeout(100);
  expect(await conditionOf(() => newSession().sql(script, undefined, { signal }))).toBe(
    'OPERATION_CANCELED',
  );
});

test('a handler does not hide what is not built', async () => {
  const script =
    "BEGIN DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN END; SELECT reflect('a', 'b'); END";
  expect(await conditionOf(() => newSession().sql(script))).toBe('NOT_IMPLEMENTED');
});

test('a file is not cut inside a script', () => {
  const script =
    'BEGIN IF a THEN BEGIN SELECT CASE WHEN b THEN w.end END, begin FROM t; END; END IF; END';
  expect(splitStatements(`SELECT 1 begin; ${script}; SELECT 2`)).toEqual([
    'SELECT 1 begin',
    script,
    'SELECT 2',
  ]);
});
