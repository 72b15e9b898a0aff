import {
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { failureOf, folderOf, sessionWith, spark } from '../reading.js';
import { addCommit, copyOf, expected, logFile, pathOf, read, rowsOf } from './tables.js';

const SUMMARY = ['count(*) AS count', 'sum(id) AS sum', 'sum(hash(id)) AS hash'];
const CHECKPOINTED = Object.keys(expected).filter((name) => name.startsWith('checkpoint'));

const filesIn = (folder: string, pattern: RegExp) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
const conditionOf = async (...given: Parameters<typeof read>) =>
  (await failureOf(read(...given))).condition;

test.each(Object.entries(expected))(
  '%s reads as in Spark at each version',
  async (name, versions) => {
    for (const [version, recorded] of versions.entries()) {
      const frame = read(
        pathOf(name),
        version < versions.length - 1 ? { versionAsOf: version } : {},
      );
      const rows = await rowsOf(name === 'deletions' ? frame.selectExpr(...SUMMARY) : frame);
      const schema = (await frame.schema()).jsonValue();
      expect({ version, schema, rows }).toEqual({ version, ...recorded });
    }
  },
);

describe('checkpoints', () => {
  test.each(CHECKPOINTED)('%s stands for the commits before it', async (name) => {
    const table = copyOf(name);
    for (const version of [0, 1]) rmSync(logFile(table, version));
    expect(await rowsOf(read(table))).toEqual(expected[name][3].rows);
    expect(await conditionOf(table, { versionAsOf: 1 })).toBe('DELTA_TRUNCATED_TRANSACTION_LOG');
  });

  test('one that lacks a part is passed over', async () => {
    const table = copyOf('checkpoint-parts');
    rmSync(filesIn(table, /checkpoint\.0+1\./)[0]);
    expect(await rowsOf(read(table))).toEqual(expected['checkpoint-parts'][3].rows);
  });

  test('one that lacks a part does not make a version', async () => {
    const table = copyOf('checkpoint-parts');
    writeFileSync(logFile(table, 9, 'checkpoint.0000000001.0000000002.parquet'), 'PAR1');
    expect(await rowsOf(read(table))).toEqual(expected['checkpoint-parts'][3].rows);
  });

  test.each(CHECKPOINTED)('%s, cut short, gives way to its commits', async (name) => {
    const table = copyOf(name);
    const [file] = filesIn(table, /_delta_log.\d+\.checkpoint\./);
    truncateSync(file, readFileSync(file).length - 9);
    expect(await rowsOf(read(table))).toEqual(expected[name][3].rows);
    rmSync(logFile(table, 0));
    expect((await failureOf(read(table))).message).toContain(file);
  });

  test.each([1, 2, 3])('JSON that ends after line %i is not taken as whole', async (count) => {
    const table = copyOf('checkpoint-v2-json');
    const [file] = filesIn(table, /checkpoint.*json$/);
    const [own, sidecar, protocol, metadata] = readFileSync(file, 'utf8').split('\n');
    writeFileSync(file, [own, protocol, metadata, sidecar].slice(0, count).join('\n'));
    expect(await rowsOf(read(table))).toEqual(expected['checkpoint-v2-json'][3].rows);
    rmSync(logFile(table, 0));
    expect((await failureOf(read(table))).message).toContain('the checkpoint lacks');
  });
});

describe('time travel', () => {
  const dated = () => {
    const table = copyOf('checkpoint');
    // The clock of the third writer is behind.
    for (const [version, day] of [1, 3, 2, 5].entries()) {
      utimesSync(logFile(table, version), 0, new Date(Date.UTC(2024, 0, day)));
    }
    return table;
  };

  test.each([
    ['2024-01-01', 0],
    ['2024-01-02 23:59:59.999', 0],
    ['2024-01-03', 1],
    ['2024-01-03 00:00:00.001', 2],
    ['2024-01-05 09:00:00+09:00', 3],
  ])('at %s the version is %i', async (timestampAsOf, version) => {
    const rows = await rowsOf(read(dated(), { timestampAsOf }));
    expect(rows).toEqual(expected.checkpoint[version].rows);
  });

  test.each([
    [{ timestampAsOf: '2023-12-31' }, 'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION'],
    [{ timestampAsOf: '2024-01-06' }, 'DELTA_TIMESTAMP_GREATER_THAN_COMMIT'],
    [{ timestampAsOf: 'soon' }, 'DELTA_TIMESTAMP_INVALID'],
    [{ versionAsOf: 4 }, 'DELTA_VERSION_NOT_FOUND'],
    [{ versionAsOf: -1 }, 'DELTA_VERSION_NOT_FOUND'],
    [{ versionAsOf: 0, timestampAsOf: '2024-01-01' }, 'INVALID_TIME_TRAVEL_SPEC'],
  ])('%j is refused', async (options, condition) => {
    expect(await conditionOf(dated(), options)).toBe(condition);
  });

  test('in the path', async () => {
    const table = dated();
    expect(await rowsOf(read(`${table}@v2`))).toEqual(expected.checkpoint[2].rows);
    expect(await rowsOf(read(`${table}@20240103000000000`))).toEqual(expected.checkpoint[1].rows);
    expect(await conditionOf(`${table}@v2`, { versionAsOf: 2 })).toBe('INVALID_TIME_TRAVEL_SPEC');
  });

  test("times inside commits win over the files' times", async () => {
    const table = copyOf('commit-times');
    const commit = readFileSync(logFile(table, 2), 'utf8');
    const time = Number(/"inCommitTimestamp":(\d+)/.exec(commit)?.[1]);
    const countAt = (at: number) =>
      read(table, { timestampAsOf: new Date(at).toISOString() }).count();
    expect([await countAt(time - 1), await countAt(time)]).toEqual([0, 1]);
  });

  test('in SQL', async () => {
    const table = dated();
    await spark.sql(`CREATE TABLE history USING delta LOCATION '${table}'`);
    const versions = {
      history: 3,
      'history VERSION AS OF 1': 1,
      "history FOR SYSTEM_VERSION AS OF '2' AS h": 2,
      "history TIMESTAMP AS OF date_sub(DATE'2024-01-05', 1)": 2,
      [`delta.\`${table}\` FOR SYSTEM_TIME AS OF '2024-01-02' WHERE true`]: 0,
    };
    for (const [from, version] of Object.entries(versions)) {
      const rows = await rowsOf(spark.sql(`SELECT * FROM ${from}`));
      expect(rows, from).toEqual(expected.checkpoint[version].rows);
    }
    await spark.sql('CREATE TABLE plain (id INT) USING parquet');
    const refusals = {
      'SELECT * FROM plain VERSION AS OF 0': 'UNSUPPORTED_FEATURE.TIME_TRAVEL',
      'WITH history AS (SELECT 1) FROM history VERSION AS OF 0': 'UNSUPPORTED_FEATURE.TIME_TRAVEL',
      "FROM history TIMESTAMP AS OF 'soon'": 'INVALID_TIME_TRAVEL_TIMESTAMP_EXPR.INPUT',
    };
    for (const [query, condition] of Object.entries(refusals)) {
      expect((await failureOf(spark.sql(query))).condition, query).toBe(condition);
    }
  });
});

describe('skipping files', () => {
  test('a file that its statistics rule out is not opened', async () => {
    const table = copyOf('deltalake');
    for (const file of filesIn(table, /HIVE_DEFAULT.*parquet$/)) rmSync(file);
    const frame = read(table, { versionAsOf: 1 });
    for (const condition of ['id < 3', 'price IN (0.25, 0.5)', "at < '2024-01-01 00:00:02.5'"]) {
      expect(await frame.where(condition).count(), condition).toBe(2);
    }
    expect((await failureOf(frame)).condition).toBe('FAILED_READ_FILE.FILE_NOT_EXIST');
  });

  test.each([
    ['deltalake', "at > '2024-01-01 00:00:08.0005'", 1],
    ['deltalake', 'price >= 2 AND price <= 2', 1],
    ['types', 'big > 9223372036854775806', 1],
    ['types', 'wide = 1234567890123456789012345678.0123456789', 1],
    ['types', "wall > '9999-12-31 23:59:59.9995' AND day = '1500-02-28'", 1],
    ['types', 'note IS NULL', 2],
    ['types', "code = 'a'", 1],
    ['widening', 'b > 0.1D AND f = 7 AND e = 1.5', 1],
    ['names', '`the id` >= 2 AND side = 0', 1],
    ['ids', '`the id` IN (1, 7)', 2],
  ])('%s keeps the rows with %s', async (name, condition, count) => {
    expect(await read(pathOf(name)).where(condition).count()).toBe(count);
  });
});

describe('refusals', () => {
  test('a reader feature that is lacking, by its name', async () => {
    const table = copyOf('escapes');
    const readerFeatures = ['timestampNtz', 'catalogManaged'];
    addCommit(table, 1, { protocol: { minReaderVersion: 3, readerFeatures } });
    addCommit(table, 2, { protocol: { minReaderVersion: 4 } });
    const { message } = await failureOf(read(table, { versionAsOf: 1 }));
    expect(message).toMatch(/DELTA_UNSUPPORTED_FEATURES_FOR_READ.* lacks: catalogManaged\./);
    expect(await conditionOf(table)).toBe('DELTA_INVALID_PROTOCOL_VERSION');
  });

  test('a change feed with no start, and a given schema', async () => {
    const table = pathOf('escapes');
    expect(await conditionOf(table, { readChangeFeed: true })).toBe('DELTA_NO_START_FOR_CDC_READ');
    const failure = await failureOf(spark.read.schema('id INT').format('delta').load(table));
    expect(failure.condition).toBe('DELTA_UNSUPPORTED_SCHEMA_DURING_READ');
  });

  test('a folder that has no log, or is not there', async () => {
    const folder = folderOf({ 'part.parquet': '' });
    expect(await conditionOf(folder)).toBe('DELTA_MISSING_DELTA_TABLE');
    expect(await conditionOf(join(folder, 'absent'))).toBe('DELTA_MISSING_DELTA_TABLE');
  });

  const damages: Record<string, (file: string) => void> = {
    empty: (file) => truncateSync(file),
    'cut short': (file) => truncateSync(file, 20),
    missing: (file) => rmSync(file),
    'of another format': (file) => writeFileSync(file, readFileSync(file).fill('x')),
  };
  const parts = {
    'a commit': ['types', /0001\.json$/],
    'a sidecar': ['checkpoint-v2-json', /_sidecars.*parquet$/],
    'a data file': ['escapes', /parquet$/],
    'a deletion vector': ['checkpoint', /\.bin$/],
  } as const;
  for (const [part, [name, pattern]] of Object.entries(parts)) {
    test.each(Object.keys(damages))(`${part} that is %s`, async (damage) => {
      const table = copyOf(name);
      const [file] = filesIn(table, pattern);
      damages[damage](file);
      if (part === 'a sidecar') rmSync(logFile(table, 0));
      const { message } = await failureOf(read(table));
      expect(message).toContain(part === 'a commit' && damage === 'missing' ? 'commit 1' : file);
    });
  }

  test('a log cannot lead a confined session out of its folders', async () => {
    const table = copyOf('escapes');
    const [outside] = filesIn(copyOf('escapes'), /parquet$/);
    const size = readFileSync(outside).length;
    const path = pathToFileURL(outside).href;
    addCommit(table, 1, { add: { path, size, partitionValues: { key: 'far' } } });
    expect(await read(table).count()).toBe(3);
    const confined = sessionWith({ 'kindling.allowedPaths': table });
    const failure = await failureOf(confined.read.format('delta').load(table));
    expect(failure.condition).toBe('FORBIDDEN_OPERATION');
  });
});
