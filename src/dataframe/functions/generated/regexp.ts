// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, type ValueArgument } from '../call.js';

/**
 * The number of matches.
 * @example In SQL, regexp_count('kindling', 'in') gives 2
 */
export function regexp_count(str: OperandArgument, regexp: OperandArgument): Column {
  return callColumn('regexp_count', [str, regexp]);
}

/**
 * A group of the first match, or the empty string. Group 0 is the whole match.
 * @example In SQL, regexp_extract('10-25', '([0-9]+)-([0-9]+)', 2) gives 25
 */
export function regexp_extract(
  str: OperandArgument,
  regexp: ValueArgument,
  idx?: OperandArgument,
): Column {
  return callColumn('regexp_extract', [str, asValue(regexp), idx]);
}

/**
 * A group of each match.
 * @example In SQL, regexp_extract_all('a1 b2', '([a-z])[0-9]') gives ["a","b"]
 */
export function regexp_extract_all(
  str: OperandArgument,
  regexp: OperandArgument,
  idx?: OperandArgument,
): Column {
  return callColumn('regexp_extract_all', [str, regexp, idx]);
}

/**
 * The position of the first match, from 1, or 0. As in Spark, `idx` has no effect.
 * @example In SQL, regexp_instr('room 101', '[0-9]+') gives 6
 */
export function regexp_instr(
  str: OperandArgument,
  regexp: OperandArgument,
  idx?: OperandArgument,
): Column {
  return callColumn('regexp_instr', [str, regexp, idx]);
}

/**
 * Replaces each match from `position` on. In `rep`, `$1` and `${name}` stand for groups.
 * @example In SQL, regexp_replace('10-25', '([0-9]+)-([0-9]+)', '$2-$1') gives 25-10
 */
export function regexp_replace(
  str: OperandArgument,
  regexp: ValueArgument,
  rep: ValueArgument,
  position?: OperandArgument,
): Column {
  return callColumn('regexp_replace', [str, asValue(regexp), asValue(rep), position]);
}

/**
 * The first match, or NULL if there is none or it is empty.
 * @example In SQL, regexp_substr('room 101', '[0-9]+') gives 101
 */
export function regexp_substr(str: OperandArgument, regexp: OperandArgument): Column {
  return callColumn('regexp_substr', [str, regexp]);
}

/**
 * Whether the Java regular expression matches anywhere in the string.
 * @example In SQL, 'kindling' RLIKE '(?i)^K.n' gives true
 */
export function rlike(str: OperandArgument, regexp: OperandArgument): Column {
  return callColumn('rlike', [str, regexp]);
}

/** Whether the Java regular expression matches anywhere in the string. */
export function regexp(str: OperandArgument, regexp: OperandArgument): Column {
  return callColumn('regexp', [str, regexp]);
}

/** Whether the Java regular expression matches anywhere in the string. */
export function regexp_like(str: OperandArgument, regexp: OperandArgument): Column {
  return callColumn('regexp_like', [str, regexp]);
}

/**
 * The parts between the matches. If `limit` is positive, part number `limit` has all the rest.
 * @example In SQL, split('a1b22', '[0-9]+') gives ["a","b",""]
 */
export function split(str: OperandArgument, regex: ValueArgument, limit?: OperandArgument): Column {
  return callColumn('split', [str, asValue(regex), limit]);
}

/**
 * Splits the text into entries, and each into a key and a value, by two regular expressions.
 * @example In SQL, str_to_map('a:1,b') gives {"a":"1","b":null}
 */
export function str_to_map(
  text: OperandArgument,
  pairDelim?: OperandArgument,
  keyValueDelim?: OperandArgument,
): Column {
  return callColumn('str_to_map', [text, pairDelim, keyValueDelim]);
}
