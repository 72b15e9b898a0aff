import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { beforeAll, describe, expect, test } from 'vitest';
import { builtCommand } from './support.js';

const { folder, command, kindling, printed, write, read, open } = builtCommand();

beforeAll(() => {
  write('Q1 sales.csv', 'store,qty\nOslo,2\nRome,7\n');
  write('orders/a.json', '{"id":1}\n');
  write('orders/b.json', '{"id":2}\n');
  fs.copyFileSync('tests/formats/workbooks/shop.xlsx', join(folder, 'shop.xlsx'));
});

describe('data', () => {
  test('is named on the command line, or in SQL', () => {
    const sql = `SELECT sum(qty) FROM q1_sales; SELECT count(*) FROM orders; SELECT max(id) FROM 'orders/*.json';
      SELECT count(*) FROM shop; SELECT max(qty) FROM 'shop.xlsx' WITH (sheet = 'Sales');
      CREATE TEMP VIEW v AS SELECT id FROM '\${dir}/b.json'; FROM v`;
    const args = ['Q1 sales.csv', 'orders/', 'shop.xlsx', '--sheet', 'Shifts', '-d', 'dir=orders'];
    expect(printed('tsv', sql, ...args)).toBe('9\n2\n2\n2\n3000000000\n2\n');
  });

  test.each([
    ['a,b\n1,x\n', "SELECT b FROM stdin; SELECT b FROM '/dev/stdin'", 'x\nx\n'],
    ['[{"a": 1}, {"a": 2}]', 'SELECT sum(a) FROM stdin', '3\n'],
    ['a\n1\n', "FROM '-' WITH (format = 'text')", 'a\n1\n'],
  ])('is piped: %j', (input, sql, stdout) => {
    expect(kindling(['--format', 'tsv', '-c', sql], { input })).toEqual({
      status: 0,
      stdout,
      stderr: '',
    });
  });

  test('is not taken from the pipe that holds the SQL', () => {
    expect(kindling([], { input: 'FROM stdin' }).stderr).toContain('No data is piped in');
  });
});

describe('one file', () => {
  test('is Parquet that DuckDB reads, and may replace its own source', async () => {
    printed('tsv', "COPY (FROM range(100000)) TO 'out/n.parquet' (COMPRESSION zstd)");
    const even = "SELECT id FROM 'out/n.parquet' WHERE id % 2 = 0";
    expect(printed('tsv', `SELECT 1; ${even}`, '-o', 'out/n.parquet')).toBe('1\n');
    expect(fs.readdirSync(join(folder, 'out'))).toEqual(['n.parquet']);
    const duck = await (await DuckDBInstance.create()).connect();
    const path = join(folder, 'out/n.parquet');
    const rows = await duck.runAndReadAll('SELECT count(*), max(id) FROM read_parquet($1)', [path]);
    expect(rows.getRows()).toEqual([[50000n, 99998n]]);
    const input = fs.readFileSync(path);
    expect(kindling(['-c', 'SELECT max(id) FROM stdin'], { input }).stdout).toContain('99998');
  });

  test('is text in the format of its name', () => {
    const targets = ["'t.tsv'", "'t.jsonl'", "'t.md'", "'t.csv.gz' (HEADER false, DELIMITER ';')"];
    printed('tsv', targets.map((to) => `COPY (SELECT 'a|"b' AS s, 1 AS n) TO ${to}`).join(';'));
    expect(['t.tsv', 't.jsonl', 't.md'].map(read)).toEqual([
      's\tn\n"a|""b"\t1\n',
      '{"s":"a|\\"b","n":1}\n',
      '| s | n |\n| --- | ---: |\n| a\\|"b | 1 |\n',
    ]);
    expect(String(gunzipSync(fs.readFileSync(join(folder, 't.csv.gz'))))).toBe('"a|""b";1\n');
  });

  test.each(['old.csv', 'old.csv.gz', 'old.parquet'])(
    '%s stays as it was if the query fails',
    (name) => {
      write(`kept-${name}/${name}`, 'old');
      const sql = "SELECT if(id < 50000, id, raise_error('late')) AS n FROM range(99999)";
      expect(kindling(['-c', sql, '-o', `kept-${name}/${name}`])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('late'),
      });
      expect(fs.readdirSync(join(folder, `kept-${name}`))).toEqual([name]);
      expect(read(`kept-${name}/${name}`)).toBe('old');
    },
  );

  test.each([
    ["COPY (SELECT 1) TO 'a.dat'", 'Cannot tell the format'],
    ["COPY (SELECT 1) TO 'a.xlsx'", 'NOT_IMPLEMENTED'],
    ["COPY (SELECT 1) TO 'a.parquet' (PARTITION_BY a)", 'NOT_IMPLEMENTED'],
    ["COPY (SELECT 1) TO 'orders' (FORMAT csv)", 'it is a folder'],
  ])('%s is refused', (sql, message) => {
    expect(kindling(['-c', sql]).stderr).toContain(message);
  });
});

test("scripts may hold the shell's commands", () => {
  write('inner.sql', ".mode line\nSELECT 1 AS a, '\n.mode csv' AS text;\n");
  const script =
    '.read inner.sql\n.output log.csv\nSELECT 2 AS b; SELECT 3 AS c;\n.output\n.schema';
  expect(printed('tsv', script, 'orders')).toBe(
    '   a = 1\ntext = \\n.mode csv\norders(id bigint)\n',
  );
  expect(read('log.csv')).toBe('b\n2\nc\n3\n');
  write('circle.sql', '.read circle.sql');
  expect(kindling(['-f', 'circle.sql']).stderr).toContain('in a circle');
});

test('kindling types describes tables and .sql files, and stores nothing', () => {
  write(
    'top-stores.sql',
    "SELECT 1.5 AS `a b`, array(map('k', now())) AS list, :n AS n FROM q1_sales",
  );
  expect(kindling(['types', 'Q1 sales.csv', 'top-stores.sql', '--param', 'n=1']).stdout).toBe(
    `// Written by \`kindling types\`. Do not edit.
import type { Decimal, Timestamp } from 'kindling-sql';

export interface Q1Sales {
  store: string | null;
  qty: number | null;
}

export interface TopStores {
  "a b": Decimal;
  list: Map<string, Timestamp>[];
  n: number;
}
`,
  );
  write('writes.sql', "WITH t AS (SELECT 1) INSERT OVERWRITE DIRECTORY 'made' USING csv FROM t");
  expect(kindling(['types', 'writes.sql']).stderr).toContain('runs no statement that stores');
  expect(fs.existsSync(join(folder, 'made'))).toBe(false);
});

describe.runIf(process.platform === 'linux')('at a terminal', () => {
  test('a box fits the screen, and a longer result is paged', async () => {
    write(
      'pager.sh',
      'head -n 2 | sed s/^/paged:/; printf more?; read key </dev/tty; echo got:$key',
    );
    const shell = open({ PAGER: 'sh pager.sh' }, { args: 'orders', rows: 20, cwd: folder });
    await shell.shows('kindling> ');
    await shell.answers('FROM range(100);\r', '100 rows (10 shown)');
    await shell.answers('.mode csv\rFROM range(1000000000000);\r', 'paged:0\r\nmore?');
    await shell.answers('q\r', 'got:q');
    await shell.shows('kindling> ');
    await shell.answers('SUMMARIZE orders;\r', 'id,bigint,1,2,2,1.5');
    await shell.answers('.once ids.json\rFROM orders;\r', 'Time: ');
    expect(read('ids.json')).toBe('{"id":1}\n{"id":2}\n');
    await shell.endsAfter('.quit\r');
  });

  test("the page's examples print what it shows", () => {
    const page = fs.readFileSync('docs/command.md', 'utf8');
    const examples = [...page.matchAll(/^```sh\n(.*?)^```\n(?:\n```(?:text|ts)\n(.*?)^```)?/gms)];
    expect(examples.length).toBeGreaterThan(3);
    fs.cpSync('examples/sales.csv', join(folder, 'page/sales.csv'));
    fs.cpSync(join(folder, 'shop.xlsx'), join(folder, 'page/shop.xlsx'));
    for (const [, script, shown = ''] of examples) {
      const prelude = 'kindling() { "$0" "$COMMAND" "$@"; }\n';
      const options = {
        cwd: join(folder, 'page'),
        env: { ...process.env, COMMAND: command },
        encoding: 'utf8',
      };
      const { status, stdout, stderr } = spawnSync(
        'bash',
        ['-ec', prelude + script, process.execPath],
        options,
      );
      expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: shown, stderr: '' });
    }
  });
});
