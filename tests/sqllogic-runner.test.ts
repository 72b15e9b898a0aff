import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { runSltFile } from '../src/index.js';
import { runFile } from '../src/sqllogic/run.js';

const folder = mkdtempSync(join(tmpdir(), 'kindling-slt-'));
const path = join(folder, 'case.slt');
afterAll(() => rmSync(folder, { recursive: true }));

const PAIRS = "VALUES (9, 'b'), (10, 'a')";
const hashOf = (...values) =>
  `${values.length} values hashing to ` +
  createHash('md5')
    .update(`${values.join('\n')}\n`)
    .digest('hex');

function run(text, options = {}) {
  writeFileSync(path, text);
  return runSltFile(path, options);
}

async function filled(text) {
  await run(text, { fill: true });
  expect((await runSltFile(path)).failures).toEqual([]);
  return readFileSync(path, 'utf8');
}

describe('one record', () => {
  test.each([
    ['a row a line', `query\n${PAIRS}\n----\n9\tb\n10\ta`],
    ['a value a line', `query IT nosort\n${PAIRS}\n----\n9\nb\n10\na`],
    ['rows with spaces', `query IT\n${PAIRS}\n----\n9 b\n10 a`],
    ['rowsort, as text', `query rowsort\n${PAIRS}\n----\n10\ta\n9\tb`],
    ['valuesort', `query IT valuesort\n${PAIRS}\n----\n10\n9\na\nb`],
    ['a hash', `query IT\n${PAIRS}\n----\n${hashOf(9, 'b', 10, 'a')}`],
    ['a sorted hash', `query IT rowsort\n${PAIRS}\n----\n${hashOf(10, 'a', 9, 'b')}`],
    ['a schema', 'query schema\nSELECT 1L AS a\n----\nstruct<a:bigint>\n1'],
    ['no rows', 'query\nSELECT * FROM range(0)\n----'],
    ['special cells', "query\nSELECT '', 'a\\nb', NULL\n----\n(empty)\ta\\nb\tNULL"],
    ["SQLite's types", "query IIRT\nSELECT -1.9, true, 2 / 3, 'é'\n----\n-1\n1\n0.667\n@"],
    ['any error', 'statement error\nSELECT nope'],
    ['a condition', 'query error UNRESOLVED_COLUMN\nSELECT nope'],
    ['a sub-condition', 'query error UNRESOLVED_COLUMN.WITHOUT_SUGGESTION\nSELECT nope'],
    ['comments and CRLF', '# why\r\nquery I # note\r\nSELECT\r\n1\r\n----\r\n1\r\n'],
  ])('passes with %s', async (_, text) => {
    expect(await run(text)).toEqual({ passed: 1, skipped: 0, filled: 0, failures: [] });
  });

  test.each([
    ['another order', `query\n${PAIRS}\n----\n10\ta\n9\tb`, 'The results differ'],
    ['a row too many', `query\n${PAIRS}\n----\n9\tb`, '+ 10\ta'],
    ['another hash', `query IT\n${PAIRS}\n----\n${hashOf(9, 'b', 10, 'c')}`, 'results differ'],
    ['another schema', 'query schema\nSELECT 1 AS a\n----\nstruct<a:bigint>\n1', '<a:int>'],
    ['another width', `query I\n${PAIRS}\n----\n9\n10`, 'Expected 1 columns, but got 2'],
    ['no results written', 'query\nSELECT 1', 'no expected results'],
    ['an error', 'statement ok\nSELECT nope', 'UNRESOLVED_COLUMN'],
    ['no error', 'statement error\nSELECT 1', 'Expected an error, but it succeeded'],
    ['an error only at run time', "statement ok\nSELECT raise_error('late')", 'late'],
    ['part of a condition', 'query error UNRESOLVED\nSELECT nope', 'Expected UNRESOLVED, but'],
  ])('fails with %s', async (_, text, message) => {
    expect(await run(text)).toMatchObject({
      passed: 0,
      failures: [expect.stringContaining(message)],
    });
  });

  test.each(['NOT_IMPLEMENTED', 'INTERNAL_ERROR'])('never expects %s', async (condition) => {
    const engine = { name: 'any', run: async () => ({ kind: 'failure', condition, message: '' }) };
    writeFileSync(path, 'query error\nSELECT 1\n\nquery\nSELECT 1\n');
    const { passed, filled, failures } = await runFile(path, engine, true);
    expect([passed, filled, failures.length]).toEqual([0, 0, 2]);
  });
});

describe('a file', () => {
  test('reports the file, line, SQL and difference, and goes on', async () => {
    const text = '# note\n\nquery\nVALUES 1, 2, 3\n----\n1\n5\n3\n\nstatement ok\nSELECT 1';
    expect(await run(text)).toMatchObject({
      passed: 1,
      failures: [
        `${path}:3\nVALUES 1, 2, 3\n` +
          'The results differ from their line 2 on (- expected, + actual):\n- 5\n+ 2',
      ],
    });
  });

  test('compares the queries of one label', async () => {
    const query = (label, value) => `query I nosort ${label}\nSELECT ${value}\n----\n${value}\n\n`;
    expect(await run(query('a', 1) + query('b', 2) + query('a', 1) + query('b', 3))).toMatchObject({
      passed: 3,
      failures: [expect.stringContaining('differ from the first of b')],
    });
  });

  test('follows skipif, onlyif and halt', async () => {
    const [good, bad] = ['statement ok\nSELECT 1', 'statement ok\nSELECT nope'];
    const records = [
      `skipif kindling\nskipif spark\n${bad}`,
      `onlyif spark # a reason\n${bad}`,
      `skipif spark\n${good}`,
      'onlyif spark\nhalt',
      `onlyif kindling\n${good}`,
      'halt',
      bad,
    ];
    expect(await run(records.join('\n\n'))).toMatchObject({ passed: 2, skipped: 2, failures: [] });
  });

  test('has a session of its own, in UTC unless configured', async () => {
    const text =
      'statement ok\nCREATE TABLE t (a INT)\n\n' +
      'query\nSELECT CAST(0 AS TIMESTAMP)\n----\n1970-01-01 00:00:00';
    expect((await run(text)).passed).toBe(2);
    expect(await run(text, { config: { 'spark.sql.session.timeZone': '+09:00' } })).toMatchObject({
      passed: 1,
      failures: [expect.stringContaining('+ 1970-01-01 09:00:00')],
    });
  });

  test('that is malformed or missing is an error', async () => {
    await expect(run('\nstatment ok\nSELECT 1')).rejects.toThrow(`${path}:2`);
    await expect(runSltFile(join(folder, 'none.slt'))).rejects.toThrow('PATH_NOT_FOUND');
  });
});

describe('fill', () => {
  test('writes results and errors, and keeps the rest', async () => {
    const kept = '# kept\nquery I   # as it is\nSELECT 1\n----\n1\n\n';
    expect(await filled(`${kept}query schema\nSELECT\n2 AS a\n\nquery\nSELECT nope\n`)).toBe(
      `${kept}query schema\nSELECT\n2 AS a\n----\nstruct<a:int>\n2\n\n` +
        'query error UNRESOLVED_COLUMN\nSELECT nope\n',
    );
  });

  test('sorts unless the query does', async () => {
    expect(await filled('query\nVALUES 2, 1\n')).toBe('query rowsort\nVALUES 2, 1\n----\n1\n2\n');
    const ordered = 'query\nVALUES 1, 2 ORDER BY 1 DESC\n';
    expect(await filled(ordered)).toBe(`${ordered}----\n2\n1\n`);
  });

  test('hashes above the threshold', async () => {
    const text = 'hash-threshold 2\n\nquery I rowsort\nVALUES 1, 2, 3\n';
    expect(await filled(text)).toBe(`${text}----\n${hashOf(1, 2, 3)}\n`);
  });

  test('replaces wrong results, and keeps CRLF', async () => {
    const query = 'query\r\nSELECT 1\r\n----\r\n';
    expect(await filled(`${query}7\r\n8\r\n`)).toBe(`${query}1\r\n`);
  });

  test('leaves broken set-up alone', async () => {
    const text = 'statement ok\nDROP TABLE missing\n';
    expect((await run(text, { fill: true })).failures).toHaveLength(1);
    expect(readFileSync(path, 'utf8')).toBe(text);
  });
});
