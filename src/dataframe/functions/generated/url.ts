// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument } from '../call.js';

/**
 * A part of a URL: PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE, REF; or the value of a
 * key in its QUERY. A URL that is not valid gives NULL, or an error in ANSI mode.
 * @example In SQL, parse_url('https://example.com/a?x=1&y=2', 'QUERY', 'y') gives 2
 */
export function parse_url(
  url: OperandArgument,
  partToExtract: OperandArgument,
  key?: OperandArgument,
): Column {
  return callColumn('parse_url', [url, partToExtract, key]);
}

/**
 * Like `parse_url`, but NULL for a URL that is not valid, in either mode.
 * @example In SQL, try_parse_url('no url', 'PATH') gives NULL
 */
export function try_parse_url(
  url: OperandArgument,
  partToExtract: OperandArgument,
  key?: OperandArgument,
): Column {
  return callColumn('try_parse_url', [url, partToExtract, key]);
}

/**
 * Like `url_decode`, but NULL where that fails.
 * @example In SQL, try_url_decode('100%') gives NULL
 */
export function try_url_decode(str: OperandArgument): Column {
  return callColumn('try_url_decode', [str]);
}

/**
 * The reverse of `url_encode`.
 * @example In SQL, url_decode('a+b%2F') gives a b/
 */
export function url_decode(str: OperandArgument): Column {
  return callColumn('url_decode', [str]);
}

/**
 * The string as `application/x-www-form-urlencoded`.
 * @example In SQL, url_encode('a b/é') gives a+b%2F%C3%A9
 */
export function url_encode(str: OperandArgument): Column {
  return callColumn('url_encode', [str]);
}
