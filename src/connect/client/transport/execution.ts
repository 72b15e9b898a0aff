/** One run of a plan on the server, which outlives the connection that started it. */
import { randomUUID } from 'node:crypto';
import type { MessageInitShape } from '@bufbuild/protobuf';
import { SparkError } from '../../../errors/spark-error.js';
import {
  type ExecutePlanResponse,
  InterruptRequest_InterruptType as InterruptType,
  type PlanSchema,
} from '../../protocol/generated/spark/connect/base_pb.js';
import type { Channel, RequestOf } from './channel.js';

/** A query or a command. */
export type Operation = MessageInitShape<typeof PlanSchema>['opType'];

const REATTACHABLE: RequestOf<'executePlan'>['requestOptions'] = [
  { requestOption: { case: 'reattachOptions', value: { reattachable: true } } },
];

/**
 * Each response exactly once, in order. The server keeps those that are not yet released, so after
 * a lost connection the stream goes on from the last one read. To leave early stops the query.
 */
export async function* executeOnCluster(
  channel: Channel,
  opType: Operation,
  signal: AbortSignal | undefined,
): AsyncGenerator<ExecutePlanResponse> {
  const operationId = randomUUID();
  const request = { operationId, plan: { opType }, requestOptions: REATTACHABLE };
  const begin = () => channel.stream('executePlan', request, signal);
  const release = (release: RequestOf<'releaseExecute'>['release']) =>
    void channel.notify('releaseExecute', { operationId, release });
  let responses = begin();
  let recover = channel.recovery(signal);
  let lastResponseId: string | undefined;
  let isComplete = false;
  try {
    for (;;) {
      try {
        for await (const response of responses) {
          const { responseId, responseType } = response;
          lastResponseId = responseId;
          recover = channel.recovery(signal);
          if ((isComplete = responseType.case === 'resultComplete')) return;
          yield response;
          if (responseType.case === 'arrowBatch') {
            release({ case: 'releaseUntil', value: { responseId } });
          }
        }
      } catch (error) {
        // Only a plan that never arrived is sent again, so that no command runs twice.
        if (
          lastResponseId === undefined &&
          hasCondition(error, 'INVALID_HANDLE.OPERATION_NOT_FOUND')
        ) {
          responses = begin();
          continue;
        }
        if (!hasCondition(error, 'INVALID_CURSOR.DISCONNECTED')) await recover(error);
      }
      // The server also ends a stream on purpose, every two minutes.
      responses = channel.stream('reattachExecute', { operationId, lastResponseId }, signal);
    }
  } finally {
    if (!isComplete) {
      void channel.notify('interrupt', {
        interruptType: InterruptType.OPERATION_ID,
        interrupt: { case: 'operationId', value: operationId },
      });
    }
    release({ case: 'releaseAll', value: {} });
  }
}

function hasCondition(error: unknown, condition: string): boolean {
  return error instanceof SparkError && error.condition === condition;
}
