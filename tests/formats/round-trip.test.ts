import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/settings/default-settings.js';
import { writeRows } from '../../src/physical/execution/sinks/write.js';
import { tableAt } from '../../src/tables/kinds.js';
import { listSplits, readSplit } from '../../src/tables/scan.js';
import * as types from '../../src/types/data-type.js';
import { toExact } from '../../src/types/exact.js';
import type { Value } from '../../src/types/value.js';
import { rowsOf } from '../../src/vector/access.js';
import { batchOf } from '../../src/vector/build.js';
import { folderOf, linesOf, sessionWith } from '../sources/reading.js';
import { textBeside, TIME_TYPE } from './fixtures.js';

const spark = sessionWith(TIME_TYPE);
const newPath = () => join(folderOf(), 'table');

const { type: anyType } = fc.letrec<{ type: types.DataType }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      ...[types.BOOLEAN, types.TINYINT, types.SMALLINT, types.INT, types.BIGINT, types.FLOAT],
      ...[types.DOUBLE, types.STRING, types.BINARY, types.DATE, types.TIMESTAMP],
      ...[types.TIMESTAMP_NTZ, types.yearMonthIntervalType('month'), types.DAY_TIME_INTERVAL],
    ),
    fc.integer({ min: 1, max: 38 }).map((digits) => types.decimalType(digits, digits >> 1)),
    tie('type').map((element) => types.arrayType(element)),
    tie('type').map((value) => types.mapType(types.STRING, value)),
    fc.array(tie('type'), { minLength: 1, maxLength: 3 }).map(structOf),
  ),
}));

function structOf(inner: types.DataType[]) {
  const names = ['array', 'a.b', 'é `'];
  return types.structType(inner.map((type, at) => ({ name: names[at], type, nullable: true })));
}

const signed = (limit: bigint) => fc.bigInt(-limit, limit - 1n).map(toExact);
const anyText = fc.string({ unit: 'binary', maxLength: 4 });
const nullable = (type: types.DataType) => fc.option(valueOf(type));

function valueOf(type: types.DataType): fc.Arbitrary<Value> {
  switch (type.kind) {
    case 'boolean':
      return fc.boolean();
    case 'tinyint':
      return signed(2n ** 7n);
    case 'smallint':
      return signed(2n ** 15n);
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return fc.integer();
    case 'float':
      return fc.float();
    case 'double':
      return fc.double();
    case 'decimal':
      return signed(10n ** BigInt(type.precision) - 1n);
    case 'string':
      return fc.oneof(anyText, fc.constantFrom('\ufeffagain and again', ''));
    case 'binary':
      return fc.uint8Array();
    case 'array':
      return fc.array(nullable(type.element), { maxLength: 3 });
    case 'map':
      return fc
        .uniqueArray(fc.tuple(anyText, nullable(type.value)), {
          selector: ([k]) => k,
          maxLength: 3,
        })
        .map((pairs) => ({ keys: pairs.map(([k]) => k), values: pairs.map(([, v]) => v) }));
    case 'struct':
      return fc.tuple(...type.fields.map((field) => nullable(field.type)));
    default:
      return signed(2n ** 63n);
  }
}

const anyTable = fc
  .array(anyType, { minLength: 1, maxLength: 3 })
  .map(structOf)
  .chain((schema) => {
    const rows = fc.array(valueOf(schema) as fc.Arbitrary<Value[]>, {
      minLength: 1,
      maxLength: 20,
    });
    return fc.record({ schema: fc.constant(schema), batches: fc.array(rows, { maxLength: 3 }) });
  });

describe.each([
  ['parquet', {}],
  ['parquet', { compression: 'gzip', 'parquet.enable.dictionary': 'false' }],
  ['arrow', {}],
  ['arrow', { ipcformat: 'stream' }],
] as [string, Record<string, string>][])('%s %o', (format, options) => {
  test('any table comes back as it was written', async () => {
    const property = fc.asyncProperty(anyTable, async ({ schema, batches }) => {
      const path = newPath();
      const columns = types.innerTypes(schema);
      const input = (async function* () {
        for (const rows of batches) yield await Promise.resolve(batchOf(columns, rows));
      })();
      const table = await tableAt({ format, paths: [path], options }, DEFAULT_SETTINGS);
      await writeRows(
        { table, change: { mode: 'error', schema, partitionedBy: [] } },
        input,
        undefined,
      );

      const snapshot = await table.snapshot();
      const scan = {
        snapshot,
        ordinals: [...columns.keys()],
        filters: [],
        settings: DEFAULT_SETTINGS,
      };
      const rows = [];
      for (const split of await listSplits(scan)) {
        for await (const batch of readSplit(split, scan)) rows.push(...rowsOf(batch));
      }
      expect(snapshot.schema).toEqual(schema);
      expect(rows).toEqual(batches.flat());
    });
    await fc.assert(property, { numRuns: 60, seed: 1 });
  });

  test('every type comes back', async () => {
    const [frame, path] = [spark.sql(textBeside('every-type.sql')), newPath()];
    await frame.write.format(format).save(path, options);
    expect(await linesOf(spark.read.format(format).load(path))).toEqual(await linesOf(frame));
  });
});

test.each(['parquet', 'arrow'])('%s holds a column that is written twice', async (format) => {
  const path = newPath();
  const twice = spark.sql(
    'SELECT n, n AS m, s, s AS t FROM (SELECT int(id) n, string(id) s FROM range(3000))',
  );
  await twice.write.format(format).save(path);
  expect(await spark.read.format(format).load(path).collect()).toEqual(await twice.collect());
});
