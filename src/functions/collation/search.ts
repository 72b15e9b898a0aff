/** The functions that look for one text in another, under a collation. */
import { SparkError } from '../../errors/spark-error.js';
import { BOOLEAN, type DataType, INT, mapType, STRING, stringType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { mapBuilder } from '../collection/map-builder.js';
import type { ScalarFunction } from '../declaration.js';
import { checkValueSize } from '../size-limit.js';
import { characterCount } from '../string/characters.js';
import { Finder } from './finder.js';
import { twin } from './twin.js';

type Search = (finder: Finder, ...values: never[]) => Value;

function search(name: string, returns: DataType, body: Search): ScalarFunction {
  return twin(name, returns, (collation) => {
    const finder = new Finder(collation);
    return (...values: never[]) => body(finder, ...values);
  });
}

function occurrence(
  name: string,
  test: (finder: Finder, units: string[], needle: string) => boolean,
): ScalarFunction {
  return search(name, BOOLEAN, (finder, text: string, written: string) => {
    const needle = finder.trim(written);
    return needle === '' || test(finder, finder.unitsOf(finder.trim(text)), needle);
  });
}

function positionOf(finder: Finder, text: string, written: string, from = 1): number {
  const needle = finder.trim(written);
  if (from < 1 || needle === '') return Number(from >= 1);
  const units = finder.unitsOf(text);
  for (const [start] of finder.matches(units, needle, 0, true)) {
    const position = characterCount(units.slice(0, start).join('')) + 1;
    if (position >= from) return position;
  }
  return 0;
}

function replace(finder: Finder, text: string, needle: string, replacement: string): string {
  const parts = finder.split(text, needle);
  checkValueSize(text.length + (parts.length - 1) * replacement.length, 'characters');
  return parts.join(replacement);
}

function translate(finder: Finder, text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  return finder
    .unitsOf(text)
    .map((unit) => {
      const index = sources.findIndex((source) => finder.equals(source, unit));
      return index < 0 ? unit : (targets[index] ?? '');
    })
    .join('');
}

function substringIndex(finder: Finder, text: string, written: string, count: number): string {
  const delimiter = finder.trim(written);
  if (delimiter === '' || count === 0) return '';
  const units = finder.unitsOf(text);
  const match = [...finder.matches(units, delimiter, 0, true)].at(count > 0 ? count - 1 : count);
  if (!match) return text;
  return (count > 0 ? units.slice(0, match[0]) : units.slice(match[1])).join('');
}

function splitPart(finder: Finder, text: string, delimiter: string, part: number): string {
  if (part === 0)
    throw new SparkError('INVALID_INDEX_OF_ZERO', 'Parts count from 1, or from -1 at the end.');
  return finder.split(text, finder.trim(delimiter)).at(part > 0 ? part - 1 : part) ?? '';
}

/** Under RTRIM, trailing spaces do not shield the characters before them, and are kept. */
function trimmed(
  finder: Finder,
  text: string,
  unwanted: string,
  side: 'start' | 'end' | 'both',
): string {
  const characters = [...unwanted];
  const isUnwanted = (piece: string): boolean =>
    characters.some((character) => finder.equals(character, piece));
  const body = side === 'start' || isUnwanted(' ') ? text : finder.trim(text);
  const units = finder.unitsOf(body);
  // One character, such as İ, can equal two.
  const widthOf = (pair: string[], single: string): number =>
    pair.length === 2 && isUnwanted(pair.join('')) ? 2 : Number(isUnwanted(single));
  let [start, end] = [0, units.length];
  for (let width = 1; side !== 'end' && width > 0 && start < end; start += width) {
    width = widthOf(units.slice(start, start + 2), units[start]);
  }
  for (let width = 1; side !== 'start' && width > 0 && start < end; end -= width) {
    width = widthOf(units.slice(Math.max(start, end - 2), end), units[end - 1]);
  }
  return units.slice(start, end).join('') + text.slice(body.length);
}

/** With two arguments, the characters to remove come first. */
function trimming(name: string, side: 'start' | 'end' | 'both'): ScalarFunction {
  return search(name, STRING, (finder, first: string, second?: string) =>
    trimmed(finder, second ?? first, second === undefined ? ' ' : first, side),
  );
}

const stringToMap = twin('str_to_map', mapType(STRING, STRING), (collation, call) => {
  const finder = new Finder(collation);
  const build = mapBuilder({ ...call, type: mapType(stringType(collation), STRING) });
  return (text: string, pairDelimiter = ',', keyDelimiter = ':') => {
    const pairs = finder.split(text, pairDelimiter).map((pair) => {
      const units = finder.unitsOf(pair);
      const match = finder.matches(units, keyDelimiter).next().value;
      return match
        ? [units.slice(0, match[0]).join(''), units.slice(match[1]).join('')]
        : [pair, null];
    });
    return build(
      pairs.map(([key]) => key),
      pairs.map(([, value]) => value),
    );
  };
});

export const collatedSearches = [
  occurrence('contains', (finder, units, needle) => !finder.matches(units, needle).next().done),
  occurrence(
    'startswith',
    (finder, units, needle) => finder.endOfMatch(units, 0, needle) !== undefined,
  ),
  occurrence('endswith', (finder, units, needle) =>
    units.some((_, start) => finder.endOfMatch(units, start, needle, units.length) !== undefined),
  ),
  search('instr', INT, positionOf),
  search('locate', INT, (finder, needle: string, text: string, from: number) =>
    positionOf(finder, text, needle, from),
  ),
  search('replace', STRING, replace),
  search('translate', STRING, translate),
  search('substring_index', STRING, substringIndex),
  search('split_part', STRING, splitPart),
  search(
    'find_in_set',
    INT,
    (finder, text: string, list: string) =>
      list.split(',').findIndex((item) => finder.equals(finder.trim(item), finder.trim(text))) + 1,
  ),
  search('btrim', STRING, (finder, text: string, unwanted = ' ') =>
    trimmed(finder, text, unwanted, 'both'),
  ),
  trimming('trim', 'both'),
  trimming('ltrim', 'start'),
  trimming('rtrim', 'end'),
  stringToMap,
];
