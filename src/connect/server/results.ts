/** The responses to a plan. */
import type { RunOptions } from '../../physical/execution/options.js';
import type { QueryResult } from '../../session/session.js';
import { type Batch, countRows } from '../../vector/batch.js';
import { sizeOfBatch } from '../../vector/size.js';
import { notImplemented } from '../../errors/spark-error.js';
import type { Plan } from '../protocol/generated/spark/connect/base_pb.js';
import { literalMessage } from '../protocol/literals.js';
import { typeMessage } from '../protocol/types.js';
import { runCommand } from './commands.js';
import type { Response } from './execution.js';
import { toArrowStream } from './rows.js';
import type { ClientSession } from './sessions.js';
import { Translation } from './translate/translation.js';

/** A client acknowledges each response with a call, so few large ones are faster. */
const RESPONSE_BYTES = 2 ** 21;
const LONGEST_HELD_MILLISECONDS = 200;

export async function* responsesTo(
  { opType }: Plan,
  session: ClientSession,
  options: RunOptions,
): AsyncGenerator<Response> {
  const translation = new Translation(session, options);
  if (opType.case === 'root') {
    const frame = await translation.frame(opType.value);
    const result = await frame.act(options, (query, engine) => engine.start(query));
    await translation.observe();
    yield* metricsOf(translation);
    yield* rowsOf(result);
  } else if (opType.case === 'command') {
    const response = await runCommand(opType.value, translation);
    yield* metricsOf(translation);
    if (response) yield response;
  } else {
    throw notImplemented('a plan that is compressed or empty');
  }
}

function* metricsOf({ observed }: Translation): Generator<Response> {
  if (observed.length === 0) return;
  const observedMetrics = observed.map(({ name, planId, fields, values }) => ({
    name,
    planId,
    keys: fields.map((field) => field.name),
    values: fields.map(({ type }, at) => literalMessage({ value: values[at], type })),
  }));
  yield { observedMetrics };
}

/** Clients need an Arrow stream even where there are no rows. */
async function* rowsOf({ schema, settings, batches }: QueryResult): AsyncGenerator<Response> {
  let held: Batch[] = [];
  let [bytes, sentRows, since] = [0, 0, Date.now()];
  const flush = (): Response => {
    const value = {
      data: toArrowStream(schema, held, settings.timeZone),
      rowCount: BigInt(countRows(held)),
      startOffset: BigInt(sentRows),
    };
    const first = sentRows === 0 ? { schema: typeMessage(schema) } : {};
    sentRows += countRows(held);
    [held, bytes, since] = [[], 0, Date.now()];
    return { ...first, responseType: { case: 'arrowBatch', value } };
  };
  for await (const batch of batches) {
    if (batch.rowCount === 0) continue;
    held.push(batch);
    // A constant takes no room in a batch, and some in each row of a stream.
    bytes += Math.max(sizeOfBatch(batch), batch.rowCount * (batch.columns.length + 1) * 4);
    if (bytes >= RESPONSE_BYTES || Date.now() - since > LONGEST_HELD_MILLISECONDS) yield flush();
  }
  if (held.length > 0 || sentRows === 0) yield flush();
}
