/** The arguments that `from_json`, `to_csv`, `schema_of_xml` and their kin have in common. */
import { SparkError } from '../../errors/spark-error.js';
import { parseDataType, parseSchema } from '../../parser/parse.js';
import { typeFromJson } from '../../parser/type-json.js';
import type { Settings } from '../../settings/settings.js';
import { callText } from '../../syntax/name-text.js';
import {
  containsType,
  type DataType,
  STRING,
  typeSql,
  withNullableParts,
} from '../../types/data-type.js';
import type { MapValue } from '../../types/value.js';
import type { CallSite, Parameter } from '../declaration.js';
import { OptionReader, type RecordContext } from './options.js';

export const TEXT: Parameter = { name: 'text', type: STRING, strict: true };
export const SCHEMA: Parameter = { name: 'schema', type: 'any' };
export const OPTIONS: Parameter = { name: 'options', type: 'any', optional: true };

/** Spark names the column after the first argument alone. */
export function displayFirst([first]: readonly string[], { name }: CallSite): string {
  return callText(name, [first]);
}

/** Options are a call of `map` with constant strings. Their names are not case-sensitive. */
export function recordContextOf(call: CallSite, index: number): RecordContext {
  const { name, settings } = call;
  const operand = call.arguments.at(index);
  if (!operand) return { options: new OptionReader({}), settings };
  const { type } = operand;
  const isWritten =
    operand.kind === 'literal' || (operand.kind === 'call' && operand.name === 'map');
  const map = isWritten ? (call.constant(index) as MapValue | null | undefined) : null;
  if (type.kind !== 'map' || !map) {
    const message = `The options of \`${name}\` must be constants in a call of map().`;
    throw new SparkError('INVALID_OPTIONS.NON_MAP_FUNCTION', message);
  }
  if (type.key.kind !== 'string' || type.value.kind !== 'string' || map.values.includes(null)) {
    const message = `The names and values of the options of \`${name}\` must be strings.`;
    throw new SparkError('INVALID_OPTIONS.NON_STRING_TYPE', message);
  }
  const entries = map.keys.map(
    (key, at) => [(key as string).toLowerCase(), map.values[at] as string] as const,
  );
  return { options: new OptionReader(Object.fromEntries(entries)), settings };
}

/** A constant that spells a type: as SQL does, as a list of columns, or in Spark's JSON. */
export function schemaArgument(call: CallSite, index: number): DataType {
  const text = call.types[index].kind === 'string' ? call.constant(index) : undefined;
  if (typeof text !== 'string') {
    const message = `The schema of \`${call.name}\` must be a constant string.`;
    throw new SparkError('INVALID_SCHEMA.NON_STRING_LITERAL', message);
  }
  const type = parseType(text, call.settings);
  if (containsType(type, (inner) => inner.kind === 'string' && inner.constraint !== undefined)) {
    const message = `\`${call.name}\` cannot give ${typeSql(type)}. Write STRING for CHAR and VARCHAR.`;
    throw new SparkError('UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING', message);
  }
  return withNullableParts(type);
}

function parseType(text: string, settings: Settings): DataType {
  try {
    return /^\s*[{"]/.test(text) ? typeFromJson(JSON.parse(text)) : parseDataType(text, settings);
  } catch (error) {
    if (!(error instanceof SparkError || error instanceof SyntaxError)) throw error;
    try {
      return parseSchema(text, settings);
    } catch (second) {
      // Spark reports what is wrong with the text as a single type.
      throw error instanceof SparkError ? error : second;
    }
  }
}
