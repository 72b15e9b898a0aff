import { SparkError } from 'kindling-sql';
import type { Failure, Reply, Request } from './protocol.js';
import { Workspace } from './workspace.js';

const reply = (message: Reply) => postMessage(message);
const workspace = new Workspace((progress) => reply({ progress }));

addEventListener('message', async ({ data: { id, name, values } }: MessageEvent<Request>) => {
  try {
    reply({ id, value: await Reflect.apply(workspace[name], workspace, values) });
  } catch (error) {
    reply({ id, failure: failureOf(error) });
  }
});

function failureOf(error: unknown): Failure {
  if (!(error instanceof SparkError)) return { message: (error as Error).message };
  return { message: error.message, condition: error.condition, span: error.span };
}
