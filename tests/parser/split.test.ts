import { expect, test } from 'vitest';
import { splitStatements } from '../../src/parser/split.js';

test.each([
  ['SELECT 1; SELECT 2', ['SELECT 1', 'SELECT 2']],
  [' ;;SELECT 1;\r\n;\n', ['SELECT 1']],
  ['', []],
  ['-- only; a comment\n/* and; another */', []],
  [`SELECT ';', ";", \`;\`; b`, [`SELECT ';', ";", \`;\``, 'b']],
  [String.raw`SELECT 'it\'s;'; b`, [String.raw`SELECT 'it\'s;'`, 'b']],
  [String.raw`SELECT '\\'; b`, [String.raw`SELECT '\\'`, 'b']],
  [String.raw`SELECT r'\'; SELECT ';'`, [String.raw`SELECT r'\'`, "SELECT ';'"]],
  ["a -- it's; here\n; b", ["a -- it's; here", 'b']],
  ['a /* x /* y; */ z; */; b', ['a /* x /* y; */ z; */', 'b']],
  ["SELECT '--'; SELECT '/*'; c", ["SELECT '--'", "SELECT '/*'", 'c']],
  ['a; /* never closed; b', ['a', '/* never closed; b']],
  ["a; SELECT 'never closed; DROP TABLE t", ['a', "SELECT 'never closed; DROP TABLE t"]],
  ['SET path = s3://a/$b#c; b', ['SET path = s3://a/$b#c', 'b']],
])('%j', (script, statements) => {
  expect(splitStatements(script)).toEqual(statements);
});
