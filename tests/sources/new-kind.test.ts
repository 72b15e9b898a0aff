// A whole kind of table: named lists of rows. CONTRIBUTING.md walks through it.
import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';
import type { TableKind } from '../../src/tables/kind.js';
import { TABLE_KINDS } from '../../src/tables/kinds.js';
import { rowsOf } from '../../src/vector/access.js';
import { batchesOf } from '../../src/vector/build.js';

const lists = new Map();

const listKind: TableKind<number> = {
  table: ({ options, schema }) => ({
    name: options.list,
    capabilities: ['append'],

    async snapshot() {
      const rows = lists.get(options.list) ?? [];
      const source = { format: 'list', options, details: rows };
      const estimates = { estimatedRowCount: rows.length, statistics: [] };
      return { name: options.list, schema, storage: { kind: 'external', ...source, ...estimates } };
    },

    async begin() {
      const added = [];
      return {
        async write(batches) {
          for await (const batch of batches) added.push(...rowsOf(batch));
        },
        async commit() {
          lists.set(options.list, [...(lists.get(options.list) ?? []), ...added]);
        },
        async abort() {},
      };
    },
  }),

  splits: async () => [0],

  async *read(_split, { snapshot: { schema, storage }, ordinals }) {
    const types = ordinals.map((ordinal) => schema.fields[ordinal].type);
    yield* batchesOf(
      types,
      storage.details.map((row) => ordinals.map((ordinal) => row[ordinal])),
    );
  },
};

TABLE_KINDS.set('list', { load: async () => listKind, isAlwaysExternal: true });

test('a new kind of table is read, written and explained', async () => {
  const spark = SparkSession.builder().create();
  await spark.sql("CREATE TABLE pets (name STRING, age INT) USING list OPTIONS (list 'animals')");
  await spark.sql("INSERT INTO pets VALUES ('Rex', 3), ('Tom', 9)");
  expect(await spark.sql('SELECT name FROM pets WHERE age > 5').collect()).toEqual([
    { name: 'Tom' },
  ]);

  const [{ plan }] = await spark
    .sql('EXPLAIN INSERT INTO pets SELECT name, age + 1 FROM pets')
    .collect();
  expect(plan).toMatch(/Write animals, append: .*\n {2}Scan animals \[name, age\]/);

  await expect(spark.sql("INSERT OVERWRITE pets VALUES ('Kit', 1)")).rejects.toThrow(
    'NOT_IMPLEMENTED',
  );
  await expect(spark.sql("INSERT INTO pets SELECT 'Kit', raise_error('no')")).rejects.toThrow('no');
  expect(await spark.table('pets').count()).toBe(2);
});
