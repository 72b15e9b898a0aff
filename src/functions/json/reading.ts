/** Parsed JSON as values of a given type. */
import { type DataType, type Field, INT, isIntegral } from '../../types/data-type.js';
import { fitsInt64, multiplyExact, toExact, wrapInt64 } from '../../types/exact.js';
import { parseSingle } from '../../types/float-text.js';
import type { MapValue, Value } from '../../types/value.js';
import { fallsBackToCast } from '../records/datetimes.js';
import { describeMismatch, type Findings } from '../records/malformed.js';
import type { RecordContext } from '../records/options.js';
import { orUndefined, textParser } from '../records/scalars.js';
import { jsonToVariant } from '../variant/from-json.js';
import { rewriteJson } from './rewrite.js';
import { type Json, NON_FINITE } from './syntax.js';

export interface JsonContext extends RecordContext {
  /**
   * Whether a number, an array or an object that is read as a STRING stays as it was written.
   * Spark keeps the spelling only in files that have no declared encoding.
   */
  readonly keepsSpelling: boolean;
}

/** Gives `undefined` for JSON that is not a value of the type. */
type Converter = (json: Json, findings: Findings) => Value | undefined;

/** Reads an object's fields by exact name. A field that is absent or does not fit is NULL. */
export function objectConverter(
  fields: readonly Field[],
  context: JsonContext,
): (json: Json, findings: Findings) => Value[] | undefined {
  const positions = new Map(fields.map(({ name }, at) => [name, at]));
  const converters = fields.map(({ type }) => converterFor(type, context));
  return (json, findings) => {
    if (json.kind !== 'object') return undefined;
    const row = new Array<Value>(fields.length).fill(null);
    json.items.forEach((item, index) => {
      const at = positions.get(json.keys[index]);
      if (at === undefined) return;
      const value = converters[at](item, findings);
      if (value === undefined) findings.problem ??= describeMismatch(item.text, fields[at]);
      else row[at] = value;
    });
    return row;
  };
}

export function converterFor(type: DataType, context: JsonContext): Converter {
  if (type.kind === 'variant') return orUndefined(jsonToVariant(context.settings));
  const convert = presentConverter(type, context);
  return (json, findings) => (json.kind === 'null' ? null : convert(json, findings));
}

function presentConverter(type: DataType, context: JsonContext): Converter {
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'boolean':
      return ({ kind, text }) => (kind === 'boolean' ? text === 'true' : undefined);
    case 'string': {
      const { keepsSpelling } = context;
      return (json) =>
        json.kind === 'string' ? json.value : keepsSpelling ? json.text : rewriteJson(json);
    }
    case 'tinyint':
      // Spark takes 128 to 255 for the bits of a signed byte.
      return ({ kind, text }) =>
        kind === 'integer' && +text >= -128 && +text <= 255 ? (+text << 24) >> 24 : undefined;
    case 'binary':
      return (json) => (json.kind === 'string' ? decodeBase64(json.value) : undefined);
    case 'double':
      return floatingConverter(Number, context);
    case 'float':
      return floatingConverter(parseSingle, context);
    case 'date': {
      // Early versions of Spark wrote a date as its count of days, in quotes.
      const [parse, parseDays] = [type, INT].map((kind) => textParser(kind, context));
      const takesDays = fallsBackToCast('date', context);
      return (json) =>
        json.kind === 'string'
          ? (parse(json.value) ?? (takesDays ? parseDays(json.value) : undefined))
          : undefined;
    }
    case 'struct':
      return objectConverter(type.fields, context);
    case 'array': {
      const convert = converterFor(type.element, context);
      return (json, findings) =>
        json.kind === 'array'
          ? allOf(json.items.map((item) => convert(item, findings)))
          : undefined;
    }
    case 'map':
      return mapConverter(type.key, converterFor(type.value, context), context);
    default:
      return parsedConverter(type, context);
  }
}

/** Integers must be JSON numbers, decimals may be numbers or strings, and the rest are strings. */
function parsedConverter(type: DataType, context: JsonContext): Converter {
  const parse = textParser(type, context);
  if (isIntegral(type)) return ({ kind, text }) => (kind === 'integer' ? parse(text) : undefined);
  return (json) => {
    if (json.kind === 'string') return parse(json.value);
    if (type.kind === 'decimal') return parse(json.text);
    if (type.kind !== 'timestamp' || json.kind !== 'integer') return undefined;
    // A whole number counts seconds since 1970.
    const seconds = toExact(BigInt(json.text));
    return fitsInt64(seconds) ? wrapInt64(multiplyExact(seconds, 1_000_000)) : undefined;
  };
}

function mapConverter(keyType: DataType, convert: Converter, context: JsonContext): Converter {
  const parseKey = keyType.kind === 'string' ? (key: string) => key : textParser(keyType, context);
  return (json, findings): MapValue | undefined => {
    if (json.kind !== 'object') return undefined;
    // Spark keeps both entries of a key that is repeated.
    const keys = allOf(json.keys.map((key) => parseKey(key)));
    const values = allOf(json.items.map((item) => convert(item, findings)));
    return keys && values && { keys, values };
  };
}

function allOf(values: (Value | undefined)[]): Value[] | undefined {
  return values.every((value) => value !== undefined) ? values : undefined;
}

function floatingConverter(
  parse: (text: string) => number | undefined,
  { options }: JsonContext,
): Converter {
  const takesWords = options.flag('allowNonNumericNumbers') ?? true;
  return (json) => {
    if (json.kind === 'fraction') return parse(json.text);
    // An integer has no negative zero.
    if (json.kind === 'integer') return parse(json.text) || 0;
    if (!takesWords) return undefined;
    return NON_FINITE.get(json.kind === 'string' ? json.value : json.text);
  };
}

function decodeBase64(text: string): Uint8Array | undefined {
  // `atob` would also take text that lacks its padding.
  if (text.replace(/\s/g, '').length % 4 !== 0) return undefined;
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}
