import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.unstubAllGlobals());

/** A fresh copy of the engine, whose `new Function` is `construct`. */
async function sessionWith(construct) {
  vi.resetModules();
  const { SparkSession } = await import('../../src/index.js');
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  return SparkSession.builder().config('kindling.codegen', 'always').create();
}

const QUERY = `
  SELECT \`secret name\` || '"); secret() //' AS text, sum(qty * 424242) AS total
  FROM VALUES ('a', 1), ('a', 2), ('secret', 3) t(\`secret name\`, qty)
  WHERE \`secret name\` <> 'secret' GROUP BY 1`;
const ANSWER = [{ text: 'a"); secret() //', total: 1272726 }];

test("users' names and values never enter generated source", async () => {
  const sources = [];
  const spark = await sessionWith((target, parts) => {
    sources.push(parts.join('\n'));
    return new target(...parts);
  });
  expect(await spark.sql(QUERY).collect()).toEqual(ANSWER);
  expect(sources.filter((source) => source.includes('for ('))).not.toHaveLength(0);
  expect(sources.join('\n')).not.toMatch(/secret|424242/);
}, 60_000);

test('queries run where generating code is forbidden', async () => {
  const spark = await sessionWith(() => {
    throw new EvalError('Forbidden');
  });
  expect(await spark.sql(QUERY).collect()).toEqual(ANSWER);
}, 60_000);
