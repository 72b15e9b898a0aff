/** The schema that Spark notes in the footer, as JSON. It tells what Parquet's own types cannot. */
import { parseDataType } from '../../parser/parse.js';
import type { Settings } from '../../settings/settings.js';
import type { DataType, Metadata, TypeKind } from '../../types/data-type.js';

export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';
export const SPARK_VERSION_KEY = 'org.apache.spark.version';

const STORED_AS: Partial<Record<TypeKind, TypeKind>> = {
  yearMonthInterval: 'int',
  dayTimeInterval: 'bigint',
  time: 'time',
  void: 'boolean',
};

type InnerKey = 'elementType' | 'keyType' | 'valueType';

export type RecordedType =
  | undefined
  | string
  | ({ readonly fields?: readonly RecordedField[] } & {
      readonly [Key in InnerKey]?: RecordedType;
    });

interface RecordedField {
  readonly name?: string;
  readonly type?: RecordedType;
  readonly metadata?: Metadata;
}

/** Like Spark, this falls back on Parquet's own schema where the note cannot be read. */
export function parseRecordedSchema(text: string | undefined): RecordedType {
  try {
    return (JSON.parse(text ?? 'null') as RecordedType | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function innerRecord(recorded: RecordedType, key: InnerKey): RecordedType {
  return typeof recorded === 'object' ? recorded[key] : undefined;
}

/** The type of a struct's field, and its metadata if it has any. */
export function recordedField(struct: RecordedType, name: string): Omit<RecordedField, 'name'> {
  const fields = typeof struct === 'object' ? struct.fields : undefined;
  const { type, metadata = {} } = fields?.find((field) => field.name === name) ?? {};
  return Object.keys(metadata).length > 0 ? { type, metadata } : { type };
}

/**
 * Parquet holds intervals as bare integers, and has no place for the precision of a TIME. Another
 * program may have kept the note and changed the column, so the two must agree.
 */
export function refinedLeaf(
  stored: DataType,
  recorded: RecordedType,
  settings: Settings,
): DataType {
  if (typeof recorded !== 'string' || !/^(interval |time\(|void$)/.test(recorded)) return stored;
  const type = parseDataType(recorded, settings);
  return STORED_AS[type.kind] === stored.kind ? type : stored;
}
