import { afterAll, describe, expect, test } from 'vitest';
import { Campaign } from '../fuzz/campaign.js';
import { againstSpark, selfChecks } from '../fuzz/checks.js';
import { casesOf } from '../fuzz/generate/cases.js';
import { indexByResult } from '../fuzz/generate/expressions.js';
import { findSignatures } from '../fuzz/generate/signatures.js';
import { textOf } from '../fuzz/generate/sql.js';
import { engineOf, Runner } from '../fuzz/runner.js';
import { judge } from '../fuzz/verdict.js';
import { SparkSession } from '../src/index.js';
import { readRecords } from '../src/sqllogic/records.js';

const functions = indexByResult(await findSignatures());
const sessions = [];
afterAll(() => Promise.all(sessions.map((session) => session.stop())));

function newEngine() {
  sessions.push(SparkSession.builder().create());
  return engineOf(sessions.at(-1));
}

describe('generated queries', () => {
  test.each([1, 2, 3, 4, 5, 6])(
    'of seed %i have one answer',
    { timeout: 180_000 },
    async (seed) => {
      const kindling = new Runner(newEngine());
      const checks = selfChecks(kindling);
      const campaign = new Campaign({ kindling, checks, functions, shrinkAttempts: 100 });
      expect((await campaign.runSeed(seed)).join('\n')).toBe('');
      expect(campaign.withRows).toBeGreaterThan(campaign.queries / 4);
    },
  );

  test('follow from the seed', () => {
    const texts = (seed) => casesOf(seed, functions).map(({ query }) => textOf(query.sql));
    expect(texts(7)).toEqual(texts(7));
    expect(texts(7)).not.toEqual(texts(8));
  });

  test(
    'find a planted fault, and shrink it to a small .slt case',
    { timeout: 180_000 },
    async () => {
      const sound = newEngine();
      const faulty = {
        ...sound,
        run: (sql) => sound.run(sql.replaceAll('count(*)', 'count(NULL)')),
      };
      const campaign = new Campaign({
        kindling: new Runner(faulty),
        checks: [againstSpark(new Runner(newEngine()))],
        functions,
        shrinkAttempts: 300,
      });
      let findings = [];
      for (let seed = 1; findings.length === 0; seed++) findings = await campaign.runSeed(seed);

      const query = readRecords(findings[0].split('\n'), 'kindling', 'finding').at(-1);
      expect(query.sql).toContain('count(*)');
      expect(query.sql.length).toBeLessThan(250);
    },
  );
});

describe('a verdict', () => {
  const answer = (...cells) => ({ kind: 'answer', schema: '', rows: cells.map((cell) => [cell]) });
  const failure = (condition) => ({ kind: 'failure', condition, message: '' });
  const lenient = { expectedMayFail: true, actualMayFail: true };

  test.each([
    ['same', answer('1', '2'), answer('2', '1'), {}],
    ['different', answer('1', '2'), answer('2', '1'), { isOrdered: true }],
    ['different', answer('1', '1', '2'), answer('1', '2', '2'), {}],
    ['different', answer('0.30000000000000004'), answer('0.3000000000000001'), {}],
    ['same', answer('0.30000000000000004'), answer('0.3000000000000001'), { isApproximate: true }],
    ['excused', failure('DIVIDE_BY_ZERO'), answer('1'), lenient],
    ['different', answer('1'), failure('DIVIDE_BY_ZERO'), { expectedMayFail: true }],
    ['different', answer('1'), failure('NOT_IMPLEMENTED'), lenient],
    ['bothFail', failure('DIVIDE_BY_ZERO'), failure('CAST_OVERFLOW'), {}],
    ['different', failure('DATATYPE_MISMATCH'), failure('CAST_OVERFLOW'), {}],
    ['different', failure('INTERNAL_ERROR'), failure('INTERNAL_ERROR'), lenient],
  ])('is %s for %j and %j under %j', (kind, expected, actual, rules) => {
    expect(judge(expected, actual, rules).kind).toBe(kind);
  });
});
