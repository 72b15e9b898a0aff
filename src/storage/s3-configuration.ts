/**
 * What Hadoop's `fs.s3a.*` properties say about one bucket. Those that are not named here tune
 * threads, buffers and Hadoop's committers, or matter only beside one that is refused.
 */
import type { ObjectCannedACL, PutObjectRequest, StorageClass } from '@aws-sdk/client-s3';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { invalidOption, OptionReader, type RecordContext } from '../functions/records/options.js';
import { environmentVariable } from '../platform/index.js';
import { encodeBase64 } from '../types/binary-text.js';
import { encodeUtf8 } from '../types/utf8.js';
import { checkAccess, isConfined } from './access.js';

export interface S3Keys {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

/** All that tells one client from another. */
export interface ClientConfiguration {
  /** `chain` is the SDK's search of profiles and of the machine's role. */
  readonly identity: S3Keys | 'chain' | 'anonymous';
  readonly endpoint?: string;
  readonly region?: string;
  readonly forcePathStyle: boolean;
  readonly useFipsEndpoint?: boolean;
  readonly maxAttempts: number;
}

export interface BucketConfiguration {
  readonly client: ClientConfiguration;
  readonly followsRegion: boolean;
  readonly partBytes: number;
  /** The parameters of every request. */
  readonly bucket: Pick<PutObjectRequest, 'Bucket' | 'RequestPayer'>;
  /** Those of each request that reads or writes an object's bytes. */
  readonly customerKey: Pick<PutObjectRequest, 'SSECustomerAlgorithm' | 'SSECustomerKey'>;
  /** Those of each request that makes an object. */
  readonly creation: Pick<
    PutObjectRequest,
    | 'ACL'
    | 'StorageClass'
    | 'ContentEncoding'
    | 'ServerSideEncryption'
    | 'SSEKMSKeyId'
    | 'SSEKMSEncryptionContext'
  >;
}

const MEGABYTE = 1024 * 1024;
const DEFAULT_RETRIES = 6;

/** What is not built, with the values that ask for nothing more than is. */
const UNBUILT_PROPERTIES = {
  'fs.s3a.access.grants.enabled': ['false'],
  'fs.s3a.accesspoint.arn': [],
  'fs.s3a.accesspoint.required': ['false'],
  'fs.s3a.checksum.validation': ['false'],
  'fs.s3a.client.s3.custom.headers': [],
  'fs.s3a.committer.staging.conflict-mode': ['append'],
  'fs.s3a.create.checksum.algorithm': ['NONE'],
  'fs.s3a.create.conditional.enabled': ['true'],
  'fs.s3a.custom.signers': [],
  'fs.s3a.delegation.token.binding': [],
  'fs.s3a.http.signer.enabled': ['false'],
  'fs.s3a.impl': ['org.apache.hadoop.fs.s3a.S3AFileSystem'],
  'fs.s3a.multipart.purge': ['false'],
  'fs.s3a.multipart.uploads.enabled': ['true'],
  'fs.s3a.proxy.host': [],
  'fs.s3a.s3.client.factory.impl': [],
  'fs.s3a.s3.signing-algorithm': ['AWS4SignerType', 'AWSS3V4SignerType'],
  'fs.s3a.security.credential.provider.path': [],
  'fs.s3a.signing-algorithm': ['AWS4SignerType', 'AWSS3V4SignerType'],
};

const FORMER_NAMES: Partial<Record<string, string>> = {
  'fs.s3a.encryption.algorithm': 'fs.s3a.server-side-encryption-algorithm',
  'fs.s3a.encryption.key': 'fs.s3a.server-side-encryption.key',
};

const ACLS = [
  'Private',
  'PublicRead',
  'PublicReadWrite',
  'AuthenticatedRead',
  'AwsExecRead',
  'BucketOwnerRead',
  'BucketOwnerFullControl',
];
const STORAGE_CLASSES: readonly StorageClass[] = [
  'STANDARD',
  'REDUCED_REDUNDANCY',
  'STANDARD_IA',
  'ONEZONE_IA',
  'INTELLIGENT_TIERING',
  'GLACIER',
  'GLACIER_IR',
  'DEEP_ARCHIVE',
  'OUTPOSTS',
];

/** A bucket's own value wins over the general one, and then an option over a setting. */
class BucketProperties extends OptionReader {
  constructor(
    private readonly bucket: string,
    private readonly context: RecordContext,
  ) {
    super({});
  }

  override text(name: string): string | undefined {
    const { options, settings } = this.context;
    const general = [name, FORMER_NAMES[name] ?? name];
    const own = general.map((key) => `fs.s3a.bucket.${this.bucket}${key.slice('fs.s3a'.length)}`);
    const text = [...own, ...general]
      .map(
        (key) =>
          options.text(key) ??
          settings.values.get(key) ??
          settings.values.get(`spark.hadoop.${key}`),
      )
      .find((value) => value !== undefined)
      ?.trim();
    return text === '' ? undefined : text;
  }
}

export async function configureBucket(
  bucket: string,
  context: RecordContext,
): Promise<BucketConfiguration> {
  const properties = new BucketProperties(bucket, context);
  properties.refuse(UNBUILT_PROPERTIES);
  const endpoint = endpointOf(properties);
  const forcePathStyle = properties.flag('fs.s3a.path.style.access') ?? endpoint !== undefined;
  // SQL can name an endpoint, and must not send requests wherever it likes by that.
  if (endpoint !== undefined && properties.text('fs.s3a.endpoint') !== undefined) {
    await checkAccess(`${endpoint}/${bucket}`, context.settings);
  }
  // Nor by making the bucket a part of the host's name.
  if (endpoint !== undefined && !forcePathStyle) {
    await checkAccess(endpoint.replace('://', `://${bucket}.`), context.settings);
  }
  const encryption = encryptionOf(properties);
  const acl = properties.choice('fs.s3a.acl.default', ACLS);
  return {
    client: {
      identity: identityOf(properties, isConfined(context.settings)),
      endpoint,
      region: regionOf(properties),
      forcePathStyle,
      useFipsEndpoint: properties.flag('fs.s3a.endpoint.fips'),
      maxAttempts: 1 + (properties.integer('fs.s3a.attempts.maximum') ?? DEFAULT_RETRIES),
    },
    followsRegion: properties.flag('fs.s3a.cross.region.access.enabled') ?? true,
    partBytes: partBytesOf(properties),
    bucket: {
      Bucket: bucket,
      RequestPayer: properties.flag('fs.s3a.requester.pays.enabled') ? 'requester' : undefined,
    },
    customerKey: encryption.customerKey ?? {},
    creation: {
      ...encryption.creation,
      ACL: acl?.replace(/\B[A-Z]/g, '-$&').toLowerCase() as ObjectCannedACL | undefined,
      StorageClass: properties.choice('fs.s3a.create.storage.class', STORAGE_CLASSES),
      ContentEncoding: properties.text('fs.s3a.object.content.encoding'),
    },
  };
}

/** None stands for Amazon's endpoint in the bucket's region. */
function endpointOf(properties: OptionReader): string | undefined {
  const given =
    properties.text('fs.s3a.endpoint') ??
    environmentVariable('AWS_ENDPOINT_URL_S3') ??
    environmentVariable('AWS_ENDPOINT_URL');
  if (given === undefined || /^(https:\/\/)?s3\.amazonaws\.com\/?$/.test(given)) return undefined;
  const scheme = properties.flag('fs.s3a.connection.ssl.enabled') === false ? 'http' : 'https';
  const url = given.includes('://') ? given : `${scheme}://${given}`;
  if (/^https?:[^?#@]*$/.test(url) && URL.canParse(url))
    return new URL(url).href.replace(/\/+$/, '');
  const message = 'The endpoint for S3 must be a host or a plain web address.';
  throw new SparkError('INVALID_OPTIONS', message);
}

/** A region becomes a part of a host's name. */
export function isRegionName(text: string): boolean {
  return /^[a-z\d-]+$/.test(text);
}

function regionOf(properties: OptionReader): string | undefined {
  const region =
    properties.text('fs.s3a.endpoint.region') ??
    environmentVariable('AWS_REGION') ??
    environmentVariable('AWS_DEFAULT_REGION');
  if (region === undefined || isRegionName(region)) return region;
  throw new SparkError('INVALID_OPTIONS', `'${region}' is not the name of a region.`);
}

/** Takes the first of the providers that has keys. They go by the names of Hadoop's classes. */
function identityOf(properties: OptionReader, confined: boolean): ClientConfiguration['identity'] {
  const given = () =>
    keysOf(
      ['access.key', 'secret.key', 'session.token'].map((name) =>
        properties.text(`fs.s3a.${name}`),
      ),
    );
  const variables = () =>
    keysOf(
      ['ACCESS_KEY_ID', 'SECRET_ACCESS_KEY', 'SESSION_TOKEN'].map((name) =>
        environmentVariable(`AWS_${name}`)?.trim(),
      ),
    );
  const chain = () => variables() ?? (confined ? 'anonymous' : 'chain');
  const provide = (provider: string) => {
    switch (provider.replace(/.*\./, '')) {
      case 'SimpleAWSCredentialsProvider': {
        const keys = given();
        return keys && { ...keys, sessionToken: undefined };
      }
      case 'TemporaryAWSCredentialsProvider':
        return given()?.sessionToken === undefined ? undefined : given();
      case 'EnvironmentVariableCredentialsProvider':
        return variables();
      case 'DefaultAWSCredentialsProviderChain':
      case 'DefaultCredentialsProvider':
        return chain();
      case 'AnonymousAWSCredentialsProvider':
      case 'AnonymousCredentialsProvider':
        return 'anonymous';
      default:
        throw notImplemented(`the provider ${provider} in fs.s3a.aws.credentials.provider`);
    }
  };
  const providers = properties.text('fs.s3a.aws.credentials.provider')?.match(/[^\s,]+/g);
  if (!providers) return given() ?? chain();
  for (const provider of providers) {
    const identity = provide(provider);
    if (identity) return identity;
  }
  const message = 'No provider in fs.s3a.aws.credentials.provider has credentials for S3.';
  throw new SparkError('INVALID_OPTIONS', message);
}

function keysOf([accessKeyId, secretAccessKey, sessionToken]: (string | undefined)[]):
  S3Keys | undefined {
  if (!accessKeyId) return undefined;
  if (secretAccessKey && !/[^!-~]/.test(accessKeyId + (sessionToken ?? ''))) {
    return { accessKeyId, secretAccessKey, sessionToken };
  }
  const message = 'The credentials for S3 are not valid: give an access key and its secret key.';
  throw new SparkError('INVALID_OPTIONS', message);
}

function encryptionOf(
  properties: OptionReader,
): Partial<Pick<BucketConfiguration, 'creation' | 'customerKey'>> {
  const algorithms = ['AES256', 'SSE-KMS', 'DSSE-KMS', 'SSE-C', 'CSE-KMS', 'CSE-CUSTOM'] as const;
  const algorithm = properties.choice('fs.s3a.encryption.algorithm', algorithms);
  const key = properties.text('fs.s3a.encryption.key');
  const wrongKey = (rule: string) =>
    new SparkError('INVALID_OPTIONS', `With ${algorithm}, fs.s3a.encryption.key must be ${rule}.`);
  switch (algorithm) {
    case undefined:
      return {};
    case 'AES256':
      if (key !== undefined) throw wrongKey('unset');
      return { creation: { ServerSideEncryption: 'AES256' } };
    case 'SSE-KMS':
    case 'DSSE-KMS':
      return {
        creation: {
          ServerSideEncryption: algorithm === 'SSE-KMS' ? 'aws:kms' : 'aws:kms:dsse',
          SSEKMSKeyId: key,
          SSEKMSEncryptionContext: encryptionContextOf(properties),
        },
      };
    case 'SSE-C':
      if (!/^[A-Za-z\d+/]{43}=$/.test(key ?? '')) throw wrongKey('32 bytes in Base64');
      return { customerKey: { SSECustomerAlgorithm: 'AES256', SSECustomerKey: key } };
    case 'CSE-KMS':
    case 'CSE-CUSTOM':
      throw notImplemented(`encryption on the client (${algorithm})`);
  }
}

/** `team=a, stage=b` travels as a JSON object, in Base64. */
function encryptionContextOf(properties: OptionReader): string | undefined {
  const name = 'fs.s3a.encryption.context';
  const text = properties.text(name);
  if (text === undefined) return undefined;
  const pairs = text.split(',').map((pair) => pair.split('=').map((side) => side.trim()));
  if (pairs.some((pair) => pair.length !== 2))
    throw invalidOption(name, text, 'a list of key=value');
  return encodeBase64(encodeUtf8(JSON.stringify(Object.fromEntries(pairs))));
}

function partBytesOf(properties: OptionReader): number {
  const name = 'fs.s3a.multipart.size';
  const text = properties.text(name) ?? '16M';
  const size = /^(\d+)([kmg]?)$/.exec(text.toLowerCase());
  if (!size) throw invalidOption(name, text, 'a size such as 64M');
  const bytes = Number(size[1]) * 1024 ** ['', 'k', 'm', 'g'].indexOf(size[2]);
  // S3 takes no smaller part, and a part is held in memory.
  return Math.min(Math.max(bytes, 5 * MEGABYTE), 1024 * MEGABYTE);
}
