/** The types that a client sends, as messages or as text. */
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import { parseDataType, parseSchema } from '../../../parser/parse.js';
import { typeFromJson } from '../../../parser/type-json.js';
import type { Settings } from '../../../settings/settings.js';
import { type DataType, type StructType, structType } from '../../../types/data-type.js';
import type { DataType as TypeMessage } from '../../protocol/generated/spark/connect/types_pb.js';
import { typeOf } from '../../protocol/types.js';
import { invalidPlan, required } from '../failures.js';

export function typeIn(given: TypeMessage | undefined, settings: Settings): DataType {
  const message = required(given, 'a type');
  if (message.kind.case === 'unparsed') {
    return typeInText(message.kind.value.dataTypeString, settings);
  }
  refuseUnbuilt(message);
  return typeOf(message);
}

export function schemaIn(message: TypeMessage | undefined, settings: Settings): StructType {
  const type = typeIn(message, settings);
  if (type.kind === 'struct') return type;
  throw invalidPlan('A schema must be a struct.');
}

/** JSON, a list of columns, or one type. */
export function typeInText(text: string, settings: Settings): DataType {
  if (/^\s*[{"]/.test(text)) return typeFromJson(jsonIn(text));
  try {
    return parseSchema(text, settings);
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    try {
      return parseDataType(text, settings);
    } catch {
      throw error;
    }
  }
}

/** One type stands for a column of it. */
export function schemaInText(text: string, settings: Settings): StructType {
  const type = typeInText(text, settings);
  return type.kind === 'struct' ? type : structType([{ name: 'value', type, nullable: true }]);
}

export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalidPlan(`The request holds JSON that cannot be read: ${String(error)}.`);
  }
}

/** Reading one as the type beneath it would change answers. */
function refuseUnbuilt(message: TypeMessage | undefined): void {
  const { case: kind, value } = message?.kind ?? { case: undefined };
  if (kind === 'udt') throw notImplemented('user-defined types');
  if (kind === 'array') refuseUnbuilt(value.elementType);
  if (kind === 'map') [value.keyType, value.valueType].forEach(refuseUnbuilt);
  if (kind === 'struct') value.fields.forEach(({ dataType }) => refuseUnbuilt(dataType));
}
