import { afterAll, describe, expect, test } from 'vitest';
import { allFunctions } from '../../src/functions/registry.js';
import { SparkSession } from '../../src/index.js';

const spark = SparkSession.builder()
  .config('spark.sql.session.timeZone', 'UTC')
  .config('spark.sql.timeType.enabled', 'true')
  .config('kindling.vectorFunctions', 'true')
  .create();
afterAll(() => spark.stop());

describe('the registry', () => {
  test('gives each name to one function, in lower case', () => {
    const names = allFunctions().flatMap((declaration) => declaration.names);
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
    expect(names.filter((name) => name !== name.toLowerCase())).toEqual([]);
  });

  test('has an example of each function that SQL can name', () => {
    const bare = allFunctions().filter(({ internal, examples }) => !internal && !examples.length);
    expect(bare.map(({ names }) => names[0])).toEqual([]);
  });
});

describe('examples', () => {
  const examples = allFunctions().flatMap((declaration) => declaration.examples);

  test.each(examples)('%s', async (sql, expected) => {
    const query = sql.startsWith('SELECT') ? sql : `SELECT ${sql}`;
    const rows = await spark.sql(query).collectStrings();
    expect(rows.map((row) => row.join('\t')).join('\n')).toBe(expected);
  });
});
