/** The table behind `createDataFrame`. */
import { snapshotOfBatches } from '../../tables/memory/rows.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import type { Settings } from '../../settings/settings.js';
import {
  containsType,
  type DataType,
  type StructType,
  structType,
  VOID,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { batchesOf } from '../../vector/build.js';
import { compactBatches } from '../../vector/compact.js';
import { importerFor } from './from-javascript.js';
import { inferStruct, mergeTypes } from './infer-type.js';
import { describeValue, isRecord, Misfit } from './misfit.js';
import { Row } from './row.js';

/** `firstRow` is the number of the first of these rows, for errors. */
export function batchesOfRows(
  rows: readonly unknown[],
  schema: StructType,
  settings: Settings,
  firstRow = 0,
): Batch[] {
  const importRow = importerFor(schema, false, settings);
  const values = eachRow(rows, (row) => importRow(row) as readonly Value[], firstRow);
  const types = schema.fields.map(({ type }) => type);
  return batchesOf(types, values);
}

export function localTable(schema: StructType, batches: readonly Batch[]): Snapshot {
  return snapshotOfBatches('rows', schema, compactBatches(batches));
}

/** The schema with its first columns renamed. */
export function withNames({ fields }: StructType, names: readonly string[]): StructType {
  if (names.length > fields.length) {
    const message = `The rows have ${fields.length} columns, but ${names.length} names were given.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  return structType(fields.map((field, index) => ({ ...field, name: names[index] ?? field.name })));
}

/** Names pick the properties of objects that have them, and otherwise name the columns in order. */
export function inferTable(
  rows: readonly unknown[],
  names: readonly string[],
  settings: Settings,
): Snapshot {
  const inferred = inferSchema(rows, names);
  const picked = names.flatMap((name) => inferred.fields.filter((field) => field.name === name));
  const picksAll = names.length > 0 && picked.length === names.length && rows.every(isRecord);
  const schema = picksAll ? structType(picked) : inferred;
  const named = withNames(schema, names);
  const unknown = named.fields.find(({ type }) =>
    containsType(type, ({ kind }) => kind === 'void'),
  );
  if (unknown) throw needsSchema(`No value tells the type of \`${unknown.name}\``);
  return localTable(named, batchesOfRows(rows, schema, settings));
}

function inferSchema(rows: readonly unknown[], names: readonly string[]): StructType {
  // A repeated name must not merge two columns.
  const nameAt = (index: number) =>
    names.indexOf(names[index]) === index ? names[index] : `_${index + 1}`;
  const entriesOf = (row: unknown): [string, unknown][] => {
    if (Array.isArray(row)) return Array.from(row, (value, index) => [nameAt(index), value]);
    if (row instanceof Row) return Row.entriesOf(row);
    if (isRecord(row)) return Object.entries(row);
    throw new Misfit(`a row must be an array, an object or a Row, not ${describeValue(row)}.`);
  };
  let schema: DataType = VOID;
  eachRow(rows, (row) => (schema = mergeTypes(schema, inferStruct(entriesOf(row), 'data'))));
  if (schema.kind !== 'struct') throw needsSchema('There are no rows to infer types from');
  return schema;
}

function eachRow<Result>(
  rows: readonly unknown[],
  convert: (row: unknown) => Result,
  firstRow = 0,
): Result[] {
  return rows.map((row, index) => {
    try {
      return convert(row);
    } catch (error) {
      throw Misfit.report(`Row ${firstRow + index}`, error);
    }
  });
}

function needsSchema(reason: string): SparkError {
  const message = `${reason}. Pass a schema, such as 'id INT, name STRING'.`;
  return new SparkError('UNABLE_TO_INFER_SCHEMA', message);
}
