// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, type ValueArgument } from '../call.js';

/**
 * The code point of the first character, or 0 for the empty string.
 * @example In SQL, ascii('Ash') gives 65
 */
export function ascii(str: OperandArgument): Column {
  return callColumn('ascii', [str]);
}

/**
 * The bytes in Base64, with a carriage return and a line feed after each 76 characters.
 * @example In SQL, base64('fire') gives ZmlyZQ==
 */
export function base64(bin: OperandArgument): Column {
  return callColumn('base64', [bin]);
}

/**
 * Eight times `octet_length`.
 * @example In SQL, bit_length('é') gives 16
 */
export function bit_length(expr: OperandArgument): Column {
  return callColumn('bit_length', [expr]);
}

/**
 * Like `trim`, with the string first.
 * @example In SQL, btrim('00100', '0') gives 1
 */
export function btrim(str: OperandArgument, trimStr?: OperandArgument): Column {
  return callColumn('btrim', [str, trimStr]);
}

/**
 * The character whose code is the number modulo 256, or the empty string for a negative number.
 * @example In SQL, chr(321) gives A
 */
export function chr(expr: OperandArgument): Column {
  return callColumn('chr', [expr]);
}

/** The character whose code is the number modulo 256, or the empty string for a negative number. */
export function char(expr: OperandArgument): Column {
  return callColumn('char', [expr]);
}

/**
 * The strings, and the elements of the arrays, with the separator between. It skips NULLs.
 * @example In SQL, concat_ws('-', 'a', NULL, array('b', NULL, 'c')) gives a-b-c
 */
export function concat_ws(sep: ValueArgument, ...str: OperandArgument[]): Column {
  return callColumn('concat_ws', [asValue(sep), ...str]);
}

/**
 * Whether the second string or binary occurs in the first.
 * @example In SQL, contains('kindling', 'dl') gives true
 */
export function contains(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('contains', [left, right]);
}

/**
 * With two arguments, the reverse of `encode`. With more, the result after the first search value
 * that equals `expr`, where NULL equals NULL; or else a last, unpaired argument.
 * @example In SQL, decode(X'E9', 'iso-8859-1') gives é
 */
export function decode(
  expr: OperandArgument,
  search: ValueArgument,
  ...search2: OperandArgument[]
): Column {
  return callColumn('decode', [expr, asValue(search), ...search2]);
}

/**
 * Input number `n`, from 1. If there is none, NULL, or an error in ANSI mode.
 * @example In SQL, elt(2, 'ash', 'oak') gives oak
 */
export function elt(n: OperandArgument, ...input: OperandArgument[]): Column {
  return callColumn('elt', [n, ...input]);
}

/**
 * The bytes of the string in US-ASCII, ISO-8859-1, UTF-8, UTF-16BE, UTF-16LE, UTF-16 or UTF-32.
 * @example In SQL, hex(encode('é', 'utf-16le')) gives E900
 */
export function encode(str: OperandArgument, charset: ValueArgument): Column {
  return callColumn('encode', [str, asValue(charset)]);
}

/**
 * Whether the first string or binary ends with the second.
 * @example In SQL, endswith('kindling', 'kind') gives false
 */
export function endswith(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('endswith', [left, right]);
}

/**
 * The position of the string, from 1, in a list with commas between, or 0.
 * @example In SQL, find_in_set('b', 'ab,b,c') gives 2
 */
export function find_in_set(str: OperandArgument, strArray: OperandArgument): Column {
  return callColumn('find_in_set', [str, strArray]);
}

/**
 * The hexadecimal digits of a BIGINT in two's complement, or of a string's or a binary's bytes.
 * @example In SQL, hex(-2) gives FFFFFFFFFFFFFFFE
 */
export function hex(expr: OperandArgument): Column {
  return callColumn('hex', [expr]);
}

/**
 * Like `like`, but it ignores case.
 * @example In SQL, 'Kindling' ILIKE 'k%G' gives true
 */
export function ilike(
  str: OperandArgument,
  pattern: OperandArgument,
  escape?: OperandArgument,
): Column {
  return callColumn('ilike', [str, pattern, escape]);
}

/**
 * The string in lower case, with a capital at the start and after each space.
 * @example In SQL, initcap('dry OAK-twigs') gives Dry Oak-twigs
 */
export function initcap(str: OperandArgument): Column {
  return callColumn('initcap', [str]);
}

/**
 * The position, from 1, at which `substr` first occurs in `str`, or 0.
 * @example In SQL, instr('kindling', 'in') gives 2
 */
export function instr(str: OperandArgument, substr: ValueArgument): Column {
  return callColumn('instr', [str, asValue(substr)]);
}

/**
 * Whether the string's bytes are valid UTF-8.
 * @example In SQL, is_valid_utf8(X'FF') gives false
 */
export function is_valid_utf8(str: OperandArgument): Column {
  return callColumn('is_valid_utf8', [str]);
}

/**
 * The first `len` characters or bytes.
 * @example In SQL, left('kindling', 4) gives kind
 */
export function left(str: OperandArgument, len: OperandArgument): Column {
  return callColumn('left', [str, len]);
}

/**
 * The number of characters of a string, or of bytes of a binary.
 * @example In SQL, length('fire 🔥') gives 6
 */
export function length(expr: OperandArgument): Column {
  return callColumn('length', [expr]);
}

/** The number of characters of a string, or of bytes of a binary. */
export function len(expr: OperandArgument): Column {
  return callColumn('len', [expr]);
}

/** The number of characters of a string, or of bytes of a binary. */
export function char_length(expr: OperandArgument): Column {
  return callColumn('char_length', [expr]);
}

/** The number of characters of a string, or of bytes of a binary. */
export function character_length(expr: OperandArgument): Column {
  return callColumn('character_length', [expr]);
}

/**
 * The fewest insertions, deletions and replacements between two strings, or -1 past the threshold.
 * @example In SQL, levenshtein('tinder', 'kindle') gives 3
 */
export function levenshtein(
  str1: OperandArgument,
  str2: OperandArgument,
  threshold?: OperandArgument,
): Column {
  return callColumn('levenshtein', [str1, str2, threshold]);
}

/**
 * Whether the whole string matches the pattern, where `_` is any character and `%` any number of
 * them.
 * @example In SQL, 'kindling' LIKE 'k_n%g' gives true
 */
export function like(
  str: OperandArgument,
  pattern: OperandArgument,
  escape?: OperandArgument,
): Column {
  return callColumn('like', [str, pattern, escape]);
}

/**
 * The first position, at or after `pos`, at which `substr` occurs in `str`, or 0.
 * @example In SQL, locate('in', 'kindling', 3) gives 6
 */
export function locate(substr: ValueArgument, str: OperandArgument, pos?: OperandArgument): Column {
  return callColumn('locate', [asValue(substr), str, pos]);
}

/** The first position, at or after `pos`, at which `substr` occurs in `str`, or 0. */
export function position(
  substr: OperandArgument,
  str: OperandArgument,
  pos?: OperandArgument,
): Column {
  return callColumn('position', [substr, str, pos]);
}

/**
 * The string in lower case.
 * @example In SQL, lower('Éire') gives éire
 */
export function lower(str: OperandArgument): Column {
  return callColumn('lower', [str]);
}

/** The string in lower case. */
export function lcase(str: OperandArgument): Column {
  return callColumn('lcase', [str]);
}

/**
 * The string or binary cut to `len`, or filled to it on the left; by default with spaces or zeros.
 * @example In SQL, lpad('7', 4, 'ab') gives aba7
 */
export function lpad(str: OperandArgument, len: OperandArgument, pad?: ValueArgument): Column {
  return callColumn('lpad', [str, len, asValue(pad)]);
}

/**
 * Whether the string is digits whose last is the check digit of Luhn's formula.
 * @example In SQL, luhn_check('4242424242424242') gives true
 */
export function luhn_check(str: OperandArgument): Column {
  return callColumn('luhn_check', [str]);
}

/**
 * The string with U+FFFD for each sequence that is not valid UTF-8.
 * @example In SQL, hex(make_valid_utf8(X'41FF')) gives 41EFBFBD
 */
export function make_valid_utf8(str: OperandArgument): Column {
  return callColumn('make_valid_utf8', [str]);
}

/**
 * Replaces capitals, small letters, digits and other characters. A NULL replacement keeps them.
 * @example In SQL, mask('Ab-12') gives Xx-nn
 */
export function mask(
  str: OperandArgument,
  upperChar?: OperandArgument,
  lowerChar?: OperandArgument,
  digitChar?: OperandArgument,
  otherChar?: OperandArgument,
): Column {
  return callColumn('mask', [str, upperChar, lowerChar, digitChar, otherChar]);
}

/**
 * The number of bytes of a binary, or of a string in UTF-8.
 * @example In SQL, octet_length('fire 🔥') gives 9
 */
export function octet_length(expr: OperandArgument): Column {
  return callColumn('octet_length', [expr]);
}

/**
 * Puts `replace` in the place of `len` characters or bytes from `pos`; by default, of as many as
 * it has.
 * @example In SQL, overlay('kindling' PLACING 'ly' FROM 5 FOR 4) gives kindly
 */
export function overlay(
  input: OperandArgument,
  replace: OperandArgument,
  pos: OperandArgument,
  len?: OperandArgument,
): Column {
  return callColumn('overlay', [input, replace, pos, len]);
}

/**
 * The string in single quotes, with a backslash before each single quote in it.
 * @example In SQL, quote("it's") gives 'it\'s'
 */
export function quote(str: OperandArgument): Column {
  return callColumn('quote', [str]);
}

/**
 * The string, `n` times over.
 * @example In SQL, repeat('ab', 3) gives ababab
 */
export function repeat(str: OperandArgument, n: OperandArgument): Column {
  return callColumn('repeat', [str, n]);
}

/**
 * The string with every occurrence of `search` replaced, or removed.
 * @example In SQL, replace('kindling', 'in', '$&') gives k$&dl$&g
 */
export function replace(
  str: OperandArgument,
  search: OperandArgument,
  replace?: OperandArgument,
): Column {
  return callColumn('replace', [str, search, replace]);
}

/**
 * The last `len` characters.
 * @example In SQL, right('kindling', 4) gives ling
 */
export function right(str: OperandArgument, len: OperandArgument): Column {
  return callColumn('right', [str, len]);
}

/**
 * Like `lpad`, but it fills on the right.
 * @example In SQL, rpad('7', 4, 'ab') gives 7aba
 */
export function rpad(str: OperandArgument, len: OperandArgument, pad?: ValueArgument): Column {
  return callColumn('rpad', [str, len, asValue(pad)]);
}

/**
 * The words of each sentence.
 * @example In SQL, sentences('Light it. Stand back!') gives [["Light","it"],["Stand","back"]]
 */
export function sentences(
  str: OperandArgument,
  lang?: OperandArgument,
  country?: OperandArgument,
): Column {
  return callColumn('sentences', [str, lang, country]);
}

/**
 * The American Soundex code, or the string itself unless it begins with an ASCII letter.
 * @example In SQL, soundex('Kindling') gives K534
 */
export function soundex(str: OperandArgument): Column {
  return callColumn('soundex', [str]);
}

/**
 * A string of `n` spaces.
 * @example In SQL, concat('a', space(2), 'b') gives a  b
 */
export function space(n: OperandArgument): Column {
  return callColumn('space', [n]);
}

/**
 * One of the parts between delimiters, counting from 1, or from -1 at the end; or the empty
 * string.
 * @example In SQL, split_part('a.b.c', '.', -2) gives b
 */
export function split_part(
  str: OperandArgument,
  delimiter: OperandArgument,
  partNum: OperandArgument,
): Column {
  return callColumn('split_part', [str, delimiter, partNum]);
}

/**
 * Whether the first string or binary begins with the second.
 * @example In SQL, startswith('kindling', 'kind') gives true
 */
export function startswith(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('startswith', [left, right]);
}

/**
 * Up to `len` characters or bytes from `pos`, which counts from 1, or from -1 at the end.
 * @example In SQL, substring('kindling', 2, 3) gives ind
 */
export function substring(
  str: OperandArgument,
  pos: OperandArgument,
  len?: OperandArgument,
): Column {
  return callColumn('substring', [str, pos, len]);
}

/** Up to `len` characters or bytes from `pos`, which counts from 1, or from -1 at the end. */
export function substr(str: OperandArgument, pos: OperandArgument, len?: OperandArgument): Column {
  return callColumn('substr', [str, pos, len]);
}

/**
 * What comes before occurrence `count` of the delimiter; or after it, counting from -1 at the end.
 * @example In SQL, substring_index('a.b.c', '.', 2) gives a.b
 */
export function substring_index(
  str: OperandArgument,
  delim: ValueArgument,
  count: OperandArgument,
): Column {
  return callColumn('substring_index', [str, asValue(delim), count]);
}

/**
 * The bytes that the text stands for in the format 'hex' (the default), 'base64' or 'utf-8'.
 * @example In SQL, to_binary('b2Fr', 'base64') gives oak
 */
export function to_binary(str: OperandArgument, fmt?: OperandArgument): Column {
  return callColumn('to_binary', [str, fmt]);
}

/**
 * Replaces each character of `from` with the one at its place in `to`, or else removes it.
 * @example In SQL, translate('kindling', 'ikg', 'ab') gives bandlan
 */
export function translate(input: OperandArgument, from: ValueArgument, to: ValueArgument): Column {
  return callColumn('translate', [input, asValue(from), asValue(to)]);
}

/**
 * Like `to_binary`, but NULL for text or a format that is not valid.
 * @example In SQL, try_to_binary('xyz') gives NULL
 */
export function try_to_binary(str: OperandArgument, fmt?: OperandArgument): Column {
  return callColumn('try_to_binary', [str, fmt]);
}

/**
 * The string if it is valid UTF-8, or else NULL.
 * @example In SQL, try_validate_utf8(X'FF') gives NULL
 */
export function try_validate_utf8(str: OperandArgument): Column {
  return callColumn('try_validate_utf8', [str]);
}

/**
 * The bytes that Base64 text stands for. Characters outside its alphabet are skipped.
 * @example In SQL, unbase64('Zmly ZQ') gives fire
 */
export function unbase64(str: OperandArgument): Column {
  return callColumn('unbase64', [str]);
}

/**
 * The bytes that hexadecimal digits stand for, or NULL if there is any other character.
 * @example In SQL, unhex('6f616B') gives oak
 */
export function unhex(expr: OperandArgument): Column {
  return callColumn('unhex', [expr]);
}

/**
 * The string in upper case.
 * @example In SQL, upper('Straße') gives STRASSE
 */
export function upper(str: OperandArgument): Column {
  return callColumn('upper', [str]);
}

/** The string in upper case. */
export function ucase(str: OperandArgument): Column {
  return callColumn('ucase', [str]);
}

/**
 * The string if it is valid UTF-8. Otherwise it fails the query.
 * @example In SQL, validate_utf8(X'C3A9') gives é
 */
export function validate_utf8(str: OperandArgument): Column {
  return callColumn('validate_utf8', [str]);
}
