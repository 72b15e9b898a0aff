import assert from 'node:assert/strict';
import threads from 'node:worker_threads';
import * as kindling from 'kindling-sql';
import { assertDataFrameEqual } from 'kindling-sql/testing';
import { expected, run, TOTALS } from './workload.cjs';

const { outcome, totals } = await run(kindling, threads);
assert.deepEqual(outcome, expected);
await assertDataFrameEqual(totals, TOTALS);
