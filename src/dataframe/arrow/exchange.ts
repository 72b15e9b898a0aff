/** Arrow data to and from users' code. A value that does not fit its type throws a `Misfit`. */
import type {
  Data,
  DataType as Arrow,
  RecordBatch,
  Table,
  Vector as ArrowVector,
} from 'apache-arrow';
import type { Settings } from '../../settings/settings.js';
import {
  type DataType,
  type Field,
  isNested,
  sameType,
  type StructType,
  structType,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { arrowTable } from '../../vector/arrow/arrow-data.js';
import { valuesFromArrow } from '../../vector/arrow/from-arrow.js';
import { type Batch, BATCH_SIZE } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { splitBatch } from '../../vector/reshape.js';
import type { Vector } from '../../vector/vector.js';
import { importerFor } from '../values/from-javascript.js';
import { describeValue, mapInside, Misfit } from '../values/misfit.js';
import { distinctNames, exporterFor } from '../values/to-javascript.js';
import { isArrow } from './library.js';
import { sqlFieldOf, sqlTypeOf } from '../../vector/arrow/sql-type.js';

export function exportTable(
  { fields }: StructType,
  batches: readonly Batch[],
  { timeZone }: Settings,
): Table {
  const names = distinctNames(fields);
  const named = fields.map((field, index) => ({ ...field, name: names[index] }));
  return arrowTable(structType(named), batches, timeZone);
}

export function exportVectors(
  columns: readonly Vector[],
  types: readonly DataType[],
  rowCount: number,
  settings: Settings,
): unknown[] {
  const schema = structType(types.map((type) => ({ name: 'value', type, nullable: true })));
  const table = exportTable(schema, [{ columns, rowCount }], settings);
  return types.map((_, index) => table.getChildAt(index));
}

export function importSchema({ schema }: Table | RecordBatch): StructType {
  return structType(schema.fields.map(sqlFieldOf));
}

/** The columns fill the schema's by position. */
export function importTable(
  table: Table | RecordBatch,
  { fields }: StructType,
  settings: Settings,
): Batch[] {
  if (table.numCols !== fields.length) {
    throw new Misfit(`it has ${table.numCols} columns, where the schema has ${fields.length}.`);
  }
  const columns = mapInside(
    fields,
    ({ name }) => name,
    (field, index) =>
      vectorOf(field.type, valuesOf(table.getChildAt(index) as ArrowVector, field, settings)),
  );
  return table.numRows === 0
    ? []
    : [...splitBatch({ columns, rowCount: table.numRows }, BATCH_SIZE)];
}

/** `given` is an Arrow vector, an array or a typed array. */
export function importVector(
  given: unknown,
  type: DataType,
  rowCount: number,
  settings: Settings,
): Vector {
  const field = { name: 'value', type, nullable: true };
  let values: Value[];
  if (isArrow(given, 'Vector')) {
    values = valuesOf(given as ArrowVector, field, settings);
  } else if (Array.isArray(given) || ArrayBuffer.isView(given)) {
    values = Array.from(given as ArrayLike<unknown>, importerFor(type, true, settings));
  } else {
    throw new Misfit(`it must be an Arrow vector or an array, not ${describeValue(given)}.`);
  }
  if (values.length === rowCount) return vectorOf(type, values);
  throw new Misfit(`it has ${values.length} values for ${rowCount} rows.`);
}

/** Values of another type go by way of JavaScript's, and so are checked as those of rows are. */
function valuesOf(vector: ArrowVector, { type, nullable }: Field, settings: Settings): Value[] {
  const own = sqlTypeOf(vector.type as Arrow);
  const values = vector.data.flatMap((chunk: Data) => valuesFromArrow(chunk, own));
  if (sameType(own, type) && !isNested(type) && (nullable || !values.includes(null))) return values;
  const exportValue = exporterFor(own, settings);
  const importValue = importerFor(type, nullable, settings);
  return mapInside(
    values,
    (_, row) => row,
    (value) => importValue(exportValue(value)),
  );
}
