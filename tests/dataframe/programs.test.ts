import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DataFrame, functions as F, SparkError, SparkSession, Window } from '../../src/index.js';
import { PROGRAMS, withTables } from './programs/index.js';

const recorded = JSON.parse(readFileSync('tests/dataframe/programs/recorded.json', 'utf8'));

/** Our conditions for the errors that Spark has no stable name for, or that Python itself raises. */
const OWN_CONDITIONS = {
  _LEGACY_ERROR_TEMP_1034: 'INVALID_QUERY',
  _LEGACY_ERROR_TEMP_1182: 'AMBIGUOUS_COLUMN_REFERENCE',
  _LEGACY_ERROR_TEMP_1201: 'INVALID_QUERY',
  _LEGACY_ERROR_TEMP_1323: 'INVALID_QUERY',
  IllegalArgumentException: 'INVALID_ARGUMENT',
  MIXED_TYPE_REPLACEMENT: 'INVALID_ARGUMENT',
};

/** Spark Connect finds `df.col` in another way than PySpark's own session, and has other errors. */
const CLUSTER_CONDITIONS = {
  'columns: a select of a column since replaced': 'UNRESOLVED_COLUMN.WITH_SUGGESTION',
  'columns: a select of a column since renamed': 'UNRESOLVED_COLUMN.WITH_SUGGESTION',
  'columns: a column of another DataFrame': 'CANNOT_RESOLVE_DATAFRAME_COLUMN',
};

/** The calls after which the order of the rows is open. */
const UNORDERED =
  /join|group|rollup|cube|distinct|duplicates|intersect|subtract|except|window|crosstab/i;

async function outcomeOf(program, spark) {
  try {
    const result = program(withTables({ spark, F, Window }));
    if (!(result instanceof DataFrame)) return { value: await result };
    const show = await result.showString(50, { truncate: false });
    const schema = (await result.schema()).treeString();
    return { show: show.trimEnd().split('\n'), schema: schema.trimEnd().split('\n') };
  } catch (error) {
    if (error instanceof SparkError) return { error: error.condition };
    throw error;
  }
}

/** A program that ends in a sort has an order again. */
function comparable(outcome, source) {
  const isOrdered =
    !UNORDERED.test(source) ||
    (/\.orderBy\(/.test(source) && !/Window|dropDuplicates/.test(source));
  return outcome.show && !isOrdered ? { ...outcome, show: outcome.show.toSorted() } : outcome;
}

test.each(Object.keys(PROGRAMS))('%s', async (name) => {
  const program = PROGRAMS[name];
  const spark = SparkSession.builder()
    .config('spark.sql.session.timeZone', 'UTC')
    .config('kindling.validatePlans', true)
    .create();
  const { error, ...rest } = recorded[name];
  const onCluster = process.env.SPARK_REMOTE ? CLUSTER_CONDITIONS[name] : undefined;
  const expected = error ? { error: onCluster ?? OWN_CONDITIONS[error] ?? error } : rest;
  const found = await outcomeOf(program, spark);
  await spark.stop();
  expect(comparable(found, String(program))).toEqual(comparable(expected, String(program)));
});
