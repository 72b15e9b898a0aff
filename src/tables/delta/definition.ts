/** A table's definition as statements change it, and as its log stores it. */
import { SparkError } from '../../errors/spark-error.js';
import { parseDataType } from '../../parser/parse.js';
import { typeFromJson, typeToJson } from '../../parser/type-json.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import { type DomainMetadata, trustingLog } from './actions.js';
import { CHANGE_TYPE, COMMIT_COLUMNS } from './change-feed.js';
import { deltaColumnsOf, ID, mapFields, STORED_NAME } from './columns.js';
import { isProtocolProperty, protocolFor } from './features.js';
import type { LogState } from './log-state.js';
import { type Configuration, isEnabled } from './properties.js';
import type { Format } from './snapshot.js';

export interface Definition {
  /** With the lengths of CHAR and VARCHAR in its types, and all else in its fields' metadata. */
  readonly schema: StructType;
  readonly partitionedBy: readonly string[];
  readonly configuration: Configuration;
  readonly comment?: string;
  /** The path of each clustering column. */
  readonly clusteredBy?: readonly (readonly string[])[];
}

/** A definition, as the actions that set it. */
export interface StoredDefinition extends Format {
  readonly clustering?: DomainMetadata;
}

export const CLUSTERING_DOMAIN = 'delta.clustering';
export const MAPPING_MODE = 'delta.columnMapping.mode';
const LAST_ID = 'delta.columnMapping.maxColumnId';
const LENGTHS = '__CHAR_VARCHAR_TYPE_STRING';

export function storedDefinitionOf({ metadata, protocol, domains }: LogState): StoredDefinition {
  return { metadata, protocol, clustering: domains.get(CLUSTERING_DOMAIN) };
}

export function definitionOf({ metadata, protocol, clustering }: StoredDefinition): Definition {
  return trustingLog('its metadata', () => {
    const { stored } = deltaColumnsOf(metadata, protocol);
    const written = typeFromJson(JSON.parse(metadata.schemaString ?? '')) as StructType;
    const schema = mapFields(written, withDeclaredLengths);
    const { clusteringColumns } = JSON.parse(clustering?.configuration ?? '{}') as {
      clusteringColumns?: string[][];
    };
    return {
      schema,
      partitionedBy: metadata.partitionColumns.map(
        (name) => types.fieldNamed(schema.fields, name)?.name ?? name,
      ),
      configuration: metadata.configuration ?? new Map(),
      comment: metadata.description,
      clusteredBy: clusteringColumns?.map((path) => translatedPath(path, stored, schema)),
    };
  });
}

/** Checks a definition, and gives its new columns their ids. `present` is what it changes. */
export function storeDefinition(
  definition: Definition,
  present: Format | undefined,
  { isReplacement = false, mayBeEmpty = false } = {},
): StoredDefinition {
  const { clusteredBy } = definition;
  const { schema, configuration } = withMapping(definition, present, isReplacement);
  if (schema.fields.length === 0 && !mayBeEmpty) {
    throw new SparkError('DELTA_EMPTY_DATA', 'A Delta table needs at least one column.');
  }
  checkColumns({ ...definition, configuration });
  const needs = { schema, configuration, isClustered: clusteredBy !== undefined };
  const protocol = protocolFor(needs, present?.protocol);
  const metadata = {
    id: present?.metadata.id ?? crypto.randomUUID(),
    name: present?.metadata.name,
    description: definition.comment,
    format: { provider: 'parquet', options: new Map() },
    schemaString: JSON.stringify(typeToJson(types.structType(schema.fields.map(withNotedLengths)))),
    partitionColumns: definition.partitionedBy,
    configuration: new Map([...configuration].filter(([key]) => !isProtocolProperty(key))),
    createdTime: present?.metadata.createdTime ?? Date.now(),
  };
  const { stored } = deltaColumnsOf(metadata, protocol);
  const clusteringColumns = clusteredBy?.map((path) => translatedPath(path, schema, stored));
  const clustering = clusteringColumns && {
    domain: CLUSTERING_DOMAIN,
    configuration: JSON.stringify({ clusteringColumns, domainName: CLUSTERING_DOMAIN }),
    removed: false,
  };
  return { metadata, protocol, clustering };
}

export function mappingMode(configuration: Configuration | undefined): string {
  return configuration?.get(MAPPING_MODE)?.toLowerCase() ?? 'none';
}

/** Whether a column's name is one that only column mapping can store. */
export function needsMapping(schema: StructType): boolean {
  return types.containsType(
    schema,
    (type) => type.kind === 'struct' && type.fields.some(({ name }) => /[ ,;{}()\n\t=]/.test(name)),
  );
}

/** The same field's path in a schema that differs only in its names. */
export function translatedPath(path: readonly string[], from: DataType, to: DataType): string[] {
  if (path.length === 0) return [];
  const field = from.kind === 'struct' ? types.fieldNamed(from.fields, path[0]) : undefined;
  if (!field || from.kind !== 'struct' || to.kind !== 'struct') {
    const message = `The table has no column \`${path[0]}\`.`;
    throw new SparkError('DELTA_COLUMN_NOT_FOUND_IN_SCHEMA', message);
  }
  const other = to.fields[from.fields.indexOf(field)];
  return [other.name, ...translatedPath(path.slice(1), field.type, other.type)];
}

function withMapping(
  { schema, configuration }: Definition,
  present: Format | undefined,
  isReplacement: boolean,
): Pick<Definition, 'schema' | 'configuration'> {
  const [before, mode] = [present?.metadata.configuration, configuration].map(mappingMode);
  // Files that are there already hold the columns under their own names.
  const keepsNames = present !== undefined && !isReplacement && before !== mode;
  if (keepsNames && (before !== 'none' || mode !== 'name')) {
    const message = `Column mapping cannot change from '${before}' to '${mode}'.`;
    throw new SparkError('DELTA_UNSUPPORTED_COLUMN_MAPPING_MODE_CHANGE', message);
  }
  if (mode === 'none') return { schema, configuration };
  let lastId = Number(present?.metadata.configuration?.get(LAST_ID) ?? 0);
  mapFields(
    schema,
    (field) => ((lastId = Math.max(lastId, Number(field.metadata?.[ID] ?? 0))), field),
  );
  const mapped = mapFields(schema, (field) => {
    if (field.metadata?.[ID] !== undefined) return field;
    const name = keepsNames ? field.name : `col-${crypto.randomUUID()}`;
    return { ...field, metadata: { ...field.metadata, [ID]: ++lastId, [STORED_NAME]: name } };
  });
  return { schema: mapped, configuration: new Map(configuration).set(LAST_ID, String(lastId)) };
}

function checkColumns({ schema, partitionedBy, configuration }: Definition): void {
  types.containsType(schema, (type) => {
    const fields = type.kind === 'struct' ? type.fields : [];
    const repeated = fields.find((field) => types.fieldNamed(fields, field.name) !== field);
    if (!repeated) return false;
    const message = `There are two columns named \`${repeated.name}\`. Rename or remove one.`;
    throw new SparkError('DELTA_DUPLICATE_COLUMNS_FOUND', message);
  });
  if (mappingMode(configuration) === 'none' && needsMapping(schema)) {
    const message = `A column's name has a space or one of ,;{}()=. Rename it, or set ${MAPPING_MODE} to 'name'.`;
    throw new SparkError('DELTA_INVALID_CHARACTERS_IN_COLUMN_NAMES', message);
  }
  if (partitionedBy.length > 0 && partitionedBy.length === schema.fields.length) {
    const message = 'A table needs at least one column that it is not partitioned by.';
    throw new SparkError('ALL_PARTITION_COLUMNS_NOT_ALLOWED', message);
  }
  const taken = [CHANGE_TYPE, ...COMMIT_COLUMNS].find(({ name }) =>
    types.fieldNamed(schema.fields, name),
  );
  if (taken && isEnabled(configuration, 'delta.enableChangeDataFeed')) {
    const message = `The change feed has a column \`${taken.name}\` of its own. Rename the table's.`;
    throw new SparkError('RESERVED_CDC_COLUMNS_ON_WRITE', message);
  }
}

/** The log calls CHAR(n) and VARCHAR(n) STRING, and notes the declared type beside it. */
function withNotedLengths(field: Field): Field {
  const { type, metadata } = field;
  if (types.typeName(type) === types.typeName(type, false)) return field;
  const text = type.kind === 'string' ? types.typeName(type) : types.typeSql(type);
  return { ...field, type: types.withoutLengths(type), metadata: { ...metadata, [LENGTHS]: text } };
}

function withDeclaredLengths(field: Field): Field {
  const { [LENGTHS]: text, ...metadata } = field.metadata ?? {};
  if (typeof text !== 'string') return field;
  return {
    ...field,
    type: withLengthsOf(field.type, parseDataType(text, DEFAULT_SETTINGS)),
    metadata,
  };
}

function withLengthsOf(type: DataType, declared: DataType | undefined): DataType {
  if (declared?.kind !== type.kind) return type;
  const [first, second] = types.innerTypes(declared);
  if (type.kind === 'array') return { ...type, element: withLengthsOf(type.element, first) };
  if (type.kind === 'map') {
    return {
      ...type,
      key: withLengthsOf(type.key, first),
      value: withLengthsOf(type.value, second),
    };
  }
  if (type.kind !== 'struct' || declared.kind !== 'struct')
    return type.kind === 'string' ? declared : type;
  return types.structType(
    type.fields.map((field) => ({
      ...field,
      type: withLengthsOf(field.type, types.fieldNamed(declared.fields, field.name)?.type),
    })),
  );
}
