/** Rows, to and from the Arrow streams that carry them. */
import { RecordBatchReader, tableToIPC } from 'apache-arrow';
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
import type { Message } from '../../protocol/messages.js';
import { typeMessage } from '../../protocol/types.js';

/** The types with parts that Arrow does not record. */
const UNRECORDED = new Set(['yearMonthInterval', 'dayTimeInterval', 'time']);

export function rowsMessage(schema: StructType, batches: readonly Batch[]): Message<'Relation'> {
  // The columns get their names last, since two may have the same one.
  const numbered = structType(schema.fields.map((field, at) => ({ ...field, name: `_${at}` })));
  const rows = { rows: { arrow: tableToIPC(arrowTable(numbered, batches, 'UTC'), 'stream') } };
  const items = schema.fields.map(({ name, type, metadata }, at) => {
    const column = { column: { name: `_${at}` } };
    const operand = isBeyondArrow(type)
      ? { cast: { operand: column, type: typeMessage(type) } }
      : column;
    return { alias: { operand, names: [name], metadata: JSON.stringify(metadata) } };
  });
  return { project: { input: rows, items } };
}

function isBeyondArrow(whole: DataType): boolean {
  return containsType(whole, (type) =>
    type.kind === 'struct'
      ? type.fields.some(({ metadata = {} }) => Object.keys(metadata).length > 0)
      : UNRECORDED.has(type.kind),
  );
}

export function* batchesIn(stream: Uint8Array, { fields }: StructType): Generator<Batch> {
  for (const { data, numRows: rowCount } of RecordBatchReader.from(stream)) {
    if (rowCount === 0) continue;
    const columns = fields.map(({ type }, at) => vectorFromArrow(data.children[at], type));
    yield* splitBatch({ columns, rowCount }, BATCH_SIZE);
  }
}
