const assert = require('node:assert/strict');
const threads = require('node:worker_threads');
const kindling = require('kindling-sql');
const { expected, run, TOTALS } = require('./workload.cjs');

run(kindling, threads).then(async ({ outcome, totals }) => {
  assert.deepEqual(outcome, expected);
  assert.equal((await import('kindling-sql')).SparkSession, kindling.SparkSession);
  await (await import('kindling-sql/testing')).assertDataFrameEqual(totals, TOTALS);
});
