import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvColumnWriter, csvWriter } from '../../src/functions/csv/writing.js';
import { OptionReader } from '../../src/functions/records/options.js';
import { DEFAULT_SETTINGS } from '../../src/settings/default-settings.js';
import { DATE, decimalType, DOUBLE, INT, STRING } from '../../src/types/data-type.js';
import { decodeUtf8 } from '../../src/types/utf8.js';
import { batchOf } from '../../src/vector/build.js';
import { TextBuilder } from '../../src/vector/text-builder.js';

const TYPES = [STRING, INT, decimalType(15, 2), DATE, DOUBLE, STRING];
const text = fc.string({ unit: fc.constantFrom(...'a ,"\\#\n\t|§é-\''), maxLength: 5 });
const values = [
  text,
  fc.integer(),
  fc.integer({ min: 1 - 1e15, max: 1e15 - 1 }),
  fc.integer({ min: -400_000, max: 400_000 }),
  fc.oneof(
    fc.double(),
    fc.integer().map((cents) => cents / 100),
  ),
  text,
];
const flag = fc.constantFrom('true', 'false');
const options = fc.record(
  {
    sep: fc.constantFrom(';', '||', '§', '-', '.', '\t'),
    quote: fc.constantFrom("'", 'é', ''),
    escape: fc.constantFrom('"', '|'),
    comment: fc.constantFrom('-', 'a'),
    quoteall: flag,
    escapequotes: flag,
    ignoreleadingwhitespace: flag,
    ignoretrailingwhitespace: flag,
  },
  { requiredKeys: [] },
);

test('columns are written as their rows are, under any options', () => {
  const row = fc.tuple(...values.map((value) => fc.option(value)));
  fc.assert(
    fc.property(row, options, (cells, given) => {
      const context = { options: new OptionReader(given), settings: DEFAULT_SETTINGS };
      const out = new TextBuilder();
      csvColumnWriter(TYPES, context)(batchOf(TYPES, [cells]).columns)(out, 0);
      expect(decodeUtf8(out.finish())).toBe(csvWriter(TYPES, context)(cells));
    }),
    { numRuns: 5000 },
  );
});
