import { calls } from './calls.js';
import { EngineError, type Failure, type Reply, type Request } from './protocol.js';
import { runTask } from './task.js';

/** These touch no table, and so need not wait for a running query. */
const UNQUEUED = new Set(['rows', 'release', 'copy', 'groupingColumns']);

const reply = (message: Reply) => postMessage(message);
const controllers = new Map<number, AbortController>();

addEventListener('message', async ({ data }: MessageEvent<Request>) => {
  if ('cancel' in data) return controllers.get(data.cancel)?.abort();
  const { id, name, values } = data;
  const controller = new AbortController();
  controllers.set(id, controller);
  const work = (): Promise<unknown> => Reflect.apply(calls[name], calls, values);
  try {
    reply({ id, value: await (UNQUEUED.has(name) ? work() : runTask(controller.signal, work)) });
  } catch (error) {
    reply({ id, failure: { ...failureOf(error), isCancelled: controller.signal.aborted } });
  } finally {
    controllers.delete(id);
  }
});

function failureOf(error: unknown): Failure {
  return error instanceof EngineError ? error.failure : { message: (error as Error).message };
}
