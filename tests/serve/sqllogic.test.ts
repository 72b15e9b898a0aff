import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/connect/server/server.js';
import { runSltFile } from '../../src/index.js';

const FILES = readdirSync('tests/sqllogic').filter((name) => name.endsWith('.slt'));
/** Arrow counts an interval's time in 64 bits of nanoseconds. */
const BEYOND_ARROW = 'Arrow cannot hold an interval';

test.each(FILES)('%s gives the same answers through the client and the server', async (name) => {
  const server = await startServer();
  onTestFinished(() => server.stop());
  const report = await runSltFile(`tests/sqllogic/${name}`, { remote: server.address });
  expect(report.failures.filter((failure) => !failure.includes(BEYOND_ARROW))).toEqual([]);
});
