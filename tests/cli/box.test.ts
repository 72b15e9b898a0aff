import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsIn } from '../../src/cli/characters.js';
import { drawBox } from '../../src/cli/formats/box-layout.js';
import { progressLine } from '../../src/cli/progress.js';
import { unpainted } from '../../src/cli/styles.js';

const column = (name, cell, isNumeric = false) => ({ name, type: 't', isNumeric, cells: [cell] });
const lines = (columns, width) =>
  drawBox({ columns, rowCount: 1 }, width, unpainted).trimEnd().split('\n');

test('the widest text is cut first, and a number never', () => {
  const columns = [
    column('a', 'x'.repeat(50)),
    column('b', null),
    column('c', '1'.repeat(20), true),
  ];
  expect(lines(columns, 50)[4]).toBe(`│ ${'x'.repeat(15)}… │ NULL │ ${'1'.repeat(20)} │`);
});

test('columns that do not fit are left out of the middle, and counted', () => {
  const drawn = lines(
    [...'abcdefgh'].map((name) => column(name, name)),
    18,
  );
  expect([drawn[1], drawn.at(-1)]).toEqual(['│ a │ b │ … │ h │', '1 row, 8 columns (3 shown)']);
});

test('every line has one width, within that of the terminal', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', ' ', '語', '👩‍🔬', 'e\u0301'),
    maxLength: 40,
    size: 'max',
  });
  const columns = fc.array(fc.tuple(text, text), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(columns, fc.integer({ min: 22, max: 150 }), (pairs, width) => {
      const drawn = lines(
        pairs.map(([name, cell]) => column(name, cell)),
        width,
      );
      const widths = new Set(drawn.slice(0, -1).map(cellsIn));
      expect(widths.size).toBe(1);
      expect([...widths][0]).toBeLessThanOrEqual(width);
    }),
  );
});

test('a progress bar never fills its line', () => {
  const progress = { fraction: 0.5, rowsRead: 1234567 };
  expect(progressLine(progress, 1500, 50)).toBe(' 50% █████░░░░░ 1,234,567 rows read, 1.5 s');
  expect(progressLine(progress, 1500, 12)).toHaveLength(11);
});
