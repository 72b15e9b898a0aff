import { formatDouble } from '../../types/float-text.js';
import { escapeCodeUnit, quoteJson } from '../../types/json-string.js';
import { type Json, NON_FINITE } from './syntax.js';

/** A value as Spark writes it out again, which escapes the characters beyond U+FFFF. */
export function rewriteJson(json: Json): string {
  if (json.kind === 'integer') return compactJson(json);
  return compactJson(json).replace(/[\ud800-\udfff]/g, escapeCodeUnit);
}

/** With no spaces, and numbers in their usual spelling. */
export function compactJson(json: Json): string {
  switch (json.kind) {
    case 'string':
      return quoteJson(json.value);
    case 'integer':
      // Options can allow leading zeros, and `-0` is written `0`.
      return json.text >= '1' ? json.text : String(BigInt(json.text));
    case 'fraction':
    case 'nonFinite': {
      const value = NON_FINITE.get(json.text) ?? Number(json.text);
      return Number.isFinite(value) ? formatDouble(value) : `"${value}"`;
    }
    case 'array':
      return `[${json.items.map(compactJson).join(',')}]`;
    case 'object': {
      const members = json.items.map(
        (item, at) => `${quoteJson(json.keys[at])}:${compactJson(item)}`,
      );
      return `{${members.join(',')}}`;
    }
    default:
      return json.text;
  }
}
