import { describe, expect, test } from 'vitest';
import { KEYWORD_TOKENS } from '../../src/parser/tokens.js';
import { errorOf, nodesOf, parse } from './parsing.js';

const WORDS = KEYWORD_TOKENS.map(({ name }) => name.toLowerCase());

const JOIN_WORDS =
  'anti cross except full inner intersect join lateral left minus natural on right semi union using'.split(
    ' ',
  );

const ENFORCED = {
  'spark.sql.ansi.enabled': 'true',
  'spark.sql.ansi.enforceReservedKeywords': 'true',
};

describe('a keyword is a name too', () => {
  test('for a column', () => {
    for (const word of WORDS.filter((word) => !['null', 'true', 'false'].includes(word))) {
      const names = nodesOf(parse(`SELECT 1, ${word}, t.${word}, f(${word}) FROM t`), 'name');
      expect(names.map(({ parts }) => parts)).toEqual([[word], ['t', word], [word]]);
    }
  });

  test('for an alias', () => {
    for (const word of WORDS) {
      expect(nodesOf(parse(`SELECT 1 AS ${word} FROM t`), 'alias')[0].names).toEqual([word]);
    }
  });

  test('for an alias with no AS', () => {
    for (const word of WORDS) {
      expect(nodesOf(parse(`SELECT a ${word}, b FROM t`), 'alias')[0].names).toEqual([word]);
    }
  });

  test('for a table and the columns that it declares', () => {
    for (const word of WORDS) {
      const { name, columns } = parse(`CREATE TABLE ${word} (${word} INT) USING csv`);
      expect([name, columns[0].name]).toEqual([[word], word]);
    }
  });

  test("for a table's alias, unless it could begin a join or a set operation", () => {
    for (const word of WORDS) {
      const sql = `SELECT 1 FROM t AS ${word}`;
      if (JOIN_WORDS.includes(word)) expect(errorOf(sql).condition).toBe('PARSE_SYNTAX_ERROR');
      else expect(nodesOf(parse(sql), 'alias')[0].name).toBe(word);
    }
  });
});

test('AS with no name after it is the alias of a table', () => {
  const [alias] = nodesOf(parse('SELECT a FROM VALUES (1) AS (a)'), 'alias');
  expect(alias).toMatchObject({ name: 'AS', columnNames: ['a'] });
});

describe('enforceReservedKeywords', () => {
  test.each(['SELECT 1 AS order', 'SELECT check FROM t', 'SELECT 1 FROM t AS table'])(
    'rejects %s',
    (sql) => expect(errorOf(sql, ENFORCED).message).toContain('This word is reserved.'),
  );

  test('leaves quoted names, and the words that are not reserved', () => {
    const aliases = nodesOf(parse('SELECT 1 AS `order`, 2 AS window', ENFORCED), 'alias');
    expect(aliases.map(({ names }) => names[0])).toEqual(['order', 'window']);
  });

  test('needs ANSI mode', () => {
    const tree = parse('SELECT 1 AS order', { ...ENFORCED, 'spark.sql.ansi.enabled': 'false' });
    expect(nodesOf(tree, 'alias')[0].names).toEqual(['order']);
  });
});

test('SET CATALOG takes a name or a string, and otherwise sets a key', () => {
  for (const sql of ['SET CATALOG a', "SET CATALOG 'a'"]) {
    expect(parse(sql)).toMatchObject({ kind: 'use', name: ['a'], isCatalog: true });
  }
  expect(parse('SET catalog = a')).toMatchObject({ kind: 'set', key: 'catalog', value: 'a' });
});
