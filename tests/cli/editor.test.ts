import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { Editor } from '../../src/cli/shell/editor.js';
import { screenFrameOf } from '../../src/cli/shell/frame.js';
import { Keyboard } from '../../src/cli/shell/keyboard.js';
import { isComplete } from '../../src/cli/shell/syntax.js';
import { unpainted } from '../../src/cli/styles.js';

const [UP, DOWN, LEFT, BACKSPACE] = ['\x1b[A', '\x1b[B', '\x1b[D', '\x7f'];
const control = (letter) => String.fromCharCode(letter.charCodeAt(0) - 96);
const pasted = (text) => `\x1b[200~${text}\x1b[201~`;

/** The text after these bytes from a terminal, with `|` at the cursor, and then any outcome. */
async function typed(bytes, history = []) {
  const keyboard = new Keyboard(new PassThrough().end(bytes));
  const complete = async ({ text }) => {
    const start = text.lastIndexOf(' ') + 1;
    const candidates = ['price', 'prime', 'qty'].filter((name) =>
      name.startsWith(text.slice(start)),
    );
    return { start, candidates };
  };
  const editor = new Editor(history, { isComplete, complete });
  let outcome;
  for (let key = await keyboard.next(); key; key = await keyboard.next()) {
    outcome ??= await editor.press(key);
  }
  const { text, cursor } = editor.draft;
  return `${text.slice(0, cursor)}|${text.slice(cursor)}${outcome ? ` ${outcome}` : ''}`;
}

describe('keys', () => {
  test.each([
    ['a\rb;\r', 'a\nb;| submit'],
    ['a;\x1b\rb', 'a;\nb|'],
    [`a${control('c')}`, 'a| discard'],
    [control('d'), '| quit'],
    [`ab${LEFT}${control('d')}`, 'a|'],
    [`a👩‍🔬e\u0301${BACKSPACE}${LEFT}`, 'a|👩‍🔬'],
    [`${LEFT}${BACKSPACE}a`, 'a|'],
    [`one two${control('w')}${control('a')}${control('y')}`, 'two|one '],
    [`a\rbc${LEFT}${control('u')}`, 'a\n|c'],
    [`日本語\rabcd${UP}`, '日本|語\nabcd'],
    [`abc\rd${UP}${control('e')}${DOWN}`, 'abc\nd|'],
    [pasted('a;\r\n\tb;\r'), 'a;\n\tb;\n|'],
    ['a q\t', 'a qty|'],
    ['a p\t', 'a pri|'],
    ['a p\t\t\t', 'a prime|'],
    ['a p\t\x1b[Z', 'a prime|'],
    ['a p\t\t\r', 'a price|'],
    ['a\r\t', 'a\n  |'],
  ])('%j gives %j', async (bytes, expected) => expect(await typed(bytes)).toBe(expected));

  test.each([
    [UP, 'c\nd|'],
    [UP + UP + UP, 'SELECT b|'],
    [`new${UP}${DOWN}`, 'new|'],
    [UP.repeat(9), 'SELECT a;|'],
    [`${control('r')}sel`, 'SELECT b|'],
    [`${control('r')}sel${control('r')}\r`, 'SELECT a;| submit'],
    [`kept${control('r')}zz`, 'kept|'],
  ])('with a history, %j gives %j', async (bytes, expected) => {
    expect(await typed(bytes, ['SELECT a;', 'SELECT b', 'c\nd'])).toBe(expected);
  });

  test('Ctrl-C interrupts work, and drops what was typed ahead of it', async () => {
    const input = new PassThrough();
    const keyboard = new Keyboard(input);
    let finish;
    const work = new Promise((resolve) => (finish = resolve));
    input.end(`a${control('c')}b`);
    await keyboard.interruptible(() => work, finish);
    expect([await keyboard.next(), await keyboard.next()]).toEqual([
      { name: 'text', text: 'b' },
      undefined,
    ]);
  });
});

test.each([
  ['SELECT 1; -- done', true],
  ['-- only a comment', true],
  ['.help', true],
  ['exit', true],
  ['SELECT 1', false],
  ["SELECT 'a;", false],
  ['SELECT `a;', false],
  ['SELECT 1 -- ;', false],
  ['SELECT 1; /* /* */ ;', false],
  ['SELECT 1; SELECT 2', false],
])('Enter runs %j: %s', (text, expected) => expect(isComplete(text)).toBe(expected));

describe('a frame', () => {
  const frame = (text, cursor, height = 9, menu = undefined) =>
    screenFrameOf({ prompt: 'k', draft: { text, cursor }, menu }, { width: 11, height }, unpainted);

  test('wraps by cells, and follows the cursor', () => {
    expect(frame('ab日本語x\ny', 4)).toEqual({
      rows: ['k> ab日本', '語x', ' · y'],
      cursorRow: 1,
      cursorColumn: 0,
    });
  });

  test('is no taller than the screen', () => {
    expect(frame('a\nb\nc\nd', 5, 2)).toEqual({
      rows: [' · b', ' · c'],
      cursorRow: 1,
      cursorColumn: 4,
    });
  });

  test('shows control characters as escapes', () => {
    expect(frame('\x1b', 1).rows).toEqual(['k> \\u001b']);
  });

  test('has the page of the menu with the chosen candidate', () => {
    const candidates = [...'abcdefghijklmnopqrst'];
    expect(frame('', 0, 9, { candidates, chosen: undefined }).rows.at(-1)).toBe('2 more');
    expect(frame('', 0, 9, { candidates, chosen: 19 }).rows).toEqual(['k> ', 's  t  ']);
  });
});
