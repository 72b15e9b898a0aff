/** However a log is damaged, reading it gives rows or an error with a name. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SparkError } from '../../../src/index.js';
import { copyOf, read } from './tables.js';

/** A string or a number, also in the JSON that a string of the log holds. */
const JSON_TOKEN = /\\?"[^"\\]*\\?"|-?\d+|true|false/g;
const TOKENS = [
  'null',
  '-1',
  '0',
  '7',
  '1e99',
  '0.5',
  '""',
  '"%"',
  '"p"',
  '"__proto__"',
  '[]',
  '{}',
];

const mutation = fc.record({
  file: fc.nat(),
  place: fc.nat(),
  kind: fc.constantFrom('cut', 'byte', 'token', 'token', 'token', 'line'),
  choice: fc.nat(255),
});

function mutated(bytes: Buffer, kind: string, place: number, choice: number): Buffer | string {
  if (kind === 'cut') return bytes.subarray(0, place % bytes.length);
  if (kind === 'byte' || bytes[0] !== '{'.charCodeAt(0)) {
    return Buffer.from(bytes).fill(choice, place % bytes.length, (place % bytes.length) + 1);
  }
  const text = bytes.toString();
  const matches = [...text.matchAll(kind === 'line' ? /.+/g : JSON_TOKEN)];
  const { index, 0: old } = matches[place % matches.length];
  const token = kind === 'line' ? '' : TOKENS[choice % TOKENS.length];
  const spelled = old.startsWith('\\') ? token.replaceAll('"', '\\"') : token;
  return text.slice(0, index) + spelled + text.slice(index + old.length);
}

test.each(['inline', 'ids', 'checkpoint', 'checkpoint-v2-json'])(
  '%s',
  { timeout: 90_000 },
  async (name) => {
    const table = copyOf(name);
    const files = readdirSync(table, { recursive: true, encoding: 'utf8' })
      .filter((file) => /^_delta_log.*\.(json|parquet)$|\.bin$/.test(file))
      .sort()
      .map((file) => join(table, file));
    let failures = 0;
    const property = fc.asyncProperty(mutation, async ({ file, kind, place, choice }) => {
      const path = files[file % files.length];
      const original = readFileSync(path);
      writeFileSync(path, mutated(original, kind, place, choice));
      try {
        await read(table).collectStrings();
      } catch (error) {
        failures++;
        if (!(error instanceof SparkError) || error.condition === 'INTERNAL_ERROR') throw error;
      } finally {
        writeFileSync(path, original);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 120, unbiased: true });
    expect(failures).toBeGreaterThan(10);
  },
);
