/** Damaged queries may fail, but only with a named error. `MUTATIONS` and `SEED` widen the search. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SparkError } from '../../src/index.js';
import { scan } from '../../src/parser/lexer.js';
import { newSession } from '../session/support.js';

const SET_UP = [
  `CREATE TEMP VIEW t AS SELECT * FROM VALUES (1, 'a', array(1), map('x', 1.5), struct(1 AS f))
   AS t(k, s, xs, m, r)`,
  "CREATE TEMP VIEW u AS SELECT * FROM VALUES (1, DATE '2024-01-01') AS u(k, d)",
  'CREATE TEMP FUNCTION f(a INT, b INT DEFAULT 1) RETURN b + (SELECT count(*) FROM u WHERE k = a)',
  'CREATE TEMP FUNCTION g(a INT) RETURNS TABLE RETURN SELECT d FROM u WHERE k = a',
  "DECLARE v = 'k'",
];

const QUERIES = [
  'SELECT DISTINCT k + 1 AS n, n * 2, r.*, * EXCEPT (m) FROM t WHERE s LIKE :p ORDER BY 1 LIMIT 3',
  'SELECT k, grouping(s), count(*) FILTER (WHERE k > 0) FROM t GROUP BY CUBE (k, s) HAVING k < 2',
  'SELECT sum(k) OVER w, lag(s, 1) OVER (ORDER BY k) FROM t WINDOW w AS (ORDER BY k RANGE 1 PRECEDING)',
  'SELECT * FROM t FULL JOIN u USING (k) LEFT JOIN LATERAL (SELECT max(k) FROM u WHERE k = t.k) x',
  'SELECT (SELECT min(d) FROM u WHERE u.k = t.k) FROM t WHERE (k, k) NOT IN (SELECT k, 1 FROM u)',
  'SELECT k FROM t GROUP BY ALL HAVING EXISTS (SELECT 1 FROM u WHERE u.k = max(t.k)) ORDER BY ALL',
  'WITH RECURSIVE c(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM c WHERE n < 3) TABLE c',
  'SELECT * FROM u PIVOT (max(d) AS m FOR k IN (1, 2 AS b)) UNPIVOT (x FOR y IN (b AS c))',
  'SELECT i, transform(xs, (x, j) -> x + j)[0] FROM t LATERAL VIEW OUTER explode(xs) e AS i',
  "SELECT CASE k WHEN 1 THEN m['x'] ELSE -r.f END::DECIMAL(5, 2), CAST(s AS ARRAY<INT>) FROM t",
  "SELECT d + INTERVAL '1-2' YEAR TO MONTH, extract(DAY FROM d), trim(BOTH 'a' FROM 'b') FROM u",
  'FROM t |> EXTEND k AS j |> SET j = j + 1 |> DROP m |> AGGREGATE max(j) GROUP BY 1 |> LIMIT 1',
  'SELECT /*+ REPARTITION(2, k) */ k FROM t TABLESAMPLE (5 PERCENT) EXCEPT ALL (SELECT k FROM u)',
  "SELECT f(b => 2, a => IDENTIFIER(v)), parse_json(s):a[0].b FROM IDENTIFIER('t'), LATERAL g(k)",
  'SELECT * FROM stack(1, TABLE(u)), range(1, 5, 2) n(x) WHERE x BETWEEN 1 AND 2 OR x IS NULL',
].map((sql) => scan(sql).tokens.map(({ image }) => image));

const place = fc.nat(1000);
const edit = fc.record({
  at: place,
  removed: fc.nat(3),
  source: fc.constantFrom(...QUERIES),
  from: place,
  inserted: fc.nat(4),
});

function mutated(tokens, edits) {
  const result = [...tokens];
  for (const { at, removed, source, from, inserted } of edits) {
    const start = from % source.length;
    result.splice(at % result.length, removed, ...source.slice(start, start + inserted));
  }
  return result.join(' ').replaceAll(': ', ':');
}

test('damaged queries fail with named errors', { timeout: 600_000 }, async () => {
  const spark = newSession();
  for (const statement of SET_UP) await spark.sql(statement);
  const outcomes = new Set();

  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  const texts = fc.tuple(fc.constantFrom(...QUERIES), edits).map((parts) => mutated(...parts));
  const property = fc.asyncProperty(texts, async (sql) => {
    try {
      await spark.sql(sql, { p: 'a%' });
      outcomes.add('accepted');
    } catch (error) {
      if (!(error instanceof SparkError) || error.condition === 'INTERNAL_ERROR') throw error;
      outcomes.add(error.condition);
    }
  });
  const { MUTATIONS = 3000, SEED = 1 } = process.env;
  await fc.assert(property, { numRuns: Number(MUTATIONS), seed: Number(SEED) });

  // The damage must be light enough for many queries to reach the analyzer.
  expect(outcomes).toContain('accepted');
  expect(outcomes.size).toBeGreaterThan(15);
});
