/**
 * The fast way to a field of ordinary JSON. V8 compiles a regular expression to machine code, which
 * checks a text several times faster than a cursor can. What it does not match is left to a cursor.
 */
import { escapeCodeUnit } from '../../types/json-string.js';
import type { PathStep } from './path.js';

/** Gives the text of the match, or `undefined` where it cannot tell. */
export type PlainSelector = (text: string) => string | undefined;

/** Each level doubles the size of the pattern. */
const NESTING_BESIDE_PATH = 2;
const MOST_STEPS = 5;
/** Keeps the pattern's backtracking stack small. */
const LONGEST_TEXT = 16_384;

const SPACE = String.raw`[ \t\r\n]*`;
const CHARACTERS = String.raw`[^"\\]*`;
const STRING = String.raw`"${CHARACTERS}(?:\\["\\/bfnrt]${CHARACTERS})*"`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
const SCALAR = `${STRING}|${NUMBER}|true|false|null`;
const KEY = `"${CHARACTERS}"${SPACE}:${SPACE}`;
/** The values that are given as they are spelled. */
const VERBATIM = String.raw`(?:"(${CHARACTERS})"|(0|-?[1-9]\d*|true|false))`;

/** No text matches in two ways, so a failure takes linear time. */
function valuePattern(levels: number): string {
  if (levels === 0) return `(?:${SCALAR})`;
  const inner = valuePattern(levels - 1) + SPACE;
  const object = String.raw`\{${SPACE}(?:${KEY}${inner}(?:,${SPACE}(?=")|(?=\})))*\}`;
  const array = String.raw`\[${SPACE}(?:${inner}(?:,${SPACE}(?=[^\] \t\r\n])|(?=\])))*\]`;
  return `(?:${SCALAR}|${object}|${array})`;
}

/** An object in which the first field of that name matches `wanted`. */
function objectPattern(wanted: string, name: string): string {
  const key = `"${name.replace(/[^]/g, escapeCodeUnit)}"`;
  const member = KEY + valuePattern(NESTING_BESIDE_PATH) + SPACE;
  const before = `(?:(?!${key})${member},${SPACE})*`;
  const after = `(?:,${SPACE}${member})*`;
  return String.raw`\{${SPACE}${before}${key}${SPACE}:${SPACE}${wanted}${SPACE}${after}\}`;
}

/** `undefined` for a path that is not a few plain names. */
export function plainSelectorOf(steps: readonly PathStep[]): PlainSelector | undefined {
  const isPlainName = (step: PathStep): step is string =>
    typeof step === 'string' && /^[^"\\]{1,256}$/.test(step);
  if (steps.length === 0 || steps.length > MOST_STEPS || !steps.every(isPlainName))
    return undefined;
  const pattern = new RegExp(`^${SPACE}${steps.reduceRight(objectPattern, VERBATIM)}`);
  return (text) => {
    const match = text.length <= LONGEST_TEXT ? pattern.exec(text) : null;
    return match ? (match.at(1) ?? match[2]) : undefined;
  };
}
