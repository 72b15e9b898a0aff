import { randomUUID } from 'node:crypto';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import grpc from '@grpc/grpc-js';
import { tableFromIPC } from 'apache-arrow';
import { SparkConnectService } from '../../src/connect/protocol/generated/spark/connect/base_pb.js';

export const sqlPlan = (query) => ({
  opType: { case: 'root', value: { relType: { case: 'sql', value: { query } } } },
});

export const REATTACHABLE = [
  { requestOption: { case: 'reattachOptions', value: { reattachable: true } } },
];

/** The first column of a response's rows. */
export function numbersIn({ responseType }) {
  if (responseType.case !== 'arrowBatch') return [];
  return Array.from(tableFromIPC(responseType.value.data).getChildAt(0) ?? [], Number);
}

/** A session that makes the protocol's calls one by one, on a connection of its own. */
export class RawClient {
  sessionId = randomUUID();
  #client;
  #headers = new grpc.Metadata();

  constructor(address, token = /token=(.*)/.exec(address)[1]) {
    this.#client = new grpc.Client(new URL(address).host, grpc.credentials.createInsecure(), {
      'grpc.max_receive_message_length': -1,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.enable_http_proxy': 0,
    });
    if (token) this.#headers.set('authorization', `Bearer ${token}`);
  }

  /** `request` is a message, or the bytes to send in the place of one. */
  call(name, request) {
    return new Promise((resolve, reject) =>
      this.#client.makeUnaryRequest(...this.#parts(name, request), (error, answer) =>
        error ? reject(error) : resolve(answer),
      ),
    );
  }

  stream(name, request) {
    return this.#client.makeServerStreamRequest(...this.#parts(name, request));
  }

  async numbers(query) {
    const responses = await this.stream('executePlan', { plan: sqlPlan(query) }).toArray();
    return responses.flatMap(numbersIn);
  }

  close() {
    this.#client.close();
  }

  #parts(name, request) {
    const { input, output, name: method } = SparkConnectService.method[name];
    const bytes =
      request instanceof Uint8Array
        ? request
        : toBinary(input, create(input, { sessionId: this.sessionId, ...request }));
    const path = `/${SparkConnectService.typeName}/${method}`;
    return [path, Buffer.from, (answer) => fromBinary(output, answer), bytes, this.#headers];
  }
}
