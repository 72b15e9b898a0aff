import threads from 'node:worker_threads';
import * as kindling from 'kindling-sql';
import { matchers } from 'kindling-sql/testing';
import { expect, test } from 'vitest';
import { expected, run, TOTALS } from './workload.cjs';

expect.extend(matchers);

test('the workload', { timeout: 60_000 }, async () => {
  const { outcome, totals } = await run(kindling, threads);
  expect(outcome).toStrictEqual(expected);
  await expect(totals).toHaveRows(TOTALS);
});
