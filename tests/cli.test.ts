import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { describe, expect, test } from 'vitest';
import { readArguments } from '../src/cli/arguments.js';
import { builtCommand } from './cli/support.js';

const { folder, command, kindling, printed, write, open } = builtCommand();

describe('statements', () => {
  test('print as a table by default, and commands print nothing', () => {
    const sql = "CREATE TEMP VIEW v AS SELECT 'a;b' AS text, NULL AS n; SELECT * FROM v; -- end";
    expect(kindling(['-e', sql])).toEqual({
      status: 0,
      stdout: '+----+----+\n|text|n   |\n+----+----+\n|a;b |NULL|\n+----+----+\n',
      stderr: '',
    });
  });

  test('come from standard input', () => {
    expect(kindling(['--format', 'tsv'], { input: 'SELECT 1;\nSELECT 2' }).stdout).toBe('1\n2\n');
  });

  test('run in the order of their options, in one session', () => {
    write('marked.sql', '\ufeffINSERT INTO t VALUES (1);\r\n');
    const args = ['-e', '-- set-up\nCREATE TABLE t (a INT)', '-f', 'marked.sql', '-f', '-'];
    const { stdout } = kindling([...args, '--format=tsv'], { input: 'SELECT a + 1 FROM t' });
    expect(stdout).toBe('2\n');
  });

  test('see --conf, whose value may hold an equals sign', () => {
    expect(printed('tsv', 'SET my.key', '--conf', 'my.key=a=b')).toBe('my.key\ta=b\n');
    const ansi = kindling(['--conf', 'spark.sql.ansi.enabled=true', '-e', 'SELECT 1 / 0']);
    expect(ansi.stderr).toMatch(/^\[DIVIDE_BY_ZERO\]/);
  });

  test("take spark-sql's options", () => {
    write('init.sql', 'CREATE TEMP VIEW v AS SELECT ${a} + ${hivevar:b} + ${hiveconf:c} AS n');
    const variables = ['--hivevar', 'a=1', '-d', 'b=20', '--hiveconf', 'c=300'];
    const args = ['-S', '-i', 'init.sql', '--database', 'default', ...variables];
    expect(printed('tsv', 'SELECT n FROM v', ...args)).toBe('321\n');
    const missing = kindling(['--database', 'nowhere', '-e', 'SELECT 1']);
    expect(missing).toMatchObject({ status: 1, stdout: '' });
    expect(missing.stderr).toMatch(/^\[SCHEMA_NOT_FOUND/);
  });

  test('print a plan as lines, and a column named plan as a cell', () => {
    expect(printed('table', 'EXPLAIN SELECT 1')).toMatch(/^== Physical Plan ==\n/);
    expect(printed('tsv', "SELECT 'a\\nb' AS plan")).toBe('a\\nb\n');
  });
});

describe('formats', () => {
  test('table cuts no cell and drops no row', () => {
    const lines = printed('table', "SELECT id, repeat('x', 30) FROM range(10001)").split('\n');
    const rows = lines.filter((line) => line.endsWith(`|${'x'.repeat(30)}|`));
    expect(rows.map((line) => Number(line.split('|')[1]))).toEqual([...Array(10001).keys()]);
    expect(lines.filter((line) => line.startsWith('|id'))).toHaveLength(2);
  });

  test('box has the ends of a long result', () => {
    const lines = printed('box', 'SELECT id FROM range(20000)').trimEnd().split('\n');
    const from = (start) => Array.from({ length: 20 }, (_, step) => String(start + step));
    const cells = lines.slice(4, -2).map((line) => line.slice(1, -1).trim());
    expect(cells).toEqual([...from(0), '⋮', ...from(19980)]);
    expect(lines.at(-1)).toBe('20,000 rows (40 shown)');
  });

  test('control characters are escapes in grids and errors, and exact in data', () => {
    const text = String.raw`'\u001b[2J\u009b\u202e'`;
    const escaped = text.slice(1, -1);
    expect(printed('table', `SELECT ${text}`)).toContain(`|${escaped}|`);
    expect(printed('box', `SELECT ${text}`)).toContain(`│ ${escaped} │`);
    expect(kindling(['-e', `SELECT raise_error(${text})`]).stderr).toContain(`] ${escaped}`);
    expect(printed('tsv', `SELECT ${text}`)).toBe('\x1b[2J\x9b\u202e\n');
  });

  test('tsv keeps a row on one line', () => {
    const sql = String.raw`SELECT 'a\tb\nc\\n', NULL, 1e10, array('a', NULL)`;
    const cells = [String.raw`a\tb\nc\\n`, 'NULL', '1.0E10', '["a",null]'];
    expect(printed('tsv', sql)).toBe(`${cells.join('\t')}\n`);
  });

  test('csv quotes, and tells NULL from text', () => {
    const sql = `SELECT 'say "a,b"' AS \`x,y\`, NULL AS n, '' AS e, 'NULL' AS t, 'a\\nb' AS l`;
    expect(printed('csv', sql)).toBe('"x,y",n,e,t,l\n"say ""a,b""",,"",NULL,"a\nb"\n');
  });

  test('csv keeps text from becoming a formula, unless told not to', () => {
    const sql = "SELECT '=1+1' AS `@a`, '-1.5' AS b, -2 AS c, '-1+2' AS d";
    expect(printed('csv', sql)).toBe("'@a,b,c,d\n'=1+1,-1.5,-2,'-1+2\n");
    expect(printed('csv', sql, '--keep-formulas')).toBe('@a,b,c,d\n=1+1,-1.5,-2,-1+2\n');
  });

  test('json keeps every digit', () => {
    const sql = 'SELECT 9223372036854775807 AS a, 12345678901234567890.10 AS b, float(0.1) AS c';
    expect(printed('json', sql)).toBe(
      '{"a":9223372036854775807,"b":12345678901234567890.10,"c":0.1}\n',
    );
  });

  test('json is valid for every kind of value', () => {
    const sql = String.raw`SELECT 1 AS a, 2 AS a, NULL AS n, double('NaN') AS nan, X'FF' AS bytes,
      DATE '2024-02-29' AS d, TIMESTAMP '2024-01-01 09:00:00.000001' AS t, INTERVAL 1 DAY AS i,
      map(1, array('"\n', NULL)) AS m, named_struct('x"', true) AS s`;
    const line = printed('json', sql, '--conf', 'spark.sql.session.timeZone=Asia/Tokyo');
    expect(JSON.parse(line)).toEqual({
      a: 1,
      a_1: 2,
      n: null,
      nan: 'NaN',
      bytes: '/w==',
      d: '2024-02-29',
      t: '2024-01-01T00:00:00.000001Z',
      i: "INTERVAL '1' DAY",
      m: { 1: ['"\n', null] },
      s: { 'x"': true },
    });
  });

  test.each([
    ['table', '+---+\n|id |\n+---+\n+---+\n'],
    ['tsv', ''],
    ['csv', 'id\n'],
    ['json', ''],
  ])('%s with no rows', (format, expected) => {
    expect(printed(format, 'SELECT * FROM range(0)')).toBe(expected);
  });
});

describe('--view', () => {
  const total = (path) => printed('tsv', 'SELECT sum(n) FROM v', '--view', `v=${path}`);

  test.each([
    ['a=b.CSV', 'n,s\n1,a\n2,b\n'],
    ['a.tsv', 'n\ts\n1\ta,b\n2\tc\n'],
    ['a.jsonl', '{"n":1}\n{"n":2}\n'],
    ['a.csv.gz', gzipSync('n\n1\n2\n')],
  ])('reads %s, with types', (name, contents) => {
    write(name, contents);
    expect(total(name)).toBe('3\n');
  });

  test('reads a folder by its contents', async () => {
    write('parts/_SUCCESS', '');
    const connection = await (await DuckDBInstance.create()).connect();
    for (const name of ['0.snappy.parquet', '1.parquet']) {
      const path = join(folder, 'parts', name);
      await connection.run('COPY (SELECT 21 AS n) TO $path (FORMAT parquet)', { path });
    }
    connection.closeSync();
    expect(total('parts')).toBe('42\n');
  });

  test('takes the name and the path as they are', () => {
    write("it's.csv", 'n\n7\n');
    expect(printed('tsv', 'SELECT n FROM `a-``b`', '--view', "a-`b=it's.csv")).toBe('7\n');
  });

  test('refuses to guess a format', () => {
    for (const name of ['mixed/a.csv', 'mixed/b.json', 'a.dat']) write(name, '1');
    expect(kindling(['--view', 'v=mixed']).stderr).toContain('files of several kinds');
    expect(kindling(['--view', 'v=a.dat']).stderr).toContain('Cannot tell the format of a.dat');
  });
});

describe('a failure', () => {
  test('ends the script, and names its place', () => {
    write('bad.sql', 'SELECT\n1;\n\nSELECT nope;\nSELECT 3;');
    const { status, stdout, stderr } = kindling(['--format', 'tsv', '-f', 'bad.sql']);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '1\n' });
    expect(stderr).toMatch(/^\[UNRESOLVED_COLUMN[^]*\^{4}\n/);
    expect(stderr).toContain('In statement 2, which begins at bad.sql:4.');
  });

  test.each([
    [['-e', 'SELEC 1'], 'PARSE_SYNTAX_ERROR'],
    [['-e', 'DROP TABLE missing'], 'TABLE_OR_VIEW_NOT_FOUND'],
    [['-e', "SELECT raise_error('no')", '--format', 'csv'], 'USER_RAISED_EXCEPTION'],
    [['-f', 'missing.sql'], 'PATH_NOT_FOUND'],
    [['-f', '.'], 'INVALID_ARGUMENT'],
    [['--view', 'v=missing.csv'], 'PATH_NOT_FOUND'],
    [['--conf', 'spark.sql.ansi.enabled=maybe'], 'INVALID_CONF_VALUE'],
  ])('of %j prints one message and no stack', (args, condition) => {
    const { status, stdout, stderr } = kindling(args);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr.match(/^\[[A-Z_]+/gm)).toEqual([`[${condition}`]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test.runIf(fs.existsSync('/dev/full'))('to write is reported', () => {
    const full = fs.openSync('/dev/full', 'w');
    const { status, stderr } = kindling(['-e', 'SELECT 1'], { stdio: ['pipe', full, 'pipe'] });
    fs.closeSync(full);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^Cannot write the output: ENOSPC/);
  });
});

describe('arguments', () => {
  test('--help and --version', () => {
    const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
    expect(kindling(['--version'])).toMatchObject({ status: 0, stdout: `kindling ${version}\n` });
    expect(kindling(['--help']).stdout).toMatch(/^Usage: kindling/);
  });

  test('misuse prints the usage and exits with 2', () => {
    const { status, stdout, stderr } = kindling(['--formt', 'csv']);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/Did you mean `--format`\?\n\nUsage:/);
  });

  test.each([
    [['-e'], '-e takes a value'],
    [['--help=yes'], '--help takes no value'],
    [['SELECT 1'], 'Put SQL after -c'],
    [['-e', '', '--format', 'toString'], "There is no format 'toString'"],
    [['-e', '', '--view', 'a.csv'], '--view takes name=path'],
    [['-e', '', '--conf', '=1'], '--conf takes key=value'],
  ])('%j at a terminal is refused', (args, message) => {
    expect(() => readArguments(args, true)).toThrow(message);
  });
});

describe.runIf(process.platform === 'linux')('the shell', () => {
  test.each(['xterm', 'dumb'])('on %s outlasts an error and Ctrl-C', async (TERM) => {
    const shell = open({ TERM });
    await shell.shows('kindling> ');
    await shell.answers('CREATE TEMP VIEW v AS\rSELECT 6 * 7 AS n;\r', 'Time: ');
    await shell.answers('SELECT m FROM v;\r', 'UNRESOLVED_COLUMN');
    const endless = 'SELECT max(hash(id)) FROM range(1000000000000);';
    await shell.answers(
      `SELECT 5 * 5; ${endless} DROP VIEW v;\r`,
      TERM === 'dumb' ? '25' : 'rows read',
    );
    await shell.answers('\x03', 'OPERATION_CANCELED');
    await shell.answers('SELECT concat(n, char(27)) FROM v;\r', '42\\u001b\r\n');
    await shell.endsAfter('exit\r');
  });

  test('runs its own commands', async () => {
    const shell = open();
    await shell.shows('kindling> ');
    await shell.answers('.view sales=examples/sales.csv\r.tables\r', 'sales\tt');
    await shell.answers('.schema sa\t\r', 'qty\tint');
    await shell.answers('.format box\r.rows 2\rSELECT 1 FROM range(5);\r', '5 rows (2 shown)');
    await shell.answers('.help abs\r', 'SELECT abs(');
    await shell.answers('.tabels\r', 'Did you mean `.tables`');
    await shell.answers('.read\r', '.read takes FILE');
    await shell.answers('CREATE DATABASE shop; USE shop;\r', 'kindling (shop)> ');
    await shell.endsAfter('\x04');
  });
});

describe('a pipe', () => {
  function start(...args) {
    const child = spawn(process.execPath, [command, ...args], { timeout: 50_000 });
    const run = { child, stderr: '', closed: once(child, 'close') };
    child.stderr.on('data', (text) => (run.stderr += text));
    return run;
  }

  test.each(['table', 'json'])('that closes ends an endless %s quietly', async (format) => {
    const run = start('--format', format, '-e', 'SELECT * FROM range(1000000000000)');
    await once(run.child.stdout, 'data');
    run.child.stdout.destroy();
    expect(await run.closed).toEqual([0, null]);
    expect(run.stderr).toBe('');
  });

  test('that is not read holds the query back, and loses nothing', async () => {
    const sql = "SELECT repeat('x', 99) FROM range(30000); SELECT nope";
    const run = start('--format', 'tsv', '-e', sql);
    await once(run.child.stdout, 'readable');
    await sleep(1000);
    expect(run.stderr).toBe('');
    let bytes = 0;
    for await (const chunk of run.child.stdout) bytes += chunk.length;
    expect(await run.closed).toEqual([1, null]);
    expect(bytes).toBe(3_000_000);
    expect(run.stderr).toContain('UNRESOLVED_COLUMN');
  });
});

describe('kindling slt', () => {
  test('runs folders, and exits with 1 if a record fails', () => {
    write('suite/good.slt', 'query I\nSELECT 1\n----\n1\n');
    write('suite/inner/bad.test', 'query I\nSELECT 1\n----\n2\n');
    expect(kindling(['slt', 'suite/good.slt']).status).toBe(0);
    const { status, stdout } = kindling(['slt', 'suite']);
    expect(status).toBe(1);
    expect(stdout).toContain('good.slt: 1 passed\n');
    expect(stdout).toContain('bad.test: 0 passed, 1 failed\n');
  });

  test('takes --fill and --conf', () => {
    write('fill.slt', 'query\nSELECT 1 / 0\n');
    const run = kindling(['slt', '--fill', '--conf', 'spark.sql.ansi.enabled=true', 'fill.slt']);
    expect(run).toMatchObject({ status: 0, stdout: 'fill.slt: 0 passed, 1 filled in\n' });
    expect(fs.readFileSync(join(folder, 'fill.slt'), 'utf8')).toBe(
      'query error DIVIDE_BY_ZERO\nSELECT 1 / 0\n',
    );
  });

  test('tells a missing file from misuse', () => {
    expect(kindling(['slt', 'missing.slt']).status).toBe(1);
    expect(kindling(['slt']).status).toBe(2);
    expect(kindling(['slt', '--nope', 'a.slt']).status).toBe(2);
  });
});
