/** A table's columns as queries see them, and as its files store them under column mapping. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { Matching } from '../../formats/matching.js';
import { isWider } from '../../formats/widening.js';
import { typeFromJson } from '../../parser/type-json.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import { structType, typeSql } from '../../types/data-type.js';
import type { Protocol, TableMetadata } from './actions.js';

export interface Columns {
  readonly visible: StructType;
  /** The same fields, with the names that files, partition values and statistics use. */
  readonly stored: StructType;
  readonly matching: Matching;
}

export const STORED_NAME = 'delta.columnMapping.physicalName';
export const ID = 'delta.columnMapping.id';
const INTERNAL_KEY =
  /^delta\.(columnMapping\.|identity\.|(typeChanges|generationExpression|invariants)$)|^parquet\.field\./;

export function deltaColumnsOf(metadata: TableMetadata, protocol: Protocol): Columns {
  const { schemaString, format } = metadata;
  if (format.provider !== 'parquet') throw notImplemented(`Delta tables of ${format.provider}`);
  if (schemaString === undefined) {
    const message = 'The Delta table has no schema at this version: nothing was written to it yet.';
    throw new SparkError('DELTA_SCHEMA_NOT_SET', message);
  }
  const mode = mappingModeOf(metadata, protocol);
  const written = typeFromJson(JSON.parse(schemaString));
  if (written.kind !== 'struct') throw new Error('the schema is not a struct');
  const schema = mapFields(written, checkTypeChanges);
  return {
    visible: structType(mapFields(schema, withoutInternalMetadata).fields.map(withLength)),
    stored: mode === 'none' ? schema : mapFields(schema, withStoredName),
    matching: mode === 'id' ? 'id' : 'name',
  };
}

/** The property counts only where the protocol has column mapping. */
export function mappingModeOf(
  { configuration }: TableMetadata,
  { minReaderVersion, readerFeatures = [] }: Protocol,
): string {
  if (minReaderVersion !== 2 && !readerFeatures.includes('columnMapping')) return 'none';
  const mode = configuration?.get('delta.columnMapping.mode')?.toLowerCase() ?? 'none';
  if (!['none', 'name', 'id'].includes(mode)) throw notImplemented(`column mapping by ${mode}`);
  return mode;
}

/** Older files keep a column's older types, so a reader must know how to make each change. */
function checkTypeChanges(field: Field): Field {
  const changes = field.metadata?.['delta.typeChanges'] ?? [];
  for (const change of changes as readonly { fromType?: unknown; toType?: unknown }[]) {
    const [from, to] = [typeFromJson(change.fromType), typeFromJson(change.toType)];
    if (isWider(from, to) || (from.kind === 'string' && to.kind === 'string')) continue;
    throw notImplemented(`the change of \`${field.name}\` from ${typeSql(from)} to ${typeSql(to)}`);
  }
  return field;
}

/** The log calls CHAR(n) a STRING, and notes the length beside it. Short values get padded. */
function withLength(field: Field): Field {
  const length = /^char\((\d+)\)$/.exec(String(field.metadata?.__CHAR_VARCHAR_TYPE_STRING))?.[1];
  if (length === undefined || field.type.kind !== 'string') return field;
  return {
    ...field,
    type: { ...field.type, constraint: { kind: 'char', length: Number(length) } },
  };
}

function withStoredName(field: Field): Field {
  const { [STORED_NAME]: name, [ID]: id } = field.metadata ?? {};
  if (typeof name === 'string' && typeof id === 'number') {
    return { ...field, name, metadata: { 'parquet.field.id': id } };
  }
  throw new Error(`the column \`${field.name}\` has no physical name or no id`);
}

export function withoutInternalMetadata({ metadata = {}, ...field }: Field): Field {
  const kept = Object.entries(metadata).filter(([key]) => !INTERNAL_KEY.test(key));
  return kept.length === 0 ? field : { ...field, metadata: Object.fromEntries(kept) };
}

/** Changes the fields of a struct, and of every struct inside it. */
export function mapFields({ fields }: StructType, change: (field: Field) => Field): StructType {
  const inner = (type: DataType): DataType => {
    if (type.kind === 'array') return { ...type, element: inner(type.element) };
    if (type.kind === 'map') return { ...type, key: inner(type.key), value: inner(type.value) };
    return type.kind === 'struct' ? mapFields(type, change) : type;
  };
  return structType(fields.map((field) => change({ ...field, type: inner(field.type) })));
}
