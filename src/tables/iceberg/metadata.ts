/** A table's metadata file, with the names of Iceberg's specification. */
import { notImplemented } from '../../errors/spark-error.js';

export type IcebergType =
  | string
  | IcebergStruct
  | { readonly type: 'list'; readonly element: IcebergType; readonly 'element-required': boolean }
  | {
      readonly type: 'map';
      readonly key: IcebergType;
      readonly value: IcebergType;
      readonly 'value-required': boolean;
    };

export interface IcebergStruct {
  readonly type: 'struct';
  readonly fields: readonly IcebergField[];
  readonly 'schema-id'?: number;
}

export interface IcebergField {
  readonly id: number;
  readonly name: string;
  readonly type: IcebergType;
  readonly required: boolean;
  readonly doc?: string;
  readonly 'initial-default'?: unknown;
}

export interface PartitionField {
  readonly 'source-id': number;
  readonly 'field-id'?: number;
  readonly transform: string;
}

export interface PartitionSpec {
  readonly 'spec-id': number;
  readonly fields: readonly PartitionField[];
}

export interface IcebergSnapshot {
  readonly 'snapshot-id': string;
  readonly 'schema-id'?: number;
  readonly 'manifest-list'?: string;
  /** Version 1 may name its manifests here, and have no list. */
  readonly manifests?: readonly string[];
  readonly summary?: Readonly<Partial<Record<string, string>>>;
}

export interface Reference {
  readonly 'snapshot-id': string;
  readonly type: 'branch' | 'tag';
}

export interface TableMetadata {
  readonly location: string;
  readonly schemas: readonly IcebergStruct[];
  readonly currentSchema: IcebergStruct;
  readonly specs: readonly PartitionSpec[];
  readonly properties: Readonly<Partial<Record<string, string>>>;
  readonly snapshots: readonly IcebergSnapshot[];
  readonly references: ReadonlyMap<string, Reference>;
  /** When each snapshot became the current one, from the oldest. */
  readonly log: readonly { readonly 'snapshot-id': string; readonly 'timestamp-ms': number }[];
}

/** Version 1 has one schema and one spec, and perhaps the lists of version 2 beside them. */
interface MetadataJson extends Partial<Pick<TableMetadata, 'location' | 'properties'>> {
  readonly 'format-version'?: number;
  readonly schema?: IcebergStruct;
  readonly schemas?: readonly IcebergStruct[];
  readonly 'current-schema-id'?: number;
  readonly 'partition-spec'?: readonly PartitionField[];
  readonly 'partition-specs'?: readonly PartitionSpec[];
  readonly 'current-snapshot-id'?: string | null;
  readonly snapshots?: readonly IcebergSnapshot[];
  readonly 'snapshot-log'?: TableMetadata['log'];
  readonly refs?: Readonly<Record<string, Reference>>;
}

/** A string, and the number after it if it is the key of a snapshot's id. */
const STRING_OR_ID = /("(?:current-)?snapshot-id"\s*:\s*)(-?\d+)|"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** The ids of snapshots have 63 bits, which a number would round, so they are read as text. */
export function parseWithIds(text: string): unknown {
  const quoted = (whole: string, key?: string, id?: string) => (key ? `${key}"${id}"` : whole);
  return JSON.parse(text.replace(STRING_OR_ID, quoted));
}

export function metadataOf(parsed: unknown): TableMetadata {
  const json = (parsed ?? {}) as MetadataJson;
  const { 'format-version': version, location, schema, 'current-schema-id': schemaId } = json;
  if (typeof version === 'number' && version > 2) {
    throw notImplemented(`version ${version} of the Iceberg format`);
  }
  const schemas = json.schemas ?? (schema ? [schema] : []);
  const currentSchema = schemas.find((each) => each['schema-id'] === schemaId) ?? schema;
  if (version === undefined || location === undefined || !currentSchema) {
    throw new Error('it is not the metadata of an Iceberg table');
  }
  const references = new Map(Object.entries(json.refs ?? {}));
  const current = json['current-snapshot-id'] ?? '-1';
  if (current !== '-1') references.set('main', { 'snapshot-id': current, type: 'branch' });
  return {
    location: location.replace(/\/+$/, ''),
    schemas,
    currentSchema,
    specs: json['partition-specs'] ?? [{ 'spec-id': 0, fields: json['partition-spec'] ?? [] }],
    properties: json.properties ?? {},
    snapshots: json.snapshots ?? [],
    references,
    log: json['snapshot-log'] ?? [],
  };
}
