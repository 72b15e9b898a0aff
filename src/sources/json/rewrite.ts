import { formatDouble } from '../../types/float-text.js';
import { type Json, NON_FINITE } from './syntax.js';

/** A value as Spark writes it out again: no spaces, and numbers in their usual spelling. */
export function rewriteJson(json: Json): string {
  switch (json.kind) {
    case 'string':
      return quoted(json.value);
    case 'integer':
      return String(BigInt(json.text));
    case 'fraction':
    case 'nonFinite': {
      const value = NON_FINITE.get(json.text) ?? Number(json.text);
      return Number.isFinite(value) ? formatDouble(value) : `"${value}"`;
    }
    case 'array':
      return `[${json.items.map(rewriteJson).join(',')}]`;
    case 'object': {
      const members = json.items.map((item, at) => `${quoted(json.keys[at])}:${rewriteJson(item)}`);
      return `{${members.join(',')}}`;
    }
    default:
      return json.text;
  }
}

function quoted(text: string): string {
  return JSON.stringify(text).replace(/\\(?:u(\w{4})|.)/g, (escape, digits?: string) =>
    digits === undefined ? escape : `\\u${digits.toUpperCase()}`,
  );
}
