// Each query handles more than the heap holds. All run in one process with a small heap, and in
// one session, so each also shows that the session outlived those before it.
import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';

const HEAP_MEGABYTES = 112;
const NO_ROOM = 'UNABLE_TO_ACQUIRE_MEMORY';

const wide = (rows) => `(SELECT id, concat(id, repeat('x', 20000)) AS s FROM range(${rows}))`;
const arrays = (rows) => `(SELECT id, sequence(id, id + 999) AS a FROM range(${rows}))`;

/** A query, what is done with its DataFrame, and the answer or the condition. */
const CASES = {
  'collect of arrays': [`SELECT a, map('a', id) FROM ${arrays(200000)}`, 'collect()', NO_ROOM],
  'collect of small rows': ['SELECT id, 1.5 FROM range(5000000)', 'collectRows()', NO_ROOM],
  'collect of one repeated string': [
    "SELECT s FROM range(100000), (SELECT repeat('é', 100000 + id) AS s FROM range(2))",
    'collectStrings()',
    NO_ROOM,
  ],
  'a cache of arrays': [`SELECT * FROM ${arrays(15000)}`, 'cache().count()', 15000],
  'collect of an RDD': [
    'SELECT * FROM range(1000000)',
    'rdd.map(() => Array(999).fill(1)).collect()',
    NO_ROOM,
  ],
  'a stream of arrays': [
    `SELECT a FROM ${arrays(20000)}`,
    'sumOf(({ a }) => a.length)',
    20000 * 1000,
  ],
  'a sort of strings': [
    `SELECT s FROM ${wide(10000)} ORDER BY s`,
    'sumOf(({ s }, before) => (before && before.s >= s ? NaN : 1))',
    10000,
  ],
  'a sort of arrays': [
    `SELECT a FROM ${arrays(20000)} ORDER BY -id`,
    'sumOf(({ a }, before) => (a[0] === (before?.a[0] ?? 20000) - 1 ? 1 : NaN))',
    20000,
  ],
  'the greatest strings': [
    `SELECT length(s) FROM (SELECT s FROM ${wide(10000)} ORDER BY s DESC LIMIT 2)`,
    'collectArrays()',
    // '9x…' and '99x…'
    [[20001], [20002]],
  ],
  'a join of strings': [
    `SELECT count_if(a.s = b.s) FROM ${wide(7000)} a JOIN ${wide(7000)} b USING (id)`,
    'collectArrays()',
    [[7000]],
  ],
  'a window of strings': [
    `SELECT id, lag(s) OVER (PARTITION BY id % 500 ORDER BY id) AS s FROM ${wide(7000)}`,
    'sumOf(({ id, s }) => Number(parseInt(s, 10) === id - 500))',
    6500,
  ],
  'groups of strings': [`SELECT s FROM ${wide(7000)} GROUP BY s`, 'sumOf(() => 1)', 7000],
  'a growing frame': [
    'SELECT collect_list(id) OVER (ORDER BY id) AS a FROM range(7000)',
    'sumOf(({ a }) => a.length)',
    (7000 * 7001) / 2,
  ],
  'a shrinking frame': [
    'SELECT collect_list(id) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM range(20000)',
    'sumOf(() => 1)',
    NO_ROOM,
  ],
  'strings that groups keep': [
    "SELECT max(concat(id, repeat('x', 20000))) FROM range(15000) GROUP BY id",
    'sumOf(() => 1)',
    NO_ROOM,
  ],
  'a long list': ['SELECT size(collect_list(id)) FROM range(30000000)', 'collect()', NO_ROOM],
  'explode of a long array': [
    'SELECT sum(e) FROM (SELECT explode(sequence(1, 2000000 + id)) AS e FROM range(1))',
    'collectArrays()',
    [[(2000000 * 2000001) / 2]],
  ],
  ...Object.fromEntries(
    [
      'transform(sequence(1, 2000000 + id), x -> struct(x, string(x)))',
      "transform(sequence(1, 1000 + id), x -> concat(x, repeat('x', 1000000)))",
      'array_distinct(sequence(1, 3000000 + id))',
      'string(sequence(1, 3000000 + id))',
      'to_json(sequence(1, 3000000 + id))',
      "from_json(concat('[', repeat('[1],', 4000000 + id), '[1]]'), 'array<array<int>>')",
      "translate(repeat('ab,', 10000000 + id), 'a', 'b')",
    ].map((value) => [value, [`SELECT ${value} FROM range(1)`, 'collect()', NO_ROOM]]),
  ),
  'a long query after those': [
    'SELECT sum(id % 2) FROM range(20000000)',
    'collectArrays()',
    [[10000000]],
  ],
};

const program = `
  import { DataFrame, SparkSession } from './src/index.ts';
  DataFrame.prototype.sumOf = async function (valueOf) {
    let [sum, before] = [0];
    for await (const row of this) [sum, before] = [sum + valueOf(row, before), row];
    return sum;
  };
  const spark = SparkSession.builder().config('kindling.memoryLimit', '64m').create();
  const report = async (work) =>
    console.log(JSON.stringify(await work.catch((error) => error.condition ?? String(error))));
  ${Object.values(CASES)
    .map(([sql, action]) => `await report(spark.sql(${JSON.stringify(sql)}).${action});`)
    .join('\n')}
  console.log(process.resourceUsage().maxRSS / 1024);`;

let outcomes;
beforeAll(() => {
  const flags = [
    `--max-old-space-size=${HEAP_MEGABYTES}`,
    '--import',
    'tsx',
    '--input-type=module',
  ];
  const options = { encoding: 'utf8', timeout: 400_000 };
  const { stdout } = spawnSync(process.execPath, [...flags, '-e', program], options);
  outcomes = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}, 420_000);

test.each(Object.entries(CASES).map(([name, [, , expected]], at) => [name, expected, at]))(
  '%s gives %j',
  (_, expected, at) => expect(outcomes[at]).toEqual(expected),
);

test('the process stays within a few hundred megabytes', () => {
  expect(outcomes[Object.keys(CASES).length]).toBeLessThan(600);
});
