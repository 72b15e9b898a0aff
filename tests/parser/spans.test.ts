import { describe, expect, test } from 'vitest';
import { errorOf, nodesOf, parse } from './parsing.js';

describe('spans', () => {
  test.each([
    ['SELECT  a + b * 2  FROM t', 'call', ['a + b * 2', 'b * 2']],
    ['SELECT (a + b) * 2', 'call', ['(a + b) * 2', 'a + b']],
    ['SELECT 2 * (a + b)', 'call', ['2 * (a + b)', 'a + b']],
    ['SELECT (a) IS NULL', 'call', ['(a) IS NULL']],
    ['SELECT - ~ a', 'call', ['- ~ a', '~ a']],
    ['SELECT NOT NOT a', 'call', ['NOT NOT a', 'NOT a']],
    ['SELECT f(x) /* why */, t . `a b`', 'name', ['x', 't . `a b`']],
    ['SELECT a BETWEEN 1 AND 2 AS b', 'call', ['a BETWEEN 1 AND 2']],
    ["SELECT -1, 'a' 'b', INTERVAL 1 DAY", 'literal', ['-1', "'a' 'b'", 'INTERVAL 1 DAY']],
    ['SELECT CAST(a AS INT), b[0]::DATE', 'cast', ['CAST(a AS INT)', 'b[0]::DATE']],
    ['SELECT 1 FROM db.t x, u', 'named', ['db.t', 'u']],
    ['SELECT 1 FROM t LEFT JOIN u ON a WHERE b', 'join', ['LEFT JOIN u ON a']],
    ['SELECT EXISTS (SELECT 1), 2', 'subquery', ['EXISTS (SELECT 1)']],
    [' CREATE VIEW v AS SELECT 1 ;', 'createView', ['CREATE VIEW v AS SELECT 1']],
    ["SELECT '😀', a", 'name', ['a']],
  ])('%s', (sql, kind, texts) => {
    const spans = nodesOf(parse(sql), kind).map(({ span }) => span);
    expect(spans.map(({ start, end }) => sql.slice(start, end))).toEqual(texts);
  });

  test('a view keeps the text of its query', () => {
    expect(parse('CREATE VIEW v AS  SELECT 1 -- one').queryText).toBe('SELECT 1');
  });
});

describe('carets', () => {
  const placeOf = (sql) => errorOf(sql).message.split('\n').slice(1);

  test('mark the token, on its own line', () => {
    expect(placeOf('SELECT a\r\nFROM t\r\nWHERE a = 1 GRUOP BY a\r\n')).toEqual([
      'At line 3, column 13:',
      '  WHERE a = 1 GRUOP BY a',
      '              ^^^^^',
    ]);
  });

  test('mark the end of the text when it stops short', () => {
    expect(placeOf('SELECT (1 +\n\n')).toEqual([
      'At line 1, column 12:',
      '  SELECT (1 +',
      '             ^',
    ]);
  });

  test('keep their place after a tab', () => {
    expect(placeOf('SELECT\t1 2').at(-1)).toBe('        \t  ^');
  });

  test.each([
    ["SELECT 'abc", 8, 'This quote is never closed.'],
    ['SELECT 1 /* a /* b */', 10, 'This comment is never closed.'],
    ['SELECT 1 FROM "t"', 15, 'put a name in backticks'],
    ['SELECT 1 FROM my-table', 15, '`my-table`'],
    ['SELECT CAST(1 AS INTEGR)', 18, 'integer'],
    ['SELECT f(1', 11, "Expected ')'."],
  ])('%s', (sql, column, advice) => {
    const { message } = errorOf(sql);
    expect(message).toContain(`At line 1, column ${column}:`);
    expect(message).toContain(advice);
  });
});

test('a syntax error comes before the errors in what was built', () => {
  expect(errorOf("SELECT upper 'a'").condition).toBe('UNSUPPORTED_TYPED_LITERAL');
  expect(errorOf("SELECT upper 'a')").condition).toBe('PARSE_SYNTAX_ERROR');
});
