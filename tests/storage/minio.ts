/** The MinIO server that `.ci/minio` starts. Without one, the tests that need it are skipped. */
const given = process.env.KINDLING_TEST_S3;
const { origin, username, password, pathname } = new URL(given ?? 'http://127.0.0.1:1/none');

export const hasMinio = given !== undefined;
export const bucket = pathname.slice(1);
/** Without their `fs.s3a.`. */
export const properties = { endpoint: origin, 'access.key': username, 'secret.key': password };
export const settings = Object.fromEntries(
  Object.entries(properties).map(([name, value]) => [`spark.hadoop.fs.s3a.${name}`, value]),
);

export const newFolder = () => `s3://${bucket}/${crypto.randomUUID()}`;
