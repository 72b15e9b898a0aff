/** Page headers and the footer, with the field numbers of Parquet's Thrift definition. */
import type { CompressionCodec, Encoding, LogicalType, SchemaElement } from 'hyparquet';
import * as codes from 'hyparquet/src/constants.js';
import { internalError } from '../../../errors/spark-error.js';
import type { Leaf } from '../shape.js';
import { encodeThrift, type ThriftStruct } from './thrift.js';

interface PageSummary {
  readonly isDictionary: boolean;
  readonly encoding: Encoding;
  readonly count: number;
  readonly size: number;
  readonly rawSize: number;
}

export interface ChunkSummary {
  readonly leaf: Leaf;
  readonly codec: CompressionCodec;
  readonly encodings: readonly Encoding[];
  readonly offset: number;
  /** The size of the dictionary's page, which comes first, or zero. */
  readonly dictionarySize: number;
  readonly size: number;
  readonly rawSize: number;
  readonly slotCount: number;
  readonly nullCount: number;
  /** The least and the greatest value, or neither. */
  readonly bounds: readonly Uint8Array[];
}

export interface RowGroupSummary {
  readonly rowCount: number;
  readonly chunks: readonly ChunkSummary[];
}

/** Readers trust the statistics of strings only from a writer that names itself in this form. */
const CREATED_BY = 'kindling version 1';

export function pageHeader(page: PageSummary): Uint8Array {
  const { isDictionary, count } = page;
  const [encoding, levels] = [page.encoding, 'RLE' as const].map(encodingCode);
  return encodeThrift({
    1: codes.PageTypes.indexOf(isDictionary ? 'DICTIONARY_PAGE' : 'DATA_PAGE'),
    2: page.rawSize,
    3: page.size,
    5: isDictionary ? undefined : { 1: count, 2: encoding, 3: levels, 4: levels },
    7: isDictionary ? { 1: count, 2: encoding } : undefined,
  });
}

export function fileMetadata(
  schema: readonly SchemaElement[],
  rowGroups: readonly RowGroupSummary[],
  properties: Readonly<Record<string, string>>,
): Uint8Array {
  const orderOfItsType = { 1: {} };
  return encodeThrift({
    1: 1,
    2: schema.map(schemaElement),
    3: total(rowGroups, 'rowCount'),
    4: rowGroups.map(rowGroup),
    5: Object.entries(properties).map(([key, value]) => ({ 1: key, 2: value })),
    6: CREATED_BY,
    7: schema.filter(({ type }) => type !== undefined).map(() => orderOfItsType),
  });
}

function rowGroup({ chunks, rowCount }: RowGroupSummary): ThriftStruct {
  return {
    1: chunks.map((chunk) => ({ 2: 0n, 3: columnMetadata(chunk) })),
    2: total(chunks, 'rawSize'),
    3: BigInt(rowCount),
    5: BigInt(chunks[0].offset),
    6: total(chunks, 'size'),
  };
}

function columnMetadata(chunk: ChunkSummary): ThriftStruct {
  const { leaf, offset, dictionarySize, bounds } = chunk;
  return {
    1: codeOf(codes.ParquetTypes, leaf.element.type),
    2: chunk.encodings.map(encodingCode),
    3: [...leaf.path],
    4: codeOf(codes.CompressionCodecs, chunk.codec),
    5: BigInt(chunk.slotCount),
    6: BigInt(chunk.rawSize),
    7: BigInt(chunk.size),
    9: BigInt(offset + dictionarySize),
    11: dictionarySize > 0 ? BigInt(offset) : undefined,
    12: { 3: BigInt(chunk.nullCount), 5: bounds.at(1), 6: bounds.at(0) },
  };
}

function schemaElement(element: SchemaElement): ThriftStruct {
  return {
    1: codeOf(codes.ParquetTypes, element.type),
    2: element.type_length,
    3: codeOf(codes.FieldRepetitionTypes, element.repetition_type),
    4: element.name,
    5: element.num_children,
    6: codeOf(codes.ConvertedTypes, element.converted_type),
    7: element.scale,
    8: element.precision,
    9: element.field_id,
    10: element.logical_type && logicalType(element.logical_type),
  };
}

function logicalType(annotation: LogicalType): ThriftStruct {
  switch (annotation.type) {
    case 'STRING':
      return { 1: {} };
    case 'MAP':
      return { 2: {} };
    case 'LIST':
      return { 3: {} };
    case 'DECIMAL':
      return { 5: { 1: annotation.scale, 2: annotation.precision } };
    case 'DATE':
      return { 6: {} };
    case 'TIME':
    case 'TIMESTAMP': {
      const unit = { [annotation.unit === 'MILLIS' ? 1 : 2]: {} };
      return { [annotation.type === 'TIME' ? 7 : 8]: { 1: annotation.isAdjustedToUTC, 2: unit } };
    }
    case 'INTEGER':
      return { 10: { 1: Int8Array.of(annotation.bitWidth), 2: annotation.isSigned } };
    case 'NULL':
      return { 11: {} };
    case 'VARIANT':
      return { 16: { 1: Int8Array.of(annotation.specification_version ?? 1) } };
    default:
      throw internalError(`No column is written as ${annotation.type}.`);
  }
}

function encodingCode(encoding: Encoding): number {
  return codes.Encodings.indexOf(encoding);
}

function codeOf<Name>(names: readonly Name[], name: Name | undefined): number | undefined {
  return name === undefined ? undefined : names.indexOf(name);
}

function total<Key extends string>(items: readonly Record<Key, number>[], key: Key): bigint {
  return BigInt(items.reduce((sum, item) => sum + item[key], 0));
}
