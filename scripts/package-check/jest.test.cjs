/* global expect, test */
const threads = require('node:worker_threads');
const kindling = require('kindling-sql');
const { matchers } = require('kindling-sql/testing');
const { expected, run, TOTALS } = require('./workload.cjs');

expect.extend(matchers);

test('the workload', async () => {
  const { outcome, totals } = await run(kindling, threads);
  expect(outcome).toStrictEqual(expected);
  await expect(totals).toHaveRows(TOTALS);
  await expect(expect(totals).toHaveRows([])).rejects.toThrow('|+ 0|"harbour"|');
}, 120_000);
