import fc from 'fast-check';
import { expect, test } from 'vitest';
import { partsTest } from '../../src/functions/string/byte-search.js';
import { partsVectors } from '../../src/functions/string/column-search.js';
import { parseLikePattern, partsOf, textTest } from '../../src/functions/string/like-pattern.js';
import { STRING } from '../../src/types/data-type.js';
import { encodeUtf8 } from '../../src/types/utf8.js';
import { valuesOf } from '../../src/vector/access.js';
import { vectorOf } from '../../src/vector/build.js';
import { slice } from '../../src/vector/reshape.js';

function wordsOver(alphabet, longest) {
  if (longest === 0) return [''];
  const shorter = wordsOver(alphabet, longest - 1);
  return ['', ...alphabet.flatMap((first) => shorter.map((rest) => first + rest))];
}

test('every short pattern agrees with a regular expression, on text and on bytes', () => {
  // The bytes have neighbours, as they do in a vector.
  const texts = wordsOver(['a', '🔥'], 5).map((text) => [text, encodeUtf8(`a${text}a`)]);
  const disagreements = wordsOver(['a', '🔥', '%', '_'], 5).flatMap((pattern) => {
    const expected = new RegExp(`^${pattern.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'u');
    const parsed = parseLikePattern(pattern, '\\');
    const parts = partsOf(parsed);
    const [onText, onBytes] = [textTest(parsed), parts && partsTest(parts)];
    return texts
      .filter(
        ([text, bytes]) =>
          onText(text) !== expected.test(text) ||
          (onBytes && onBytes(bytes, 1, bytes.length - 1) !== expected.test(text)),
      )
      .map(([text]) => `${text} LIKE ${pattern}`);
  });
  expect(disagreements).toEqual([]);
});

test('only patterns without _ are matched on bytes', () => {
  expect(partsOf(parseLikePattern('%a\\_%', '\\'))).toBeDefined();
  expect(partsOf(parseLikePattern('%a_%', '\\'))).toBeUndefined();
});

test('many wildcards do not make a failing match slow', () => {
  const matches = textTest(parseLikePattern(`${'%a_'.repeat(40)}%b`, '\\'));
  expect(matches('a'.repeat(100_000))).toBe(false);
});

test('a search of a whole column finds needles at any place, and none that spans two rows', () => {
  const word = (minLength) =>
    fc.string({ unit: fc.constantFrom('a', 'b', 'é'), minLength, maxLength: 5 });
  const padding = fc.constantFrom(0, 0, 7, 65_530, 65_534, 140_000).map((size) => 'x'.repeat(size));
  const text = fc.tuple(word(0), padding, word(0)).map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(fc.option(text), { minLength: 2 }), word(1), (texts, needle) => {
      const search = partsVectors(['', needle, ''].map(encodeUtf8));
      const found = search(slice(vectorOf(STRING, texts), 1, texts.length));
      expect(valuesOf(found)).toEqual(texts.slice(1).map((own) => own?.includes(needle) ?? null));
    }),
    { numRuns: 500 },
  );
});
