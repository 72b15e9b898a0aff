import { format } from 'node:util';
import { expect, vi } from 'vitest';
import { SparkError, SparkSession } from '../../src/index.js';

export const SALES = 'tests/session/data/sales.csv';

export function newSession(config = {}) {
  return SparkSession.builder()
    .config({ 'spark.sql.session.timeZone': 'UTC', 'kindling.validatePlans': true, ...config })
    .create();
}

/** The error of an action, or of a function that throws at once. */
export async function failureOf(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    expect(error).toBeInstanceOf(SparkError);
    return error;
  }
  throw new Error('It did not fail.');
}

export async function conditionOf(work) {
  return (await failureOf(work)).condition;
}

export async function valuesOf(frame) {
  return (await frame.collectArrays()).flat();
}

/** What `action` writes with `console.log`. */
export async function printedBy(action) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  try {
    await action();
    return log.mock.calls.map((parts) => `${format(...parts)}\n`).join('');
  } finally {
    log.mockRestore();
  }
}

/** Registers `tick(x)`, which gives `x` and counts its calls. */
export function registerTick(spark) {
  const counter = { calls: 0 };
  spark.udf.register('tick', (value) => (counter.calls++, value), 'bigint');
  return counter;
}
