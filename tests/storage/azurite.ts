/** The emulator that `.ci/azurite` starts. Without one, the tests that need it are skipped. */
import { OptionReader } from '../../src/functions/records/options.js';
import { settingsOf } from '../../src/settings/settings.js';
import { Files } from '../../src/storage/files.js';

const given = process.env.KINDLING_TEST_AZURE;

export const hasAzurite = given !== undefined;
export const { endpoint, key, tls } = JSON.parse(given ?? '{"endpoint":"http://127.0.0.1:1"}');
export const host = 'kindling.dfs.core.windows.net';
export const anonymous = { 'fs.azure.abfs.endpoint': endpoint };
export const withKey = { ...anonymous, [`fs.azure.account.key.${host}`]: key };

export const newFolder = () => `abfss://lake@${host}/${crypto.randomUUID()}`;
export const azureFiles = (options = withKey) => new Files(settingsOf(), new OptionReader(options));

export async function openContainer() {
  const { ContainerClient, StorageSharedKeyCredential } = await import('@azure/storage-blob');
  const credential = new StorageSharedKeyCredential('kindling', key);
  const container = new ContainerClient(`${endpoint}/kindling/lake`, credential);
  await container.createIfNotExists();
  return container;
}
