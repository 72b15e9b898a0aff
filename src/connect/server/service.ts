/** The calls of the Spark Connect service. */
import { randomUUID } from 'node:crypto';
import {
  create,
  type DescMessage,
  fromBinary,
  type MessageInitShape,
  type MessageShape,
  toBinary,
} from '@bufbuild/protobuf';
import type * as grpc from '@grpc/grpc-js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { asSparkError } from '../../session/failures.js';
import { SparkConnectService } from '../protocol/generated/spark/connect/base_pb.js';
import { InterruptRequest_InterruptType as InterruptType } from '../protocol/generated/spark/connect/base_pb.js';
import { analyze } from './analysis.js';
import { Upload } from './artifacts.js';
import { configure } from './config.js';
import { Execution } from './execution.js';
import { invalidPlan, reportOf, required, statusOf } from './failures.js';
import { responsesTo } from './results.js';
import { checkUuid, type ClientSession, type SessionRequest, type Sessions } from './sessions.js';
import { allowsPython } from './udf/task.js';

const METHODS = SparkConnectService.method;
type Methods = typeof METHODS;
type Request<Name extends keyof Methods> = MessageShape<Methods[Name]['input']>;
type Answer<Name extends keyof Methods> = MessageInitShape<Methods[Name]['output']>;
type Stream = grpc.ServerWritableStream<Uint8Array, Uint8Array>;

/** A step of a DataFrame is two messages deep. */
const MOST_NESTED_MESSAGES = 2500;

/** Messages pass through gRPC as bytes, so that one which cannot be read fails as any request does. */
export const SERVICE_DEFINITION: grpc.ServiceDefinition = Object.fromEntries(
  SparkConnectService.methods.map(({ name, localName, methodKind }) => {
    const same = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const definition = {
      path: `/${SparkConnectService.typeName}/${name}`,
      requestStream: methodKind === 'client_streaming',
      responseStream: methodKind === 'server_streaming',
      requestSerialize: same,
      requestDeserialize: same,
      responseSerialize: same,
      responseDeserialize: same,
    };
    return [localName, definition];
  }),
);

export function serviceOf(
  sessions: Sessions,
  detachedMilliseconds: number,
): Record<keyof Methods, grpc.UntypedHandleCall> {
  function failureOf(error: unknown, request?: SessionRequest): grpc.StatusObject {
    const session = request && sessions.find(request);
    return statusOf(reportOf(asSparkError(error)), session?.keepFailure.bind(session));
  }

  function encoded(name: keyof Methods, answer: object, request: SessionRequest): Uint8Array {
    const output: DescMessage = METHODS[name].output;
    const ids = {
      sessionId: request.sessionId,
      serverSideSessionId: sessions.find(request)?.serverSideId ?? '',
    };
    return toBinary(output, create(output, { ...ids, ...answer }));
  }

  function unary<Name extends keyof Methods>(
    name: Name,
    handle: (request: Request<Name>, signal: AbortSignal) => Answer<Name> | Promise<Answer<Name>>,
  ): grpc.handleUnaryCall<Uint8Array, Uint8Array> {
    return (call, reply) => {
      let request: Request<Name> | undefined;
      const controller = new AbortController();
      const abort = () => controller.abort();
      call.once('cancelled', abort);
      const answer = async () => {
        request = decoded(name, call.request);
        return encoded(name, await handle(request, controller.signal), request);
      };
      answer()
        .finally(() => call.off('cancelled', abort))
        .then(
          (bytes) => reply(null, bytes),
          (error) => reply(failureOf(error, request)),
        );
    };
  }

  function streaming<Name extends 'executePlan' | 'reattachExecute'>(
    name: Name,
    handle: (request: Request<Name>, session: ClientSession, stream: Stream) => void,
  ): grpc.handleServerStreamingCall<Uint8Array, Uint8Array> {
    return (call) => {
      try {
        const request = decoded(name, call.request);
        handle(request, sessions.open(request), call);
      } catch (error) {
        call.emit('error', failureOf(error));
      }
    };
  }

  async function upload(call: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
    let begun: { request: SessionRequest; files: Upload } | undefined;
    for await (const bytes of call) {
      const request = decoded('addArtifacts', bytes);
      const { artifacts, initialSettings } = sessions.open(begun?.request ?? request);
      begun ??= { request, files: new Upload(artifacts, allowsPython(initialSettings)) };
      await begun.files.take(request.payload);
    }
    const { request, files } = required(begun, 'an artifact');
    files.checkComplete();
    return encoded('addArtifacts', { artifacts: files.summaries }, request);
  }

  const addArtifacts: grpc.handleClientStreamingCall<Uint8Array, Uint8Array> = (call, reply) => {
    upload(call.iterator({ destroyOnReturn: false })).then(
      (bytes) => reply(null, bytes),
      (error) => reply(failureOf(error)),
    );
  };

  return {
    executePlan: streaming('executePlan', (request, session, stream) => {
      const { sessionId, userContext, operationId = randomUUID(), tags } = request;
      const plan = required(request.plan, 'a plan');
      checkUuid(operationId);
      if (session.executions.has(operationId)) {
        const message = `The operation ${operationId} has begun already.`;
        throw new SparkError('INVALID_HANDLE.OPERATION_ALREADY_EXISTS', message);
      }
      const execution = new Execution({
        ids: { sessionId, serverSideSessionId: session.serverSideId, operationId },
        tags,
        isReattachable: request.requestOptions.some(
          ({ requestOption }) =>
            requestOption.case === 'reattachOptions' && requestOption.value.reattachable,
        ),
        detachedMilliseconds,
        statusOf: (error) => failureOf(error, { sessionId, userContext }),
        onRelease: () => session.releaseExecution(operationId),
      });
      session.executions.set(operationId, execution);
      execution.attach(stream);
      void execution.run((options) => responsesTo(plan, session, options));
    }),
    reattachExecute: streaming('reattachExecute', (request, session, stream) =>
      session.execution(request.operationId).attach(stream, request.lastResponseId || undefined),
    ),
    releaseExecute: unary('releaseExecute', (request) => {
      const { operationId, release } = request;
      const execution = sessions.find(request)?.executions.get(operationId);
      if (release.case === 'releaseUntil') execution?.releaseUntil(release.value.responseId);
      else execution?.release();
      return { operationId };
    }),
    interrupt: unary('interrupt', (request) => {
      const { interruptType, interrupt } = request;
      const isMeant = (id: string, { tags }: Execution) =>
        interruptType === InterruptType.ALL ||
        (interrupt.case === 'operationId' && interrupt.value === id) ||
        (interrupt.case === 'operationTag' && tags.includes(interrupt.value));
      const running = [...sessions.open(request).executions];
      const stopped = running.filter(([id, each]) => isMeant(id, each) && each.interrupt());
      return { interruptedIds: stopped.map(([id]) => id) };
    }),
    analyzePlan: unary('analyzePlan', async (request, signal) => ({
      result: await analyze(request.analyze, sessions.open(request), { signal }),
    })),
    config: unary('config', (request) => configure(request, sessions.open(request))),
    addArtifacts,
    artifactStatus: unary('artifactStatus', (request) => {
      const { artifacts } = sessions.open(request);
      const statuses = request.names.map(
        (name) => [name, { exists: artifacts.has(name) }] as const,
      );
      return { statuses: Object.fromEntries(statuses) };
    }),
    releaseSession: unary('releaseSession', async (request) => {
      const serverSideSessionId = sessions.find(request)?.serverSideId ?? '';
      await sessions.release(request, request.allowReconnect);
      return { serverSideSessionId };
    }),
    fetchErrorDetails: unary('fetchErrorDetails', (request) => {
      const report = sessions.open(request).failures.get(request.errorId);
      if (!report) return {};
      const { message, classes, condition: errorClass, sqlState } = report;
      const sparkThrowable = { errorClass, sqlState };
      const errors = [{ message, errorTypeHierarchy: [...classes], sparkThrowable }];
      return { rootErrorIdx: 0, errors };
    }),
    cloneSession: unary('cloneSession', () => {
      throw notImplemented('cloning a session');
    }),
  };
}

function decoded<Name extends keyof Methods>(name: Name, bytes: Uint8Array): Request<Name> {
  try {
    const options = { recursionLimit: MOST_NESTED_MESSAGES };
    return fromBinary(METHODS[name].input, bytes, options) as Request<Name>;
  } catch (error) {
    if (!/recursion|call stack/i.test(String(error))) {
      throw invalidPlan(`The request is not a valid message: ${String(error)}.`);
    }
    const message = 'The plan nests too deeply. Cut it with localCheckpoint().';
    throw new SparkError('FAILED_TO_PARSE_TOO_COMPLEX', message);
  }
}
