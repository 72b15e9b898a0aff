/** What `s3-host.ts` is in the bundle for browsers. */
import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';

export function createClient(config: S3ClientConfig): S3Client {
  // A cached listing would be out of date, and a redirect could lead anywhere.
  const requestHandler = { requestInit: () => ({ cache: 'no-store', redirect: 'error' }) };
  return new S3Client({ ...config, requestHandler });
}

export function findProfile(): Promise<never> {
  return Promise.reject(new Error('a browser has no profiles'));
}
