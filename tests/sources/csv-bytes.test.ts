/** The byte scanner against the general parsers, and a divided file against a whole one. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { doubleAt, eightDigitsAt, shortDoubleAt } from '../../src/types/plain-numbers.js';
import { failureOf, fileOf, linesOf, sessionWith, spark, warnings } from './reading.js';

test('a double that is read from bytes is the nearest one', () => {
  const digits = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), maxLength, size: 'max' });
  const written = fc.oneof(
    fc.double({ min: -1e6, max: 1e6 }).map(String),
    fc
      .tuple(digits(19), digits(19), fc.constantFrom('', 'e5', 'E-3', 'e+22'))
      .map(([a, b, c]) => `${a}.${b}${c}`),
    fc.bigInt(2n ** 53n, 2n ** 58n).map(String),
  );
  let read = 0;
  for (const text of fc.sample(written, { numRuns: 20000, seed: 1, unbiased: true })) {
    const value = doubleAt(new TextEncoder().encode(text), 0, text.length);
    if (Number.isNaN(value)) continue;
    if (!Object.is(value, Number(text))) expect(value, text).toBe(Number(text));
    read++;
  }
  expect(read).toBeGreaterThan(5000);
});

test('short numbers are read a word at a time, whatever lies around them', () => {
  const digit = fc.constantFrom(...'0123456789');
  const stray = fc.constantFrom(...'./:-é ');
  const unit = fc.oneof({ arbitrary: digit, weight: 6 }, { arbitrary: stray, weight: 1 });
  const part = fc.string({ unit, maxLength: 9, size: 'max' });
  for (const [before, whole, fraction] of fc.sample(fc.tuple(part, part, part), 20000)) {
    const start = Buffer.byteLength(before.padStart(8));
    const bytes = new TextEncoder().encode(`${before.padStart(8)}${whole}.${fraction}`);
    const view = new DataView(bytes.buffer);
    const count = Buffer.byteLength(whole);
    if (count >= 1 && count <= 8)
      expect(eightDigitsAt(view, start + count, count)).toBe(/^\d+$/.test(whole) ? +whole : -1);
    const text = `${whole}.${fraction}`;
    const expected = /^\d{0,7}\.\d{1,8}$/.test(text) ? Number(text) : -1;
    expect(shortDoubleAt(bytes, view, start, bytes.length), text).toBe(expected);
  }
});

test('each type reads from bytes as its cast reads from text', async () => {
  const cells = {
    tinyint: '127|-128|-0|007|+5|128|-|x',
    bigint: [
      '9007199254740991|9007199254740993|-9223372036854775808|9223372036854775808|x|1|-0000000000000000000',
      '9223372036854775807|-9223372036854775807|-4611686018427387904|9999999999999999999|1234567890123456x89',
      ...fc.sample(fc.bigInt(-(2n ** 64n), 2n ** 64n), 2000),
    ].join('|'),
    'decimal(5,2)': '1|-1.5|999.99|1000|1.005|.5|5.|-0.00|1e2|1.2.3',
    double: '-0.0|1e400|1e-400|.|1e|1e+|-.5|0.1e1|1.7976931348623157E308',
    float: '0.1|16777217|16777217.0000001|1e39',
    date: '2024-02-29|2023-02-29|0000-01-01|2024-00-10|20x4-01-01|2024-1-5',
    timestamp:
      '2024-03-10 02:30:00|2024-11-03T01:30:00.5|1969-12-31 23:59:59.999999Z|2024-01-01T00:00:00-05:30|' +
      '9999-12-31 23:59:59.123456|2024-01-01 24:00:00|2024-01-01 00:00:00.1234567|2024-01-01 00:00:00.',
  };
  const session = sessionWith({ 'spark.sql.session.timeZone': 'America/New_York' });
  for (const [type, texts] of Object.entries(cells)) {
    const path = fileOf(
      'f.csv',
      texts
        .split('|')
        .map((text) => `${text},${text}\n`)
        .join(''),
    );
    const table = session.read.csv(path, { schema: `read ${type}, text string` });
    expect(await table.filter(`NOT read <=> try_cast(text AS ${type})`).collectStrings()).toEqual(
      [],
    );
  }
});

test('the scanner and the tokenizer find the same records', async () => {
  const unit = fc.constantFrom(...'aé1,,,"""\\ #\n\n\r');
  for (const text of fc.sample(fc.string({ unit, maxLength: 60, size: 'max' }), {
    numRuns: 150,
    seed: 1,
  })) {
    const options = { schema: 'a string, b int, c string, _corrupt_record string', comment: '#' };
    const read = (more: object) =>
      linesOf(spark.read.csv(Buffer.from(text), { ...options, ...more }));
    // A limit on size sends every line through the tokenizer.
    expect(await read({}), JSON.stringify(text)).toEqual(await read({ maxColumns: 1000 }));
  }
});

const divided = sessionWith({ 'kindling.textMorselBytes': 20000 });

test('a divided file keeps line breaks in quotes, wherever they fall', async () => {
  const note = (id: number) => (id % 1700 < 30 ? `x\n${id},y\n` : 'é');
  const rows = Array.from({ length: 30000 }, (_, id) => [String(id), note(id)]);
  const text = `\ufeffid;note\r\n${rows.map(([id, cell]) => `${id};"${cell}"\r\n`).join('')}`;
  expect(await divided.read.csv(fileOf('f.csv', text), { header: true }).collectStrings()).toEqual(
    rows,
  );
});

test.each([
  ['csv', (value: string) => value],
  ['json', (value: string) => `{"n":${value}}`],
])(
  'a divided %s file gives one warning, and names lines from its start',
  async (format, lineOf) => {
    const values = Array.from({ length: 30000 }, (_, at) =>
      at % 10000 === 9000 ? 'true' : String(at),
    );
    const path = fileOf('f', values.map(lineOf).join('\n'));
    const read = (mode: string) => divided.read.load(path, { format, schema: 'n int', mode });
    expect(await read('PERMISSIVE').selectExpr('count(*)', 'count(n)').collectArrays()).toEqual([
      [30000, 29997],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/^3 malformed records .* line 9001 of /)]);
    expect((await failureOf(read('FAILFAST'))).message).toMatch(/Line [12]?9001 of /);
  },
);
