/** Rows, to and from the Arrow streams in which clients and Python workers hold them. */
import {
  type Data,
  type DataType as ArrowType,
  type Field as ArrowField,
  RecordBatchReader,
  tableToIPC,
} from 'apache-arrow';
import { registerArrowDecoders } from '../../codecs/arrow-ipc.js';
import { SparkError } from '../../errors/spark-error.js';
import {
  type DataType,
  type Field,
  innerTypes,
  sameType,
  type StructType,
  structType,
} from '../../types/data-type.js';
import { arrowTable } from '../../vector/arrow/arrow-data.js';
import { vectorFromArrow } from '../../vector/arrow/from-arrow.js';
import { sqlFieldOf } from '../../vector/arrow/sql-type.js';
import { type Batch, BATCH_SIZE } from '../../vector/batch.js';
import { concatenateBatches } from '../../vector/concatenate.js';
import { splitBatch } from '../../vector/reshape.js';
import { invalidPlan } from './failures.js';

export function toArrowStream(
  schema: StructType,
  batches: readonly Batch[],
  timeZone: string,
): Uint8Array {
  const named = withDistinctNames(schema) as StructType;
  // PySpark expects exactly one batch in a stream.
  const rows = concatenateBatches(innerTypes(schema), batches);
  return tableToIPC(arrowTable(named, [rows], timeZone), 'stream');
}

/** Clients expect the fields of a struct that share a name to be numbered: `a_0`, `a_1`. */
function withDistinctNames(type: DataType): DataType {
  if (type.kind === 'array') return { ...type, element: withDistinctNames(type.element) };
  if (type.kind === 'map') {
    return { ...type, key: withDistinctNames(type.key), value: withDistinctNames(type.value) };
  }
  if (type.kind !== 'struct') return type;
  const [totals, seen] = [new Map<string, number>(), new Map<string, number>()];
  for (const { name } of type.fields) totals.set(name, (totals.get(name) ?? 0) + 1);
  return structType(
    type.fields.map((field) => {
      const number = seen.get(field.name) ?? 0;
      seen.set(field.name, number + 1);
      const name = totals.get(field.name) === 1 ? field.name : `${field.name}_${number}`;
      return { ...field, name, type: withDistinctNames(field.type) };
    }),
  );
}

/**
 * A column takes the field at its position in `wanted` if it holds that field's values as they
 * are. Otherwise it keeps the type that Arrow gives it.
 */
export function fromArrowStream(
  stream: Uint8Array,
  wanted?: StructType,
): { schema: StructType; batches: Batch[] } {
  registerArrowDecoders();
  try {
    // Arrow reads in place, which needs aligned bytes.
    const reader = RecordBatchReader.from(new Uint8Array(stream)).open();
    const fields = (reader.schema.fields as ArrowField<ArrowType>[]).map(
      (arrowField, at): Field => {
        const [own, given] = [sqlFieldOf(arrowField), wanted?.fields[at]];
        const field = { ...own, nullable: arrowField.nullable };
        return given && holds(own.type, given.type) ? given : field;
      },
    );
    const batches = [...reader].flatMap(({ data, numRows: rowCount }) => {
      if (rowCount === 0) return [];
      const columns = fields.map((field, at) => columnOf(data.children[at], field, rowCount));
      return [...splitBatch({ columns, rowCount }, BATCH_SIZE)];
    });
    return { schema: structType(fields), batches };
  } catch (error) {
    if (error instanceof SparkError) throw error;
    throw invalidPlan(`The rows are not a valid Arrow stream: ${String(error)}.`);
  }
}

function columnOf(data: Data, { name, type, nullable }: Field, rowCount: number) {
  if (data.length !== rowCount) throw new Error(`${name} has too few values`);
  if (nullable || data.nullCount === 0) return vectorFromArrow(data, type);
  throw new SparkError('NOT_NULL_ASSERT_VIOLATION', `${name} holds a NULL, but is not nullable.`);
}

function holds(own: DataType, wanted: DataType): boolean {
  if (own.kind === 'void') return true;
  if (own.kind !== wanted.kind) return false;
  if (own.kind === 'decimal') return sameType(own, wanted);
  const [parts, wantedParts] = [innerTypes(own), innerTypes(wanted)];
  return (
    parts.length === wantedParts.length && parts.every((part, at) => holds(part, wantedParts[at]))
  );
}
