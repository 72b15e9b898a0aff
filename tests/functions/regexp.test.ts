import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Backtracker } from '../../src/functions/regexp/backtracker.js';
import { nativeExpression } from '../../src/functions/regexp/native.js';
import { parsePattern } from '../../src/functions/regexp/parse.js';
import { Pattern } from '../../src/functions/regexp/pattern.js';
import { Program } from '../../src/functions/regexp/program.js';
import { longestSafeText } from '../../src/functions/regexp/worst-case.js';

const { pattern } = fc.letrec((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('a', 'b', '.', '[ab]', '^', '$', '\\b'),
    fc.array(tie('pattern'), { minLength: 2, maxLength: 3 }).map((parts) => parts.join('')),
    fc.tuple(tie('pattern'), tie('pattern')).map((parts) => `(${parts.join('|')})`),
    fc
      .tuple(tie('pattern'), fc.constantFrom('*', '+', '?', '*?', '+?', '{2}', '{1,2}?'))
      .map(([body, count]) => `(${body})${count}`),
    fc.tuple(fc.constantFrom('=', '!'), tie('pattern')).map(([kind, body]) => `(?${kind}${body})`),
  ),
}));

test('the backtracker and a native expression find the same match and groups', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' '), maxLength: 8 });
  const agree = fc.property(pattern, text, (source, subject) => {
    const tree = parsePattern(source);
    const native = nativeExpression(tree.root);
    fc.pre(native !== undefined);
    const [ours, theirs] = [
      new Backtracker(new Program(tree), subject).find(0),
      native.exec(subject),
    ];
    expect(ours && [ours.index, ...ours]).toEqual(theirs && [theirs.index, ...theirs]);
  });
  fc.assert(agree, { numRuns: 300, seed: 1 });
});

test.each([
  'fire',
  '(\\d+)-(\\d+)',
  '^\\w+@\\w+\\.\\w+$',
  '\\s+',
  '.*fire.*',
  '(?i)\\b(ash|oak)\\b',
])('%s runs natively on ordinary text', (source) => {
  const { root } = parsePattern(source);
  expect(nativeExpression(root)).toBeDefined();
  expect(longestSafeText(root)).toBeGreaterThan(900);
});

describe('a catastrophic pattern', () => {
  const text = `${'a'.repeat(5000)}!`;

  test.each([
    '(a+)+$',
    '(a|a)*$x',
    '(a*)*b',
    '(.*a){12}b',
    'a*a*a*a*a*b',
    '(\\w+\\s?)+$',
    '(?=(a+)+b)',
  ])('%s is answered', (source) => expect(new Pattern(source).test(text)).toBe(false));

  test('with a back reference fails by name', () => {
    expect(() => new Pattern('(a+)+\\1b').test(text)).toThrow(/INVALID_ARGUMENT.*backtracks/);
  }, 60_000);
});

test('a loop over a long text does not overflow the stack', () => {
  expect(new Pattern('^(?:a|b)*+$').test('ab'.repeat(200_000))).toBe(true);
});
