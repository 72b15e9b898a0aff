/** Rows, to and from the Arrow streams that carry them. */
import { RecordBatchReader, tableToIPC } from 'apache-arrow';
import { registerArrowDecoders } from '../../../codecs/arrow-ipc.js';
import {
  containsType,
  type DataType,
  type StructType,
  structType,
} from '../../../types/data-type.js';
import { arrowTable } from '../../../vector/arrow/arrow-data.js';
import { vectorFromArrow } from '../../../vector/arrow/from-arrow.js';
import { type Batch, BATCH_SIZE } from '../../../vector/batch.js';
import { splitBatch } from '../../../vector/reshape.js';
import {
  expressionMessage,
  type RelationMessage,
  relationMessage,
} from '../../protocol/messages.js';
import { castMessage } from './expressions.js';

/** The types with parts that Arrow does not record. */
const UNRECORDED = new Set(['yearMonthInterval', 'dayTimeInterval', 'time']);

/** The columns are numbered, since two may have the same name. */
export function arrowStreamOf({ fields }: StructType, batches: readonly Batch[]): Uint8Array {
  const numbered = structType(fields.map((field, at) => ({ ...field, name: `_${at}` })));
  return tableToIPC(arrowTable(numbered, batches, 'UTC'), 'stream');
}

/** The rows of such a stream, with their columns' own names and types. */
export function rowsMessage(schema: StructType, data: Uint8Array): RelationMessage {
  const expressions = schema.fields.map(({ name, type, metadata }, at) => {
    const column = expressionMessage('unresolvedAttribute', { unparsedIdentifier: `_${at}` });
    const expr = isBeyondArrow(type) ? castMessage(column, type) : column;
    return expressionMessage('alias', { expr, name: [name], metadata: JSON.stringify(metadata) });
  });
  return relationMessage('project', {
    input: relationMessage('localRelation', { data }),
    expressions,
  });
}

function isBeyondArrow(whole: DataType): boolean {
  return containsType(whole, (type) =>
    type.kind === 'struct'
      ? type.fields.some(({ metadata = {} }) => Object.keys(metadata).length > 0)
      : UNRECORDED.has(type.kind),
  );
}

/** `spark.sql.execution.arrow.compression.codec` has the server compress what it sends. */
export function* batchesIn(stream: Uint8Array, { fields }: StructType): Generator<Batch> {
  registerArrowDecoders();
  for (const { data, numRows: rowCount } of RecordBatchReader.from(stream)) {
    if (rowCount === 0) continue;
    const columns = fields.map(({ type }, at) => vectorFromArrow(data.children[at], type));
    yield* splitBatch({ columns, rowCount }, BATCH_SIZE);
  }
}
