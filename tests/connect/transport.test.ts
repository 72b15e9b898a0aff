import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer } from 'node:tls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { conditionOf, failureOf, valuesOf } from '../session/support.js';
import { ENDLESS, remoteSession, SERVER, startProxy } from './support.js';

/** About a kilobyte a row, in many partitions, and so in many responses. */
function wideRows(spark, count) {
  return spark.range(0, count, 1, count / 1000).selectExpr('id', "repeat('x', 1000) AS pad");
}

describe.skipIf(!SERVER)('a query', () => {
  test('is not received much faster than it is read', async () => {
    const proxy = await startProxy();
    const rows = wideRows(remoteSession(proxy.url), 100_000).toLocalIterator();
    expect((await rows.next()).value.id).toBe(0);
    await sleep(3000);
    expect(proxy.bytesDown).toBeLessThan(25e6);
    await rows.return();
  });

  test('goes on after a lost connection, with each row once', async () => {
    const proxy = await startProxy();
    const ids = [];
    for await (const { id } of wideRows(remoteSession(proxy.url), 40_000)) {
      if (ids.push(id) % 12_000 === 1) proxy.cut();
    }
    expect(ids).toEqual([...Array(40_000).keys()]);
    expect(proxy.connections).toBeGreaterThan(1);
  });

  test('that is a command runs once, even if its answer is lost', async () => {
    const proxy = await startProxy();
    const spark = remoteSession(proxy.url);
    await spark.sql('DECLARE runs = 0');
    proxy.isDeaf = true;
    const counted = spark.sql('SET VARIABLE runs = runs + 1');
    await sleep(1000);
    proxy.cut();
    proxy.isDeaf = false;
    await counted;
    expect(await valuesOf(spark.sql('SELECT runs'))).toEqual([1]);
  });

  test('stops on the server too, at a signal', async () => {
    const spark = remoteSession();
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort() };
    expect(await conditionOf(spark.sql(ENDLESS).collect(options))).toBe('OPERATION_CANCELED');
    // The server has one core, which the first query would never give up.
    const reports = [];
    await spark.range(3).collect({ onProgress: (progress) => reports.push(progress) });
    expect(reports.at(-1)).toEqual({ rowsRead: 3, fraction: 1 });
  });

  test('fails if the session stops while it is read', async () => {
    const spark = remoteSession();
    const rows = wideRows(spark, 100_000).toLocalIterator();
    await rows.next();
    await spark.stop();
    const readAll = async () => {
      while (!(await rows.next()).done);
    };
    expect(await conditionOf(readAll)).toBe('OPERATION_CANCELED');
  });
});

describe.skipIf(!SERVER)('security', () => {
  test('TLS needs a certificate that the machine trusts', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'kindling-tls-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost';
    execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
    const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)));
    const proxy = await startProxy((serve) =>
      createServer({ key, cert, ALPNProtocols: ['h2'] }, serve),
    );
    const count = () => remoteSession(`${proxy.url};use_ssl=true`).range(3).count();
    expect((await failureOf(count)).message).toMatch(/self.signed certificate/);

    // A running process can't add to its roots, as NODE_EXTRA_CA_CERTS does at its start.
    const { credentials } = (await import('@grpc/grpc-js')).default;
    const secure = credentials.createSsl(cert);
    const trusting = vi.spyOn(credentials, 'createSsl').mockReturnValue(secure);
    onTestFinished(() => trusting.mockRestore());
    expect(await count()).toBe(3);
  });

  test.skipIf(!SERVER?.includes('token='))('a wrong token is refused', async () => {
    const spark = remoteSession(SERVER.replace('token=', 'token=wrong'));
    expect(await conditionOf(spark.range(1).count())).toBe('CONNECT.UNAUTHENTICATED');
  });
});
