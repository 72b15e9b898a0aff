/** Functions that take parts out of JSON text, with no schema. */
import { SparkError } from '../../errors/spark-error.js';
import { arrayType, INT, STRING, typeSql } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { generator, type Parameter, scalar } from '../declaration.js';
import { memoized } from '../memoize.js';
import { parsePath, selectPath } from './path.js';
import { type PlainSelector, plainSelectorOf } from './plain-path.js';
import { rewriteJson } from './rewrite.js';
import { JsonCursor, JsonFault, type Leniency, STRICT } from './syntax.js';

const LENIENCY: Leniency = { ...STRICT, singleQuotes: true, controlCharacters: true };

const JSON_TEXT: Parameter = { name: 'json', type: STRING, strict: true };

/** Gives NULL for text that is not JSON. */
function walk<Result extends Value>(
  text: string,
  read: (cursor: JsonCursor) => Result,
): Result | null {
  try {
    return read(new JsonCursor(text, LENIENCY));
  } catch (error) {
    if (error instanceof JsonFault) return null;
    throw error;
  }
}

/** So many texts repay the compiling of a path. */
const TEXTS_BEFORE_COMPILING = 2000;

function extractorOf(path: string): (text: string) => string | null {
  const steps = parsePath(path);
  if (!steps) return () => null;
  let selectPlain: PlainSelector | undefined;
  let count = 0;
  return (text) => {
    if (++count === TEXTS_BEFORE_COMPILING) selectPlain = plainSelectorOf(steps);
    return selectPlain?.(text) ?? walk(text, (cursor) => selectPath(cursor, steps));
  };
}

const getJsonObject = scalar({
  names: ['get_json_object'],
  parameters: [JSON_TEXT, { name: 'path', type: STRING, strict: true }],
  returns: STRING,
  nullable: true,
  doc: "What a path of `$`, `.name`, `['name']`, `[0]` and `[*]` matches in JSON text, as text. NULL if nothing does.",
  examples: [
    [`get_json_object('{"a": {"b": "x"}}', '$.a.b')`, 'x'],
    [`get_json_object('[{"a": 1}, {"a": 2}]', '$[*].a')`, '[1,2]'],
  ],
  bind() {
    const extractor = memoized(extractorOf);
    return (text: string, path: string) => extractor(path)(text);
  },
});

function fieldTexts(cursor: JsonCursor, names: readonly (string | null)[]): Value[] | null {
  if (cursor.peek() !== '{') return null;
  const row = names.map((): Value => null);
  for (let more = cursor.enter(); more; more = cursor.advance()) {
    const key = cursor.key();
    if (!names.includes(key) || cursor.peek() === 'n') {
      cursor.skip();
      continue;
    }
    const json = cursor.value();
    const text = json.kind === 'string' ? json.value : rewriteJson(json);
    for (let at = 0; at < names.length; at++) if (names[at] === key) row[at] = text;
  }
  return row;
}

const jsonTuple = generator({
  names: ['json_tuple'],
  parameters: [JSON_TEXT, { name: 'field', type: STRING, variadic: true }],
  coerce({ arguments: operands, types }) {
    const other = types.find(({ kind }) => kind !== 'string');
    if (!other) return operands;
    const message = `\`json_tuple\` takes only strings, and was given ${typeSql(other)}.`;
    throw new SparkError('DATATYPE_MISMATCH.NON_STRING_TYPE', message);
  },
  columns: ({ types }) =>
    types.slice(1).map((_, at) => ({ name: `c${at}`, type: STRING, nullable: true })),
  doc: 'One row with the text of the named fields of a JSON object, in columns `c0`, `c1`….',
  examples: [[`SELECT json_tuple('{"a": 1, "b": [2]}', 'b', 'c')`, '[2]\tNULL']],
  bind:
    () =>
    (text: string | null, ...names: (string | null)[]) => [
      walk(text ?? '', (cursor) => fieldTexts(cursor, names)) ?? names.map(() => null),
    ],
});

function countElements(cursor: JsonCursor): number | null {
  if (cursor.peek() !== '[') return null;
  let count = 0;
  for (let more = cursor.enter(); more; more = cursor.advance(), count++) cursor.skip();
  return count;
}

const jsonArrayLength = scalar({
  names: ['json_array_length'],
  parameters: [JSON_TEXT],
  returns: INT,
  nullable: true,
  doc: 'The number of elements of a JSON array. NULL for any other text.',
  examples: [["json_array_length('[1, [2, 3]]')", '2']],
  bind: () => (text: string) => walk(text, countElements),
});

function listKeys(cursor: JsonCursor): string[] | null {
  if (cursor.peek() !== '{') return null;
  const keys: string[] = [];
  for (let more = cursor.enter(); more; more = cursor.advance()) {
    keys.push(cursor.key());
    cursor.skip();
  }
  return keys;
}

const jsonObjectKeys = scalar({
  names: ['json_object_keys'],
  parameters: [JSON_TEXT],
  returns: arrayType(STRING),
  nullable: true,
  doc: 'The keys of a JSON object. NULL for any other text.',
  examples: [[`json_object_keys('{"b": 1, "a": {"c": 2}}')`, '["b","a"]']],
  bind: () => (text: string) => walk(text, listKeys),
});

export const extractionFunctions = [getJsonObject, jsonTuple, jsonArrayLength, jsonObjectKeys];
