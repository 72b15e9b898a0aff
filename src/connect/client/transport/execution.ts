/** One run of a plan on the server, which outlives the connection that started it. */
import { randomUUID } from 'node:crypto';
import { SparkError } from '../../../errors/spark-error.js';
import type { Message } from '../../protocol/messages.js';
import { INTERRUPT_SCOPE } from '../../protocol/service.js';
import type { Channel } from './channel.js';

/**
 * Each response exactly once, in order. The server keeps those that are not yet released, so after
 * a lost connection the stream goes on from the last one read. To leave early stops the query.
 */
export async function* execute(
  channel: Channel,
  plan: Message<'Plan'>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Message<'ExecuteResponse'>> {
  const operation = randomUUID();
  const options = [{ reattach: { on: true } }];
  const begin = () => channel.stream('ExecutePlan', { operation, plan, options }, signal);
  let responses = begin();
  let recover = channel.recovery(signal);
  let after: string | undefined;
  let isComplete = false;
  try {
    for (;;) {
      try {
        for await (const response of responses) {
          after = response.id;
          recover = channel.recovery(signal);
          if ((isComplete = response.complete !== undefined)) return;
          yield response;
          if (response.batch) {
            void channel.notify('ReleaseExecute', { operation, until: { text: after } });
          }
        }
      } catch (error) {
        // Only a plan that never arrived is sent again, so that no command runs twice.
        if (after === undefined && hasCondition(error, 'INVALID_HANDLE.OPERATION_NOT_FOUND')) {
          responses = begin();
          continue;
        }
        if (!hasCondition(error, 'INVALID_CURSOR.DISCONNECTED')) await recover(error);
      }
      // The server also ends a stream on purpose, every two minutes.
      responses = channel.stream('ReattachExecute', { operation, after }, signal);
    }
  } finally {
    if (!isComplete)
      void channel.notify('Interrupt', { operation, scope: INTERRUPT_SCOPE.operation });
    void channel.notify('ReleaseExecute', { operation, all: {} });
  }
}

function hasCondition(error: unknown, condition: string): boolean {
  return error instanceof SparkError && error.condition === condition;
}
