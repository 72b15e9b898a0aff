import { closeSync, openSync, readlinkSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { availableParallelism, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { collectGarbage, heapLimit, heapShare, MEGABYTE, memoryInUse } from './node-heap.js';
import { threads, v8 } from './node-modules.js';
import { adopted } from './realms.js';
import type { Runtime, Send, TemporaryFile, Thread, ThreadEvents } from './runtime.js';
import { WORKER_LOCATION } from './worker-location.js';
import { workerSource } from './worker-source.js';

export const nodeRuntime: Runtime = {
  parallelism: availableParallelism(),
  memory: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  heapLimit,
  heapShare,
  memoryInUse,
  residentMemory: () => process.memoryUsage.rss(),
  collectGarbage,
  timeZone: () => (isInUtc() ? 'UTC' : Intl.DateTimeFormat().resolvedOptions().timeZone),
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
  startThread,
  serveParent,
  openTemporaryFile,
};

/** Most servers are, and the first use of `Intl` takes as long as a first query. */
function isInUtc(): boolean {
  try {
    return /^(.*\/zoneinfo\/)?(Etc\/)?UTC$/.test(process.env.TZ ?? readlinkSync('/etc/localtime'));
  } catch {
    return false;
  }
}

function startThread(events: ThreadEvents): Thread {
  const source = workerSource();
  // The program's own flags, such as --import or --eval, are not meant for this script.
  const worker = new (threads().Worker)(source ?? WORKER_LOCATION, {
    eval: source !== undefined,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: heapLimit() / MEGABYTE },
  });
  worker.on('message', (message) => events.message(adopted(message)));
  worker.on('error', (error) => events.ended(error));
  worker.on('exit', (code) => events.ended(new Error(`The thread exited with code ${code}`)));
  worker.unref();
  return {
    send: (message, transfer) => worker.postMessage(message, transfer),
    keepAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
  };
}

function serveParent(receive: (message: unknown) => void): Send {
  const { parentPort } = threads();
  parentPort?.on('message', receive);
  return (message, transfer) => parentPort?.postMessage(message, transfer ?? []);
}

function openTemporaryFile(folder: string | undefined): TemporaryFile {
  const path = join(folder ?? tmpdir(), `kindling-${crypto.randomUUID()}.spill`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  let size = 0;
  return {
    append<Data>(data: Data) {
      const bytes = v8().serialize(data);
      const [start, length] = [size, bytes.length];
      for (let done = 0; done < length;)
        done += writeSync(file, bytes, done, length - done, start + done);
      size += length;
      return readerOf<Data>(file, start, length);
    },
    close: () => closeSync(file),
  };
}

/** Apart from `append`, so that the closure cannot keep the data in memory. */
function readerOf<Data>(file: number, start: number, length: number): () => Data {
  return () => {
    const bytes = Buffer.allocUnsafeSlow(length);
    if (readSync(file, bytes, 0, length, start) < length) throw new Error('The file was cut short');
    return adopted(v8().deserialize(bytes) as Data);
  };
}
