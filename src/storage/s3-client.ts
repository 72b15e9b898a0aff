/** Where an object store is, and who asks. Nothing here looks beyond options, settings and variables. */
import { AwsV4Signer } from 'aws4fetch';
import { SparkError } from '../errors/spark-error.js';
import type { RecordContext } from '../functions/records/options.js';
import { environmentVariable } from '../platform/index.js';
import { checkAccess } from './access.js';
import { type RequestHeaders, send } from './http.js';

export interface S3Request {
  readonly method: 'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE';
  readonly query?: Readonly<Record<string, string>>;
  readonly headers?: RequestHeaders;
  readonly body?: Uint8Array;
}

export interface S3Location {
  readonly bucket: string;
  readonly key: string;
}

export function locationOf(path: string): S3Location {
  const [, , bucket, ...parts] = path.split('/');
  // The URL of a request would resolve the dots, and so name another key or bucket.
  if (!/^\w[\w.-]*$/.test(bucket) || parts.some((part) => part === '.' || part === '..')) {
    throw new Error("it must be s3://bucket/key, with no credentials and no '..' in it");
  }
  return { bucket, key: parts.join('/') };
}

export async function sendToS3(
  { bucket, key }: S3Location,
  { method, query = {}, headers, body }: S3Request,
  context: RecordContext,
): Promise<Response> {
  const region = regionOf(context);
  const search = Object.entries(query).map(([name, value]) => `${name}=${escaped(value)}`);
  const url =
    `${await bucketUrl(bucket, region, context)}/${key.split('/').map(escaped).join('/')}` +
    (search.length > 0 ? `?${search.join('&')}` : '');
  const credentials = credentialsOf(context);
  const init = { method, body: body as Uint8Array<ArrayBuffer> | undefined };
  if (!credentials) return send(url, { ...init, headers });
  // What the runtime may change in transit is added after signing.
  const signed = await new AwsV4Signer({
    ...credentials,
    method,
    url,
    region,
    service: 's3',
  }).sign();
  for (const [name, value] of Object.entries(headers ?? {})) signed.headers.set(name, value);
  return send(url, { ...init, headers: signed.headers });
}

/** Hadoop's name for a property: as an option, or after `spark.hadoop.` as a setting. */
function configured(name: string, { options, settings }: RecordContext): string | undefined {
  return options.text(`fs.s3a.${name}`) ?? settings.values.get(`spark.hadoop.fs.s3a.${name}`);
}

function regionOf(context: RecordContext): string {
  const region =
    configured('endpoint.region', context) ??
    environmentVariable('AWS_REGION') ??
    environmentVariable('AWS_DEFAULT_REGION') ??
    'us-east-1';
  if (/^[a-z\d-]+$/.test(region)) return region;
  throw new SparkError('INVALID_OPTIONS', `'${region}' is not the name of a region.`);
}

/** With none, requests are anonymous. */
function credentialsOf(context: RecordContext) {
  const given = ['access.key', 'secret.key', 'session.token'].map((name) =>
    configured(name, context),
  );
  const [accessKeyId, secretAccessKey, sessionToken] = (
    given[0] === undefined
      ? ['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY', 'AWS_SESSION_TOKEN'].map(environmentVariable)
      : given
  ).map((text) => text?.trim());
  if (!accessKeyId) return undefined;
  if (!secretAccessKey || /[^!-~]/.test(accessKeyId + (sessionToken ?? ''))) {
    const message = 'The credentials for S3 are not valid: give an access key and its secret key.';
    throw new SparkError('INVALID_OPTIONS', message);
  }
  return { accessKeyId, secretAccessKey, sessionToken };
}

async function bucketUrl(bucket: string, region: string, context: RecordContext): Promise<string> {
  const given = configured('endpoint', context);
  const endpoint =
    given ?? environmentVariable('AWS_ENDPOINT_URL_S3') ?? environmentVariable('AWS_ENDPOINT_URL');
  if (endpoint === undefined) {
    const host = `s3.${region}.amazonaws.com`;
    // Amazon's certificate does not cover a bucket whose name has dots.
    return /^[a-z\d-]+$/.test(bucket) ? `https://${bucket}.${host}` : `https://${host}/${bucket}`;
  }
  const text = endpoint.includes('://') ? endpoint : `https://${endpoint}`;
  if (!/^https?:[^?#@]*$/.test(text) || !URL.canParse(text)) {
    throw new SparkError(
      'INVALID_OPTIONS',
      'The endpoint for S3 must be a host or a plain web address.',
    );
  }
  const url = `${text.replace(/\/+$/, '')}/${bucket}`;
  // SQL can name an endpoint, and must not send requests wherever it likes by that.
  if (given !== undefined) await checkAccess(url, context.settings);
  return url;
}

function escaped(text: string): string {
  const hex = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text).replace(/[!'()*]/g, hex);
}
