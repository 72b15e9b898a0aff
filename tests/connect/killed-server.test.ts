import { expect, test } from 'vitest';
import { failureOf } from '../session/support.js';
import { ENDLESS, remoteSession, SERVER } from './support.js';

/** `.ci/connect` gives this only for its last test. */
const processId = Number(process.env.KINDLING_TEST_SERVER_TO_KILL);

test.skipIf(!processId)('a query fails clearly when its server is killed', async () => {
  const spark = remoteSession(`${SERVER};reconnect_seconds=2`);
  let killedAt;
  const onProgress = () => {
    if (killedAt === undefined) process.kill(processId, 'SIGKILL');
    killedAt ??= Date.now();
  };
  const error = await failureOf(spark.sql(ENDLESS).collect({ onProgress }));
  expect(error.message).toMatch(/^\[CONNECT.UNAVAILABLE\] There is no connection to Spark at /);
  await spark.stop();
  expect(Date.now() - killedAt).toBeLessThan(15_000);
});
