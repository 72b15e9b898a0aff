import { literal } from '../../logical/build.js';
import { claimHeap, mapWithinHeap } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { arrayType, INT, mapType, STRING } from '../../types/data-type.js';
import { mapBuilder } from '../collection/map-builder.js';
import { type CallSite, scalar } from '../declaration.js';
import { charactersOf } from '../size-limit.js';
import { patternCompiler, regexpLibrary } from './library.js';

type Splitter = (text: string, source: string, limit: number) => string[];

/** There is a part for each character at most: a slot in an array that grows. */
const BYTES_PER_PART = 20;

/** The empty pattern splits a string into its characters, with no empty part at the end. */
function splitter({ settings }: CallSite): Splitter {
  const truncates = setting(settings, 'spark.sql.legacy.truncateForEmptyRegexSplit');
  const compile = patternCompiler();
  return (text, source, limit) => {
    const mostParts = limit > 0 ? limit : Infinity;
    claimHeap(Math.min(text.length, mostParts) * BYTES_PER_PART);
    if (source !== '' || text === '') return compile(source).split(text, mostParts);
    const characters = charactersOf(text);
    if (characters.length <= mostParts) return characters;
    if (truncates) return characters.slice(0, limit);
    return [...characters.slice(0, limit - 1), characters.slice(limit - 1).join('')];
  };
}

const split = scalar({
  names: ['split'],
  library: regexpLibrary,
  parameters: [
    { name: 'str', type: STRING },
    { name: 'regex', type: STRING },
    { name: 'limit', type: INT, default: literal(-1, INT) },
  ],
  returns: arrayType(STRING, false),
  doc: 'The parts between the matches. If `limit` is positive, part number `limit` has all the rest.',
  examples: [
    ["split('a1b22', '[0-9]+')", '["a","b",""]'],
    ["split('a,b,c', ',', 2)", '["a","b,c"]'],
  ],
  bind: splitter,
});

const stringToMap = scalar({
  names: ['str_to_map'],
  library: regexpLibrary,
  parameters: [
    { name: 'text', type: STRING, strict: true },
    { name: 'pairDelim', type: STRING, strict: true, default: literal(',', STRING) },
    { name: 'keyValueDelim', type: STRING, strict: true, default: literal(':', STRING) },
  ],
  returns: mapType(STRING, STRING),
  doc: 'Splits the text into entries, and each into a key and a value, by two regular expressions.',
  examples: [["str_to_map('a:1,b')", '{"a":"1","b":null}']],
  bind(call) {
    const [splitText, splitEntry, build] = [splitter(call), splitter(call), mapBuilder(call)];
    return (text: string, betweenEntries: string, withinEntry: string) => {
      const entries = mapWithinHeap(splitText(text, betweenEntries, -1), (entry) =>
        splitEntry(entry, withinEntry, 2),
      );
      return build(
        entries.map(([key]) => key),
        entries.map((entry) => entry.at(1) ?? null),
      );
    };
  },
});

export const splitFunctions = [split, stringToMap];
