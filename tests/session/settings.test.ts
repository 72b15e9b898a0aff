import { expect, test } from 'vitest';
import { conditionOf, failureOf, newSession, valuesOf } from './support.js';

test('conf and SET are the same settings', async () => {
  const spark = newSession();
  expect(spark.conf.get('spark.sql.ansi.enabled')).toBe('false');
  spark.sql('SET spark.sql.ansi.enabled = true');
  expect(spark.conf.get('spark.sql.ansi.enabled')).toBe('true');
  spark.conf.set('my.key', 1);
  expect(await valuesOf(spark.sql('SET my.key'))).toEqual(['my.key', '1']);
  spark.conf.unset('my.key');
  expect(await conditionOf(() => spark.conf.get('my.key'))).toBe('SQL_CONF_NOT_FOUND');
});

test("RESET goes back to the builder's settings", async () => {
  const spark = newSession({ 'my.key': 'built' });
  spark.conf.set('my.key', 'changed');
  await spark.sql('RESET');
  expect(spark.conf.get('my.key')).toBe('built');
});

test('a value that is refused leaves the setting as it was', async () => {
  const spark = newSession();
  const key = 'spark.sql.session.timeZone';
  expect(await conditionOf(() => spark.conf.set(key, 'Mars'))).toBe('INVALID_CONF_VALUE.TIME_ZONE');
  expect(await conditionOf(() => spark.conf.set('my.key', undefined))).toBe('INVALID_ARGUMENT');
  expect(await conditionOf(() => newSession({ 'my.key': undefined }))).toBe('INVALID_ARGUMENT');
  expect(spark.conf.get(key)).toBe('UTC');
});

test.each([
  ['kindling.batchSize', 0, 'INVALID_CONF_VALUE.REQUIREMENT'],
  ['kindling.threads', -1, 'INVALID_CONF_VALUE.REQUIREMENT'],
  ['kindling.threads', 'all', 'INVALID_CONF_VALUE.TYPE_MISMATCH'],
  ['kindling.codegen', 'perhaps', 'INVALID_CONF_VALUE.OUT_OF_RANGE_OF_OPTIONS'],
  ['kindling.memoryLimit', 'plenty', 'INVALID_CONF_VALUE.TYPE_MISMATCH'],
])('%s cannot be %s', async (key, value, condition) => {
  expect(await conditionOf(() => newSession({ [key]: value }))).toBe(condition);
});

test('a misspelt setting of our own is not ignored', async () => {
  const { message } = await failureOf(() => newSession({ 'kindling.codgen': false }));
  expect(message).toMatch(/Did you mean.*kindling\.codegen/);
});

test('variables are replaced in the text of a statement, and never in a parameter', async () => {
  const spark = newSession({ who: 'me' });
  expect(await valuesOf(spark.sql("SELECT '${who}', ?", ['${who}']))).toEqual(['me', '${who}']);
  expect(await conditionOf(spark.sql("SELECT '${env:HOME}'"))).toBe('NOT_IMPLEMENTED');
  spark.conf.set('spark.sql.variable.substitute', false);
  expect(await valuesOf(spark.sql("SELECT '${who}'"))).toEqual(['${who}']);
});

test('a switch whose other answers are not built takes only its default', async () => {
  const spark = newSession();
  const key = 'spark.sql.legacy.allowNegativeScaleOfDecimal';
  expect(await conditionOf(() => spark.conf.set(key, true))).toBe('NOT_IMPLEMENTED');
  spark.conf.set(key, 'FALSE');
  expect(spark.conf.get(key)).toBe('FALSE');
});
