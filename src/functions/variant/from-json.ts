import { type Settings, setting } from '../../settings/settings.js';
import { BIGINT, BOOLEAN, DOUBLE, STRING } from '../../types/data-type.js';
import { rescale } from '../../types/decimal.js';
import type { VariantValue } from '../../types/value.js';
import { buildVariant } from '../../types/variant/build.js';
import { type Content, NULL_CONTENT, scalarContent } from '../../types/variant/layout.js';
import { type Json, NON_FINITE } from '../json/syntax.js';
import { decimalOrDouble } from '../records/merge-types.js';
import { parseBigint, parseWrittenDecimal } from '../records/scalars.js';

export function jsonToVariant(settings: Settings): (json: Json) => VariantValue {
  const lastKeyWins = setting(settings, 'spark.sql.variant.allowDuplicateKeys');
  const open = (json: Json): Content<Json> => {
    if (json.kind !== 'object' || !lastKeyWins) return contentOf(json);
    const members = new Map(json.keys.map((key, at) => [key, json.items[at]]));
    return { kind: 'object', keys: [...members.keys()], items: [...members.values()] };
  };
  return (json) => buildVariant(json, open);
}

function contentOf(json: Json): Content<Json> {
  const { text } = json;
  switch (json.kind) {
    case 'array':
    case 'object':
      return json;
    case 'null':
      return NULL_CONTENT;
    case 'boolean':
      return scalarContent(BOOLEAN, text === 'true');
    case 'string':
      return scalarContent(STRING, json.value);
    default: {
      const whole = json.kind === 'integer' ? parseBigint(text) : undefined;
      if (whole !== undefined) return scalarContent(BIGINT, whole);
      const exact = /[eE]/.test(text) ? undefined : decimalContent(text);
      return exact ?? scalarContent(DOUBLE, NON_FINITE.get(text) ?? Number(text));
    }
  }
}

/** Gives `undefined` unless the text is a number that a DECIMAL can hold. */
export function decimalContent(text: string): Content<never> | undefined {
  const written = parseWrittenDecimal(text);
  if (!written) return undefined;
  const scale = Math.max(written.scale, 0);
  const type = decimalOrDouble(Math.max(written.precision + scale - written.scale, scale), scale);
  if (type.kind !== 'decimal') return undefined;
  return scalarContent(type, rescale(written.unscaled, written.scale, scale));
}
