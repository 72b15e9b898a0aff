/** The three ways to split a line must agree: the SIMD scanner, Papa Parse, and Spark's rules. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cells } from '../../src/formats/csv/cells.js';
import { MarkPlaces, markBytesOf } from '../../src/formats/csv/marks.js';
import { afterLine, scanPlainLines } from '../../src/formats/csv/plain-lines.js';
import { splitRegularLines } from '../../src/formats/csv/regular-lines.js';
import { splitRecord } from '../../src/functions/csv/fields.js';

const WIDTH = 12;

const dialect = fc
  .tuple(fc.constantFrom(',', ';', '\t', ' ', '||'), fc.constantFrom('"', "'"), fc.boolean())
  .map(([separator, quote, doublesQuotes]) => ({
    separator,
    quote,
    escape: doublesQuotes ? '' : '\\',
    doublesQuotes,
    trimsStart: false,
    trimsEnd: false,
  }));

/** Mostly well-formed lines. In a wild file, quotes also turn up anywhere. */
const file = fc.tuple(dialect, fc.boolean()).chain(([dialect, isWild]) => {
  const { separator, quote } = dialect;
  const word = fc.constantFrom('a', '12', 'é', '😀', ' ', '\t', '\\', '\u00a0', '\ufeff', '|');
  const textOf = (...more) =>
    fc.string({ unit: fc.oneof(word, word, fc.constantFrom('x', ...more)), maxLength: 3 });
  const quoted = fc
    .tuple(textOf(separator, quote + quote), fc.constantFrom('', '', '', ' ', '\u00a0'))
    .map(([text, after]) => quote + text + quote + after);
  const field = fc.oneof(isWild ? textOf(quote) : textOf(), quoted);
  const line = fc.array(field, { maxLength: 3 }).map((fields) => fields.join(separator));
  return fc.record({ dialect: fc.constant(dialect), lines: fc.array(line, { minLength: 10 }) });
});

/** The fields of each line that the scanner takes, by its position. */
function scan(lines, dialect) {
  const marks = markBytesOf({ dialect, comment: '' });
  const found = new Map();
  if (!marks) return found;
  // Enough copies for the scanner to use WebAssembly.
  const text = `${lines.join('\n')}\n`;
  const bytes = new TextEncoder().encode(text.repeat(Math.ceil(5000 / text.length)));
  const end = Buffer.byteLength(text);
  const places = new MarkPlaces(marks);
  places.findIn(bytes);
  cells.reset(bytes);
  for (let at = 0, skipped = 0; at < end; skipped++) {
    at = afterLine(bytes, scanPlainLines(bytes, at, end, cells.rowCount + skipped, places, cells));
  }
  for (let row = 0; row < cells.rowCount; row++) {
    const length = Math.min(WIDTH, cells.fieldCounts[row]);
    found.set(
      cells.lines[row],
      Array.from({ length }, (_, column) => cells.textAt(column, row)),
    );
  }
  return found;
}

const cells = new Cells(WIDTH);

test('every line that a splitter takes is split by the rules', () => {
  let takenByBoth = 0;
  for (const { dialect, lines } of fc.sample(file, { numRuns: 1000, seed: 1 })) {
    const [byPapa, byScanner] = [splitRegularLines(lines, dialect), scan(lines, dialect)];
    lines.forEach((line, at) => {
      const { fields } = splitRecord(line, dialect);
      const label = JSON.stringify({ line, dialect });
      if (byPapa[at]) expect(byPapa[at], label).toEqual(fields);
      if (byScanner.has(at)) expect(byScanner.get(at), label).toEqual(fields.slice(0, WIDTH));
      if (byPapa[at] && byScanner.has(at)) takenByBoth++;
    });
  }
  expect(takenByBoth).toBeGreaterThan(1000);
});
