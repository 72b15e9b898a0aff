import { beforeEach, describe, expect, test, vi } from 'vitest';
import { failureOf, fileOf, sessionWith, spark } from '../sources/reading.js';
import { filesWith, textOf, writeWhole } from './files.js';
import { endpoint, intercept, put, refuse, type Request, requests } from './object-store.js';

const path = 's3://bucket/a.txt';
const KEYS = { 'access.key': 'option', 'secret.key': 'secret' };
const PROVIDER = 'aws.credentials.provider';
const scopeOf = ({ headers }: Request) =>
  /Credential=([^,]+)/.exec(headers.authorization ?? '')?.[1].split('/');
const signers = () => [...new Set(requests.splice(0).map((request) => scopeOf(request)?.[0]))];

beforeEach(() => put('a.txt', 'one\n'));

/** Each has a name of its own, since a client keeps what it has found. */
function useProfile(name: string, lines = '') {
  const text = `[profile ${name}]\naws_access_key_id=${name}\naws_secret_access_key=secret\n${lines}`;
  vi.stubEnv('AWS_CONFIG_FILE', fileOf('config', text));
  vi.stubEnv('AWS_PROFILE', name);
}

describe('credentials', () => {
  test('come from the options, the variables, a profile, or nowhere', async () => {
    const signersWith = async (properties = {}) => (
      await textOf(filesWith(properties), { path }),
      signers()
    );
    expect(await signersWith()).toEqual([undefined]);
    useProfile('profile');
    expect(await signersWith()).toEqual(['profile']);
    vi.stubEnv('AWS_ACCESS_KEY_ID', 'variable');
    vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'secret');
    expect(await signersWith()).toEqual(['variable']);
    expect(await signersWith(KEYS)).toEqual(['option']);
    expect(await signersWith({ ...KEYS, 'bucket.bucket.access.key': 'own' })).toEqual(['own']);
    const anonymous = 'org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider';
    expect(await signersWith({ ...KEYS, [PROVIDER]: anonymous })).toEqual([undefined]);
    const providers = 'a.TemporaryAWSCredentialsProvider, b.EnvironmentVariableCredentialsProvider';
    expect(await signersWith({ ...KEYS, [PROVIDER]: providers })).toEqual(['variable']);
  });

  test('a profile gives its region', async () => {
    useProfile('north', 'region=eu-north-1');
    await textOf(filesWith(), { path });
    expect(scopeOf(requests[0])?.[2]).toBe('eu-north-1');
  });

  test('a confined session uses no profile', async () => {
    useProfile('private');
    expect(
      await sessionWith({ 'kindling.allowedPaths': 's3://bucket' }).read.text(path).count(),
    ).toBe(1);
    expect(signers()).toEqual([undefined]);
  });

  test('a refusal says that none were found', async () => {
    intercept(() => true, refuse(403, 'AccessDenied'), Infinity);
    expect((await failureOf(spark.read.text(path))).message).toContain('anonymous request');
  });

  test.each(['spark.hadoop.fs.s3a.', 'fs.s3a.'])(
    'are taken from the settings %s*',
    async (prefix) => {
      const session = sessionWith({
        [`${prefix}access.key`]: 'setting',
        [`${prefix}secret.key`]: 's',
      });
      await session.read.text(path).count();
      expect(signers()).toEqual(['setting']);
    },
  );
});

describe('where requests go', () => {
  test("a bucket's own endpoint wins", async () => {
    const files = filesWith({
      endpoint: `${endpoint}/general`,
      'bucket.bucket.endpoint': endpoint,
    });
    expect(await textOf(files, { path })).toBe('one\n');
  });

  test("a redirect gives the bucket's region, and its address is not followed", async () => {
    const headers = { 'x-amz-bucket-region': 'eu-west-3', location: `${endpoint}/elsewhere` };
    const isAstray = (request: Request) => scopeOf(request)?.[2] !== 'eu-west-3';
    intercept(isAstray, refuse(301, 'PermanentRedirect', headers), Infinity);
    const files = filesWith(KEYS);
    const moved = 's3://moved/a.txt';
    await Promise.all([files.status(moved), writeWhole(files, `${moved}.2`, 'two')]);
    expect(requests.splice(0).filter(({ path }) => !path.startsWith('/moved/'))).toEqual([]);
    expect(await textOf(files, { path: `${moved}.2` })).toBe('two');
    expect(requests).toHaveLength(1);
  });

  test('a confined session reaches no other key and no other endpoint', async () => {
    const { read } = sessionWith({ 'kindling.allowedPaths': 's3://bucket/open' });
    expect((await failureOf(read.text(path))).condition).toBe('FORBIDDEN_OPERATION');
    expect((await failureOf(read.text('s3://bucket/open/../a.txt'))).message).toMatch(/no '\.\.'/);
    for (const name of ['fs.s3a.endpoint', 'fs.s3a.bucket.bucket.endpoint']) {
      const elsewhere = read.text('s3://bucket/open/a', { [name]: `${endpoint}/other` });
      expect((await failureOf(elsewhere)).condition).toBe('FORBIDDEN_OPERATION');
    }
    expect(requests).toEqual([]);
  });
});

describe('what is stored', () => {
  const SSE = 'x-amz-server-side-encryption';

  test.each([
    [{ 'encryption.algorithm': 'AES256' }, { [SSE]: 'AES256' }],
    [
      {
        'server-side-encryption-algorithm': 'SSE-KMS',
        'encryption.key': 'k',
        'encryption.context': 'a = b',
      },
      { [SSE]: 'aws:kms', [`${SSE}-aws-kms-key-id`]: 'k', [`${SSE}-context`]: btoa('{"a":"b"}') },
    ],
    [
      {
        'encryption.algorithm': 'AES256',
        'bucket.bucket.server-side-encryption-algorithm': 'DSSE-KMS',
      },
      { [SSE]: 'aws:kms:dsse' },
    ],
    [{ 'acl.default': 'BucketOwnerFullControl' }, { 'x-amz-acl': 'bucket-owner-full-control' }],
    [
      { 'create.storage.class': 'intelligent_tiering' },
      { 'x-amz-storage-class': 'INTELLIGENT_TIERING' },
    ],
    [{ 'requester.pays.enabled': 'true' }, { 'x-amz-request-payer': 'requester' }],
  ])('%j holds for every way to make an object', async (properties, headers) => {
    const files = filesWith({ ...properties, 'multipart.size': '5M' });
    await writeWhole(files, path, 'small');
    await writeWhole(files, path, Buffer.alloc(6e6));
    await files.createIfAbsent(path, Buffer.alloc(0));
    const creations = requests.filter(({ query }) => !query.has('uploadId'));
    expect(creations.map((request) => request.headers)).toMatchObject([headers, headers, headers]);
  });

  test("a customer's key goes with each request for an object's bytes", async () => {
    const key = Buffer.alloc(32, 7).toString('base64');
    const files = filesWith({
      'encryption.algorithm': 'SSE-C',
      'encryption.key': key,
      'multipart.size': '5M',
    });
    await writeWhole(files, path, Buffer.alloc(6e6));
    await files.readRange((await files.status(path))!, 0, 1);
    const sent = requests.filter(({ query }) => !query.has('list-type'));
    expect(sent.map(({ headers }) => headers[`${SSE}-customer-key`])).toEqual(Array(6).fill(key));
  });

  test.each([
    [{ 'encryption.algorithm': 'CSE-KMS' }, 'NOT_IMPLEMENTED'],
    [{ 'bucket.bucket.proxy.host': 'localhost' }, 'NOT_IMPLEMENTED'],
    [{ 'accesspoint.required': 'true' }, 'NOT_IMPLEMENTED'],
    [
      { [PROVIDER]: 'org.apache.hadoop.fs.s3a.auth.AssumedRoleCredentialProvider' },
      'NOT_IMPLEMENTED',
    ],
    [{ [PROVIDER]: 'org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider' }, 'INVALID_OPTIONS'],
    [{ 'encryption.algorithm': 'SSE-C', 'encryption.key': 'short' }, 'INVALID_OPTIONS'],
    [{ 'encryption.algorithm': 'ROT13' }, 'INVALID_OPTIONS'],
    [{ 'endpoint.region': 'a.example/' }, 'INVALID_OPTIONS'],
  ])('%j is refused before any request', async (properties, condition) => {
    await expect(writeWhole(filesWith(properties), path, 'x')).rejects.toMatchObject({ condition });
    expect(requests).toEqual([]);
  });
});
