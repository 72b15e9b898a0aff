/** Sends requests through the AWS SDK, with one client for each configuration. */
import type { S3Client, S3ClientConfig } from '@aws-sdk/client-s3';
import { environmentVariable } from '../platform/index.js';
import { decodeUtf8 } from '../types/utf8.js';
import { brokenConnection, ERROR_CODES, FORBIDDEN } from './download.js';
import {
  type BucketConfiguration,
  type ClientConfiguration,
  isRegionName,
} from './s3-configuration.js';
import { createClient, findProfile } from './s3-host.js';

const DEFAULT_REGION = 'us-east-1';
const MOST_CLIENTS = 64;
/** S3 answers so to a request that went to, or was signed for, another region than the bucket's. */
const WRONG_REGION = [301, 307, 400];
const PASSING_FAILURES = ['ConditionalRequestConflict', 'OperationAborted'];

/** The SDK wants keys even where it signs nothing. */
const UNSIGNED: S3ClientConfig = {
  credentials: { accessKeyId: '', secretAccessKey: '' },
  signer: { sign: (request) => Promise.resolve(request) },
};

/** The parts of the SDK's errors that are looked at. */
interface SdkError extends Error {
  readonly Code?: string;
  readonly Region?: string;
  readonly $metadata?: { readonly httpStatusCode?: number; readonly attempts?: number };
  readonly $response?: { readonly headers?: Partial<Record<string, string>> };
}

/** Holds nothing of the SDK's error but codes: the store's message can repeat the credentials. */
export class S3Failure extends Error {
  /** None if no answer came. */
  readonly status: number | undefined;
  readonly code: string | undefined;
  /** Whether an attempt may have taken effect for all that. */
  readonly isInDoubt: boolean;

  constructor(error: SdkError, hint = '') {
    const { httpStatusCode: status, attempts = 1 } = error.$metadata ?? {};
    super(reasonOf(error, status) + hint);
    this.status = status;
    this.code = ERROR_CODES[status ?? 0];
    this.isInDoubt = attempts > 1 || status === undefined || status < 300 || status >= 500;
  }
}

function reasonOf(error: SdkError, status: number | undefined): string {
  // The SDK's own checks of its configuration, before anything is sent.
  if (/^(Endpoint|CredentialsProvider)Error$/.test(error.name)) return error.message;
  if (status === undefined) return brokenConnection(error).message;
  if (status < 300) return 'the server sent no whole answer';
  return `the server answered ${status} ${/^\w+$/.exec(error.Code ?? '')?.[0] ?? ''}`.trim();
}

/** Gives `undefined` where the store answers with this status. */
export async function unlessStatus<Result>(
  status: number,
  request: Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof S3Failure && error.status === status) return undefined;
    throw error;
  }
}

interface Connected {
  readonly client: S3Client;
  /** Why its requests are anonymous, though credentials were looked for. */
  readonly searchFailure?: string;
}

const clients = new Map<string, Promise<Connected>>();
/** The regions that stores have named for their buckets. */
const regions = new Map<string, string>();

export async function sendToBucket<Result>(
  { client: configured, bucket, followsRegion }: BucketConfiguration,
  request: (client: S3Client) => Promise<Result>,
): Promise<Result> {
  const place = `${configured.endpoint ?? ''}/${bucket.Bucket ?? ''}`;
  let region = (followsRegion ? regions.get(place) : undefined) ?? configured.region;
  for (let mayMove = followsRegion; ; mayMove = false) {
    const configuration = { ...configured, region };
    const key = JSON.stringify([configuration, environmentVariable('AWS_PROFILE')]);
    const { client, searchFailure } = await clientFor(key, configuration);
    try {
      return await request(client);
    } catch (thrown) {
      const error = thrown as SdkError;
      // The SDK's `followRegionRedirects` changes the client under its other requests, and forgets.
      region = mayMove ? regionNamedBy(error) : undefined;
      if (region !== undefined && region !== (await client.config.region())) {
        regions.set(place, region);
        continue;
      }
      if (!searchFailure || error.$metadata?.httpStatusCode !== FORBIDDEN)
        throw new S3Failure(error);
      // The next request searches again.
      clients.delete(key);
      throw new S3Failure(error, ` to an anonymous request (${searchFailure})`);
    }
  }
}

function regionNamedBy({ $metadata, $response, Region }: SdkError): string | undefined {
  const region = $response?.headers?.['x-amz-bucket-region'] ?? Region ?? '';
  const isRedirect = WRONG_REGION.includes($metadata?.httpStatusCode ?? 0);
  return isRedirect && isRegionName(region) ? region : undefined;
}

function clientFor(key: string, configuration: ClientConfiguration): Promise<Connected> {
  const connected = clients.get(key) ?? connect(configuration);
  // The map is in the order of last use. A program that rotates its keys would fill it.
  clients.delete(key);
  clients.set(key, connected);
  if (clients.size > MOST_CLIENTS) clients.delete([...clients.keys()][0]);
  return connected;
}

async function connect({ identity, region, ...rest }: ClientConfiguration): Promise<Connected> {
  const open = (own: S3ClientConfig): S3Client =>
    withStricterChecks(
      createClient({
        // Profiles have a say only where the credentials come from one.
        ignoreConfiguredEndpointUrls: true,
        defaultsMode: 'standard',
        // Many stores know neither the newer checksums nor `Expect`. The signature covers the body.
        requestChecksumCalculation: 'WHEN_REQUIRED',
        responseChecksumValidation: 'WHEN_REQUIRED',
        expectContinueHeader: false,
        ...rest,
        ...(rest.endpoint && {
          useDualstackEndpoint: false,
          useFipsEndpoint: rest.useFipsEndpoint ?? false,
        }),
        ...own,
        region: region ?? own.region ?? DEFAULT_REGION,
      }),
    );
  if (identity === 'anonymous') return { client: open(UNSIGNED) };
  // The SDK adds notes of its own to the object.
  if (identity !== 'chain') return { client: open({ credentials: { ...identity } }) };
  return findProfile().then(
    (profile) => ({ client: open({ ...profile, ignoreConfiguredEndpointUrls: false }) }),
    (error: unknown) => ({
      client: open(UNSIGNED),
      searchFailure: (error as Error).message.split('\n')[0],
    }),
  );
}

/** Has the SDK try again after two more kinds of failure. */
function withStricterChecks(client: S3Client): S3Client {
  client.middlewareStack.add(
    (next) => async (request) => {
      const result = await next(request).catch((error: unknown) => {
        const passes = PASSING_FAILURES.includes((error as Error).name);
        throw Object.assign(error as Error, passes && { $retryable: {} });
      });
      // The SDK finds an error inside a 200 only if not even a line break follows it.
      const { body } = result.response as { body: unknown };
      if (body instanceof Uint8Array && /<\/Error>\s+$/.test(decodeUtf8(body.subarray(-64)))) {
        throw Object.assign(new Error(), { $retryable: {}, $metadata: { httpStatusCode: 200 } });
      }
      return result;
    },
    { step: 'finalizeRequest', priority: 'low' },
  );
  return client;
}
