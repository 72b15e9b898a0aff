import { describe, expect, test } from 'vitest';
import { MAX_NESTING } from '../../src/errors/limits.js';
import { tokenize } from '../../src/parser/lexer.js';
import { SqlParser } from '../../src/parser/parser.js';
import { settingsOf } from '../../src/settings/settings.js';
import { errorOf, nodesOf, parse } from './parsing.js';

/** Gates and choices look at tokens through `LA`. Skipping decides nothing, and isn't counted. */
class CountingParser extends SqlParser {
  steps = 0;

  LA(ahead) {
    this.steps++;
    return super.LA(ahead);
  }

  skipTo(token) {
    const { steps } = this;
    super.skipTo(token);
    this.steps = steps;
  }
}

const parser = new CountingParser();

function stepsFor(sql) {
  parser.steps = 0;
  parser.parse(parser.singleStatement, {
    sql,
    tokens: tokenize(sql, false),
    settings: settingsOf(),
  });
  return parser.steps;
}

function nesting(head, opening, core, closing) {
  return (depth) => head + opening.repeat(depth) + core + closing.repeat(depth);
}

const SHAPES = {
  parentheses: nesting('SELECT ', '(', '1', ')'),
  sums: nesting('SELECT ', '(', '1', ' + 1)'),
  rows: nesting('SELECT ', '(', '1', ', 1)'),
  calls: nesting('SELECT ', 'f(', '1', ')'),
  casts: nesting('SELECT ', 'CAST(', '1', ' AS INT)'),
  trims: nesting('SELECT ', 'trim(', 'a', ')'),
  substrings: nesting('SELECT ', 'substring(', 'a', ' FROM 1)'),
  cases: nesting('SELECT ', 'CASE WHEN a THEN ', '1', ' END'),
  lambdas: nesting('SELECT ', 'f(a, (x, y) -> ', '1', ')'),
  lists: nesting('SELECT ', 'a IN (', '1', ')'),
  'scalar subqueries': nesting('SELECT ', '(SELECT ', '1', ')'),
  'a subquery in parentheses': nesting('SELECT ', '(', 'SELECT 1', ')'),
  'derived tables': nesting('', 'SELECT * FROM (', 'SELECT 1', ') t'),
  'a table in parentheses': nesting('SELECT * FROM ', '(', 't', ')'),
  joins: nesting('SELECT * FROM ', '(', 't', ' JOIN u ON a)'),
  unions: nesting('', '(', 'SELECT 1', ' UNION SELECT 1)'),
  'common tables': nesting('', 'WITH t AS (', 'SELECT 1', ') TABLE t'),
  subscripts: nesting('SELECT ', 'a[', '1', ']'),
  frames: nesting('SELECT ', 'f() OVER (ROWS BETWEEN ', '1', ' PRECEDING AND CURRENT ROW)'),
  'grouping sets': nesting('SELECT 1 GROUP BY ', 'GROUPING SETS (', 'a', ')'),
  types: nesting('SELECT a::', 'ARRAY<', 'INT', '>'),
};

describe.each(Object.entries(SHAPES))('%s', (_, shape) => {
  test('the steps grow in proportion to the depth', () => {
    // Both depths take several stages. The deepest shapes use two levels at a time.
    const [shallow, deep] = [85, 170].map((depth) => stepsFor(shape(depth)));
    expect(deep).toBeGreaterThan(1.5 * shallow);
    expect(deep).toBeLessThan(3 * shallow);
  });

  test('extreme depth is a named error, and the parser works afterwards', () => {
    expect(errorOf(shape(5000)).condition).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
    expect(parse(shape(2)).kind).toBe('query');
  });
});

test.each(['parentheses', 'cases', 'frames', 'derived tables', 'joins', 'types'])(
  '%s nest to the limit, and no further',
  (name) => {
    expect(parse(SHAPES[name](MAX_NESTING)).kind).toBe('query');
    expect(errorOf(SHAPES[name](MAX_NESTING + 1)).condition).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
  },
);

test('a mistake deep down is reported where it is', () => {
  const sql = `SELECT ${'f('.repeat(200)}1 + #${')'.repeat(200)}`;
  expect(errorOf(sql).message).toContain(`column ${sql.indexOf('#') + 1}:`);
});

describe('length is not depth', () => {
  const many = (text, separator) => Array(5000).fill(text).join(separator);

  test('a chain of ORs is one call', () => {
    const [call] = nodesOf(parse(`SELECT ${many('a', ' OR ')}`), 'call');
    expect(call.arguments).toHaveLength(5000);
  });

  test('parameters are numbered in order', () => {
    const markers = nodesOf(parse(`SELECT a IN (${many('?', ',')})`), 'parameter');
    expect(markers.map(({ key }) => key)).toEqual([...Array(5000).keys()]);
  });

  test('a string can hold a great many escapes', () => {
    const [{ value }] = nodesOf(parse(`SELECT '${'\\n'.repeat(200_000)}'`), 'literal');
    expect(value === '\n'.repeat(200_000)).toBe(true);
  });
});
