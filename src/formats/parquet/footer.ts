import { parquetMetadata, parquetSchema } from 'hyparquet';
import type { ColumnMetaData, FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { DataFile } from '../../syntax/snapshot.js';
import type { Settings } from '../../settings/settings.js';
import { type Field, structType, type StructType } from '../../types/data-type.js';
import { concatenateBytes } from '../../types/bytes.js';
import { compareBytes } from '../../types/compare.js';
import { reading } from '../read-failure.js';
import type { Files } from '../../storage/files.js';
import { fieldIdOf, findStored, type Matching } from '../matching.js';
import { type Leaf, type Shape, columnShape } from './shape.js';
import {
  parseRecordedSchema,
  recordedField,
  type RecordedType,
  SPARK_SCHEMA_KEY,
} from './spark-schema.js';
import { decodeFooter, footerLength, MAGIC, type ThriftStruct } from './thrift.js';
import { withRecordedCollations } from '../../types/collation/metadata.js';

export interface Footer {
  readonly metadata: FileMetaData;
  /** The top-level columns. */
  readonly columns: readonly SchemaTree[];
  readonly properties: ReadonlyMap<string, string | undefined>;
  readonly recorded: RecordedType;
  /** The elements of the primitive columns, in the order of each row group's chunks. */
  readonly leaves: readonly SchemaElement[];
  /** Whether `column_orders` says that a leaf's bounds are in the order of its type. */
  hasTypeOrder(leaf: SchemaElement): boolean;
}

/** Keyed by the listing's own object, so a footer lasts as long as the table that saw it. */
const footers = new WeakMap<DataFile, Footer>();

const FIRST_FETCH_BYTES = 64 * 1024;

/** Statistics stay in the file's own units. */
export const RAW_STATISTICS = {
  stringFromBytes: (bytes: Uint8Array) => bytes,
  dateFromDays: (days: number) => days,
  timestampFromMilliseconds: (count: bigint) => count,
  timestampFromMicroseconds: (count: bigint) => count,
  timestampFromNanoseconds: (count: bigint) => count,
};

export async function footerOf(file: DataFile, files: Files): Promise<Footer> {
  const footer = footers.get(file) ?? (await readFooter(file, files));
  footers.set(file, footer);
  return footer;
}

export function schemaOfFooter({ columns, recorded }: Footer, settings: Settings): StructType {
  return structType(
    columns.map((column) => {
      const { name } = column.element;
      const record = recordedField(recorded, name);
      const { type } = columnShape(column, record.type, settings);
      return withRecordedCollations({ ...record, name, type, nullable: true });
    }),
  );
}

export function findStoredColumn(
  { metadata, columns, recorded }: Footer,
  field: Field,
  matching: Matching,
  settings: Settings,
): Shape | undefined {
  const elements = columns.map(({ element }) => element);
  const needsIds = matching === 'id' && fieldIdOf(field) !== undefined;
  if (needsIds && metadata.schema.every(({ field_id: id }) => id === undefined)) {
    throw new Error(`it has no field ids, and \`${field.name}\` is to be found by one`);
  }
  const at = findStored(elements, field, matching, settings);
  if (at < 0) return undefined;
  return columnShape(columns[at], recordedField(recorded, elements[at].name).type, settings);
}

export function chunkOf(
  { metadata, leaves }: Footer,
  rowGroup: number,
  leaf: Leaf,
): ColumnMetaData {
  const chunk = metadata.row_groups[rowGroup].columns.at(leaves.indexOf(leaf.element));
  if (chunk?.crypto_metadata) throw notImplemented('encrypted Parquet columns');
  if (!chunk?.meta_data) throw new Error(`a row group lacks \`${leaf.path.join('.')}\``);
  return chunk.meta_data;
}

/** From the start of the footer to the end of the file. */
async function readFooterBytes(file: DataFile, files: Files): Promise<Uint8Array> {
  const { path, size } = file;
  const read = (start: number, end: number) =>
    reading(path, () => files.readRange(file, start, end));
  const tail = await read(Math.max(0, size - FIRST_FETCH_BYTES), size);
  const length = footerLength(tail);
  if (compareBytes(tail.subarray(-MAGIC.length), MAGIC) !== 0 || length > size) {
    throw new Error('it does not end as a Parquet file does');
  }
  if (length <= tail.length) return new Uint8Array(tail.subarray(-length));
  return concatenateBytes([await read(size - length, size - tail.length), tail]);
}

async function readFooter(file: DataFile, files: Files): Promise<Footer> {
  const { path, size } = file;
  try {
    const bytes = await readFooterBytes(file, files);
    const metadata = parquetMetadata(bytes, { parsers: RAW_STATISTICS, geoparquet: false });
    const leaves = metadata.schema.filter(({ type }) => type !== undefined);
    let orders: readonly (ThriftStruct | undefined)[] | undefined;
    const properties = new Map(metadata.key_value_metadata?.map(({ key, value }) => [key, value]));
    return {
      metadata,
      columns: parquetSchema(metadata).children,
      properties,
      recorded: parseRecordedSchema(properties.get(SPARK_SCHEMA_KEY)),
      leaves,
      hasTypeOrder(leaf) {
        // The footer parser leaves this field out, so a filter costs a second look.
        orders ??= (decodeFooter(bytes).field_7 ?? []) as ThriftStruct[];
        return orders[leaves.indexOf(leaf)]?.field_1 !== undefined;
      },
    };
  } catch (cause) {
    if (cause instanceof SparkError) throw cause;
    const reason = size === 0 ? 'is empty' : 'is not Parquet, or is cut short or encrypted';
    const message = `Cannot read ${path}: it ${reason}.`;
    throw new SparkError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', message, { cause });
  }
}
