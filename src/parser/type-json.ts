/** Spark's JSON form of a type, which schemas are saved in and which `from_json` accepts. */
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { DEFAULT_SETTINGS } from '../settings/default-settings.js';
import { arrayType, type DataType, type Field, mapType, structType } from '../types/data-type.js';
import { schemaTypeName } from '../types/tree-string.js';
import { parseDataType } from './parse.js';
import { collationsFromMetadata, collationsToMetadata } from '../types/collation/metadata.js';

type TypeJson = string | Record<string, unknown>;

export function typeToJson(type: DataType): TypeJson {
  switch (type.kind) {
    case 'array':
      return {
        type: 'array',
        elementType: typeToJson(type.element),
        containsNull: type.containsNull,
      };
    case 'map':
      return {
        type: 'map',
        keyType: typeToJson(type.key),
        valueType: typeToJson(type.value),
        valueContainsNull: type.valueContainsNull,
      };
    case 'struct':
      return { type: 'struct', fields: type.fields.map(fieldToJson) };
    default:
      return schemaTypeName(type);
  }
}

export function fieldToJson(field: Field): Record<string, unknown> {
  const { name, type, nullable, metadata = {} } = collationsToMetadata(field);
  return { name, type: typeToJson(type), nullable, metadata };
}

/** `json` is what `JSON.parse` gave. */
export function typeFromJson(json: unknown): DataType {
  if (typeof json === 'string') return parseDataType(json, DEFAULT_SETTINGS);
  if (!isObject(json)) throw notAType(json);
  if (json.type === 'array') {
    return arrayType(typeFromJson(json.elementType), flagOf(json, 'containsNull'));
  }
  if (json.type === 'map') {
    const [key, value] = [json.keyType, json.valueType].map(typeFromJson);
    return mapType(key, value, flagOf(json, 'valueContainsNull'));
  }
  if (json.type === 'struct' && Array.isArray(json.fields)) {
    return structType(json.fields.map(fieldFromJson));
  }
  throw json.type === 'udt' ? notImplemented('user-defined types') : notAType(json);
}

export function fieldFromJson(json: unknown): Field {
  if (!isObject(json) || typeof json.name !== 'string') throw notAType(json);
  const { name, metadata } = json;
  const field = { name, type: typeFromJson(json.type), nullable: flagOf(json, 'nullable') };
  if (!isObject(metadata) || Object.keys(metadata).length === 0) return field;
  return collationsFromMetadata({ ...field, metadata });
}

function flagOf(json: Readonly<Record<string, unknown>>, key: string): boolean {
  const flag = json[key] ?? true;
  if (typeof flag !== 'boolean') throw notAType(json);
  return flag;
}

function isObject(json: unknown): json is Readonly<Record<string, unknown>> {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

function notAType(json: unknown): SparkError {
  const message = `${JSON.stringify(json)} is not the JSON form of a type or of a field.`;
  return new SparkError('INVALID_JSON_DATA_TYPE', message);
}
