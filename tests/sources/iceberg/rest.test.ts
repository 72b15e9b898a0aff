/** A server that answers as the REST catalog's OpenAPI specification says. */
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { storageOptionsOf } from '../../../src/tables/iceberg/storage-options.js';
import { failureOf, sessionWith } from '../reading.js';
import { CATALOG, unpack } from './tables.js';

const root = unpack('warehouse/py/v2');
// Its manifests name their files from the folder in which they were written.
const before = process.cwd();
process.chdir(root);
const [, metadata] = readdirSync('warehouse/py/v2/metadata')
  .filter((name) => name.endsWith('.json'))
  .sort()
  .map((name) => readFileSync(`warehouse/py/v2/metadata/${name}`, 'utf8'));

let seen: string[] = [];
let failures: number[] = [];
const server = createServer(async (request, response) => {
  const { method, url = '', headers } = request;
  const body = await text(request);
  seen.push(`${method} ${url} ${body}`.trim());
  const answer = (status, json) => response.writeHead(status, { location: '/away' }).end(json);
  if (failures.length > 0) return answer(failures.pop(), '{}');
  if (url === '/v1/oauth/tokens') return answer(200, '{"access_token":"hush"}');
  if (headers.authorization !== 'Bearer hush') {
    const error = { message: headers.authorization, type: 'NotAuthorizedException', code: 401 };
    return answer(401, JSON.stringify({ error }));
  }
  if (url.startsWith('/v1/config'))
    return answer(200, '{"defaults":{},"overrides":{"prefix":"p"}}');
  if (url !== '/v1/p/namespaces/a%1Fb%20c/tables/t%2F1') return answer(404, '{}');
  answer(200, `{"metadata":${metadata},"config":{"s3.secret-access-key":"vended"}}`);
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const uri = `http://127.0.0.1:${server.address().port}`;

afterAll(() => {
  process.chdir(before);
  server.close();
});
beforeEach(() => void ([seen, failures] = [[], []]));

function tableWith(properties, settings = {}, name = 'lake.a.`b c`.`t/1`') {
  const entries = Object.entries({ type: 'rest', uri, ...properties });
  const own = entries.map(([key, value]) => [`spark.sql.catalog.lake.${key}`, value]);
  return sessionWith({ ...CATALOG, ...Object.fromEntries(own), ...settings }).table(name);
}

test('the catalog names the current version', async () => {
  expect(await tableWith({ token: 'hush', warehouse: 's3://w' }).count()).toBe(4);
  expect(seen.slice(0, 2)).toEqual([
    'GET /v1/config?warehouse=s3%3A%2F%2Fw',
    'GET /v1/p/namespaces/a%1Fb%20c/tables/t%2F1',
  ]);
});

test('a credential is exchanged for a token', async () => {
  expect(await tableWith({ credential: 'me:a&b', scope: 'all' }).count()).toBe(4);
  expect(seen[0]).toBe(
    'POST /v1/oauth/tokens grant_type=client_credentials&client_id=me&client_secret=a%26b&scope=all',
  );
});

test('a busy catalog is asked again', async () => {
  failures = [503, 429];
  expect(await tableWith({ 'header.Authorization': 'Bearer hush' }).count()).toBe(4);
});

test('a missing table', async () => {
  const { condition } = await failureOf(tableWith({ token: 'hush' }, {}, 'lake.a.none'));
  expect(condition).toBe('TABLE_OR_VIEW_NOT_FOUND');
});

test.each(['wrong-one', 'wrong-one\nx'])('no error shows the token %j', async (token) => {
  const failure = await failureOf(tableWith({ token }));
  expect(failure.condition).toBe('FAILED_READ_FILE.NO_HINT');
  expect(inspect(failure, { depth: 9 })).not.toContain('wrong-one');
});

test('a redirect is not followed', async () => {
  failures = [307];
  expect((await failureOf(tableWith({ token: 'hush' }))).message).toMatch(/answered 307/);
  expect(seen).toHaveLength(1);
});

test('kindling.allowedPaths must allow the catalog', async () => {
  const table = tableWith({ credential: 'a:b' }, { 'kindling.allowedPaths': root });
  expect((await failureOf(table)).condition).toBe('FORBIDDEN_OPERATION');
  expect(seen).toEqual([]);
});

test("the catalog's keys become the store's", () => {
  const properties = { 's3.session-token': 't', 'adls.sas-token.acme': 's', other: 'x' };
  expect(storageOptionsOf(properties)).toEqual({
    'fs.s3a.session.token': 't',
    'fs.azure.sas.fixed.token.acme.dfs.core.windows.net': 's',
  });
  expect(() => storageOptionsOf({ 's3.remote-signing-enabled': 'true' })).toThrow(
    /NOT_IMPLEMENTED/,
  );
});
