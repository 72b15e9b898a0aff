import { expect, test } from 'vitest';
import { SparkError } from '../../src/errors/spark-error.js';
import { parsePath, selectPath } from '../../src/functions/json/path.js';
import { compactJson } from '../../src/functions/json/rewrite.js';
import { JsonCursor, JsonFault, parseJson, STRICT } from '../../src/functions/json/syntax.js';
import { XorShift } from '../../src/functions/math/xor-shift.js';
import { jsonToVariant } from '../../src/functions/variant/from-json.js';
import { settingsOf } from '../../src/settings/settings.js';
import { UTC } from '../../src/types/time-zone.js';
import { variantJson } from '../../src/types/variant/text.js';

const DOCUMENTS = [
  '{"a":[{"b":1,"c":[1.5,-2e3]},{"b":"x\\n\\u00e9"}],"k k":{"n":null,"t":true}}',
  '[[1,2],[3,[4,{}]],[],"s",false,-0.25E-2,1234567890123]',
];
const PATHS = ['$.a[*].c[0]', "$['k k'].t", '$[*][*]', '$[1][1][*]'];
const PIECES = [...'{}[]:,"\'\\/*.$ \t\n\0-+019eEu', 'null', 'true', 'é'];
const toVariant = jsonToVariant(settingsOf([['spark.sql.variant.allowDuplicateKeys', 'true']]));

function mutants(samples, count, seed) {
  const random = new XorShift(seed);
  const below = (bound) => Math.floor(random.nextDouble() * bound);
  return Array.from({ length: count }, () => {
    let text = samples[below(samples.length)];
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const at = below(text.length);
      const piece = below(3) === 0 ? '' : PIECES[below(PIECES.length)];
      text = text.slice(0, at) + piece + text.slice(at + below(3));
    }
    return text;
  });
}

/** Numbers are compared to 15 digits, and the infinities as Spark writes them. */
function standardValue(text) {
  const revive = (_, value) => {
    if (typeof value !== 'number') return value;
    return Number.isFinite(value) ? Number(value.toPrecision(15)) + 0 : String(value);
  };
  try {
    return JSON.parse(text, revive);
  } catch {
    return undefined;
  }
}

function succeeds(action, Fault) {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

test('mutated JSON is accepted exactly when it is standard, and keeps its value', () => {
  let accepted = 0;
  for (const text of mutants(DOCUMENTS, 5000, 1)) {
    const json = parseJson(text, STRICT);
    const isParsed = typeof json !== 'string';
    const isSkipped = succeeds(() => new JsonCursor(text, STRICT).skip(), JsonFault);
    expect(isSkipped, text).toBe(isParsed);
    // What follows the first value is ignored.
    const expected = standardValue(isParsed ? json.text : text);
    expect(isParsed, text).toBe(expected !== undefined);
    if (!isParsed) continue;
    accepted++;
    expect(standardValue(compactJson(json)), text).toEqual(expected);
    expect(standardValue(variantJson(toVariant(json), UTC)), text).toEqual(expected);
  }
  expect(accepted).toBeGreaterThan(200);
});

test('a mutated path is refused or followed, and fails only where the JSON is malformed', () => {
  const texts = [...DOCUMENTS, ...mutants(DOCUMENTS, 20, 2)];
  const followed = mutants(PATHS, 2000, 3).map(parsePath).filter(Boolean);
  expect(followed.length).toBeGreaterThan(100);
  for (const text of texts) {
    const isValid = typeof parseJson(text, STRICT) !== 'string';
    const outcomes = followed.map((steps) =>
      succeeds(() => selectPath(new JsonCursor(text, STRICT), steps), JsonFault),
    );
    expect(new Set(outcomes), text).toEqual(new Set([isValid]));
  }
});

test('nesting is refused beyond 1000 levels', () => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  expect(variantJson(toVariant(parseJson(nested(1000), STRICT)), UTC)).toBe(nested(1000));
  for (const depth of [1001, 1_000_000]) {
    expect(parseJson(nested(depth), STRICT)).toMatch('at most 1000 levels');
    expect(() => new JsonCursor(nested(depth), STRICT).skip()).toThrow('at most 1000 levels');
  }
});

test('a variant has the bytes that the encoding specifies', () => {
  const { value, metadata } = toVariant(parseJson('{"b":[-129,"x"],"a":1.5}', STRICT));
  expect([...metadata]).toEqual([1, 2, 0, 1, 2, 0x61, 0x62]);
  const decimal = [8 << 2, 1, 15, 0, 0, 0];
  const array = [3, 2, 0, 3, 5, 4 << 2, 0x7f, 0xff, (1 << 2) | 1, 0x78];
  expect([...value]).toEqual([2, 2, 0, 1, 0, 6, 16, ...decimal, ...array]);
});

test('a variant with a damaged byte is read, or refused by name', () => {
  const variant = toVariant(parseJson(DOCUMENTS[0], STRICT));
  let refused = 0;
  for (const part of ['value', 'metadata']) {
    for (const at of variant[part].keys()) {
      for (const byte of [0, 3, 0x42, 0x28, 0x7f, 0xff]) {
        const damaged = { ...variant, [part]: variant[part].with(at, byte) };
        if (!succeeds(() => variantJson(damaged, UTC), SparkError)) refused++;
      }
    }
  }
  expect(refused).toBeGreaterThan(100);
});
