import { expect, test } from 'vitest';
import { bytesTest, parseLikePattern, textTest } from '../../src/functions/string/like-pattern.js';
import { encodeUtf8 } from '../../src/types/utf8.js';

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
    const [onText, onBytes] = [textTest(parsed), bytesTest(parsed)];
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
  expect(bytesTest(parseLikePattern('%a\\_%', '\\'))).toBeDefined();
  expect(bytesTest(parseLikePattern('%a_%', '\\'))).toBeUndefined();
});

test('many wildcards do not make a failing match slow', () => {
  const matches = textTest(parseLikePattern(`${'%a_'.repeat(40)}%b`, '\\'));
  expect(matches('a'.repeat(100_000))).toBe(false);
});
