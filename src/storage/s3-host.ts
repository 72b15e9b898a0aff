/** What the AWS SDK gets from Node: sockets, profiles and the machine's role. */
import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import { defaultProvider } from '@aws-sdk/credential-provider-node';

type Profile = Pick<S3ClientConfig, 'credentials'> & { readonly region?: string };

const VERSION_WARNING = 'AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED';
const AGENT = { maxSockets: 128 };

export function createClient(config: S3ClientConfig): S3Client {
  const requestHandler = {
    connectionTimeout: 30_000,
    socketTimeout: 200_000,
    httpAgent: AGENT,
    httpsAgent: AGENT,
  };
  // The SDK warns that its later releases will drop Node 20. That is for Kindling to deal with.
  const isSet = VERSION_WARNING in process.env;
  process.env[VERSION_WARNING] ??= 'true';
  try {
    return new S3Client({ ...config, requestHandler });
  } finally {
    if (!isSet) Reflect.deleteProperty(process.env, VERSION_WARNING);
  }
}

/** Searches the SDK's chain of credentials. Rejects if that has none. */
export async function findProfile(): Promise<Profile> {
  const credentials = defaultProvider({ ignoreCache: true });
  await credentials();
  const { config } = createClient({ credentials });
  const region = await config.region().catch(() => undefined);
  return { credentials, region };
}
