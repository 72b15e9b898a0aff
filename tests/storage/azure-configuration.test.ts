/** All of these are decided before any request. The endpoint is a closed port on loopback. */
import { expect, test } from 'vitest';
import { OptionReader } from '../../src/functions/records/options.js';
import { settingsOf } from '../../src/settings/settings.js';
import { parseBlobAddress } from '../../src/storage/azure/address.js';
import { configureAccount } from '../../src/storage/azure/configuration.js';
import { failureOf, sessionWith } from '../sources/reading.js';

const HOST = 'acme.dfs.core.windows.net';
const ENDPOINT = 'http://127.0.0.1:1';
const OPEN = `abfss://lake@${HOST}/open`;
const base = { 'fs.azure.abfs.endpoint': ENDPOINT, 'fs.azure.io.retry.max.retries': 0 };
const configured = (options) =>
  configureAccount(parseBlobAddress(OPEN), {
    options: new OptionReader(options),
    settings: settingsOf(),
  });

test("a container's key wins over its account's, and another account's is not used", async () => {
  const other = { 'fs.azure.account.key.other.dfs.core.windows.net': 'x' };
  expect(await configured(other)).toMatchObject({
    url: 'https://acme.blob.core.windows.net',
    identity: { kind: 'anonymous' },
  });
  const keys = {
    [`fs.azure.account.key.${HOST}`]: 'a',
    [`fs.azure.account.key.lake.${HOST}`]: 'b',
  };
  expect((await configured(keys)).identity).toEqual({ kind: 'key', key: 'b' });
});

test.each([
  { 'fs.azure.account.auth.type': 'Custom' },
  { 'fs.azure.encryption.encoded.client-provided-key': 'k' },
  { 'fs.azure.account.auth.type': 'OAuth', 'fs.azure.account.oauth.provider.type': 'my.Provider' },
])('%j is refused', async (options) => {
  await expect(configured(options)).rejects.toThrow(/NOT_IMPLEMENTED/);
});

test.each([
  'abfss://lake@acme.dfs.example.com/a',
  'abfss://acme.dfs.core.windows.net/a',
  `abfss://a:b@${HOST}/a`,
])('%s is no address', (path) => expect(() => parseBlobAddress(path)).toThrow(/must be abfss/));

test.each([
  [`abfss://other@${HOST}/open/a`, ENDPOINT],
  ['abfss://lake@other.dfs.core.windows.net/open/a', ENDPOINT],
  [`${OPEN}-not/a`, ENDPOINT],
  [`${OPEN}/../a`, ENDPOINT],
  [`${OPEN}/..\\a`, ENDPOINT],
  [`${OPEN}/a`, 'http://127.0.0.1:2'],
])('a confined session cannot reach %s with %s allowed', async (path, address) => {
  const spark = sessionWith({ ...base, 'kindling.allowedPaths': `${OPEN},${address}` });
  expect((await failureOf(spark.read.text(path))).condition).toBe('FORBIDDEN_OPERATION');
});

test("a confined session does not get the machine's identity", async () => {
  const options = new OptionReader({
    'fs.azure.account.auth.type': 'OAuth',
    'fs.azure.account.oauth.provider.type': 'MsiTokenProvider',
  });
  const settings = { ...settingsOf(), values: new Map([['kindling.allowedPaths', OPEN]]) };
  const configuration = configureAccount(parseBlobAddress(OPEN), { options, settings });
  await expect(configuration).rejects.toThrow(/FORBIDDEN_OPERATION/);
});

test.each([
  `fs.azure.account.key.${HOST}`,
  `fs.azure.sas.lake.${HOST}`,
  'fs.azure.sas.fixed.token',
])('%s is hidden, and the container is not', async (key) => {
  const spark = sessionWith({ ...base, [key]: 'hush' });
  expect(String(await spark.sql('SET').collectStrings())).not.toContain('hush');
  const view = `CREATE TEMP VIEW v USING csv OPTIONS (path '${OPEN}', '${key}' 'hush')`;
  const { message } = await failureOf(spark.sql(view));
  expect(message).toContain(OPEN);
  expect(message).not.toContain('hush');
});
