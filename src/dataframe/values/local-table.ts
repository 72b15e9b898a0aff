/** The table behind `createDataFrame`. */
import { tableOfBatches } from '../../catalog/memory-table.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Table } from '../../plan/table.js';
import type { Settings } from '../../settings/settings.js';
import {
  containsType,
  type DataType,
  type StructType,
  structType,
  VOID,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { batchesOf } from '../../vector/build.js';
import { compactBatches } from '../../vector/compact.js';
import { importerFor } from './from-javascript.js';
import { inferStruct, mergeTypes } from './infer-type.js';
import { describeValue, isRecord, Misfit } from './misfit.js';

export function tableOfRows(
  rows: readonly unknown[],
  schema: StructType,
  settings: Settings,
): Table {
  const importRow = importerFor(schema, false, settings);
  const values = eachRow(rows, (row) => importRow(row) as readonly Value[]);
  const types = schema.fields.map(({ type }) => type);
  return tableOfBatches('rows', schema, compactBatches(batchesOf(types, values)));
}

/** Names pick the properties of objects that have them, and otherwise name the columns in order. */
export function inferTable(
  rows: readonly unknown[],
  names: readonly string[],
  settings: Settings,
): Table {
  const inferred = inferSchema(rows, names);
  const picked = names.flatMap((name) => inferred.fields.filter((field) => field.name === name));
  const picksAll = names.length > 0 && picked.length === names.length && rows.every(isRecord);
  const schema = picksAll ? structType(picked) : inferred;
  if (names.length > schema.fields.length) {
    const message = `The rows have ${schema.fields.length} columns, but ${names.length} names were given.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const fields = schema.fields.map((field, index) => ({
    ...field,
    name: names[index] ?? field.name,
  }));
  const unknown = fields.find(({ type }) => containsType(type, ({ kind }) => kind === 'void'));
  if (unknown) throw needsSchema(`No value tells the type of \`${unknown.name}\``);
  return { ...tableOfRows(rows, schema, settings), schema: structType(fields) };
}

function inferSchema(rows: readonly unknown[], names: readonly string[]): StructType {
  // A repeated name must not merge two columns.
  const nameAt = (index: number) =>
    names.indexOf(names[index]) === index ? names[index] : `_${index + 1}`;
  const entriesOf = (row: unknown): [string, unknown][] => {
    if (Array.isArray(row)) return Array.from(row, (value, index) => [nameAt(index), value]);
    if (isRecord(row)) return Object.entries(row);
    throw new Misfit(`a row must be an array or an object, not ${describeValue(row)}.`);
  };
  let schema: DataType = VOID;
  eachRow(rows, (row) => (schema = mergeTypes(schema, inferStruct(entriesOf(row), 'data'))));
  if (schema.kind !== 'struct') throw needsSchema('There are no rows to infer types from');
  return schema;
}

function eachRow<Result>(rows: readonly unknown[], convert: (row: unknown) => Result): Result[] {
  return rows.map((row, index) => {
    try {
      return convert(row);
    } catch (error) {
      throw Misfit.report(`Row ${index}`, error);
    }
  });
}

function needsSchema(reason: string): SparkError {
  const message = `${reason}. Pass a schema, such as 'id INT, name STRING'.`;
  return new SparkError('UNABLE_TO_INFER_SCHEMA', message);
}
