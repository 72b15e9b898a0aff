import { notImplemented } from '../../errors/spark-error.js';
import type { Explain, Insert, QueryStatement, Statement } from '../../plan/syntax/statement.js';
import { atSubquery, upcomingText } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { invalidQuery } from '../terms.js';

/** The opening words of Spark's other statements. */
const OTHER_STATEMENTS = new RegExp(
  `^(?:${[
    'add|alter|analyze|begin|call|comment on|commit|declare|delete|desc|describe|dfs|execute',
    'export|grant|import|list|load|lock|merge|msck|refresh|repair|replace table|revoke|rollback',
    'show|start|truncate|unlock|update|use|\\w+ : begin',
    'set (?:var|variable|catalog|role|collation)(?= [^=. ])',
    'insert overwrite (?:local )?directory',
    '(?:create(?: or replace)?|drop)(?: temp| temporary)? (?:function|procedure|var|variable|macro)',
    '(?:create|drop) (?:database|schema|namespace|index|role|materialized|streaming|flow)',
  ].join('|')})(?= )`,
  'i',
);

const EXPLAIN_MODES = {
  EXTENDED: 'extended',
  FORMATTED: 'formatted',
  COST: 'cost',
  CODEGEN: 'codegen',
} as const;

export const statementRules = {
  singleStatement($) {
    const statement = $.rule('statement');
    $.repeated(() => $.expect(';'));
    return statement;
  },

  statement($) {
    $.build(() => rejectOtherStatement($));
    return $.oneOf<Statement>(
      () => queryOrInsert($),
      () => $.rule('create'),
      () => $.rule('drop'),
      { when: () => $.at('SET', 'TIME', 'ZONE'), parse: () => $.rule('setTimeZone') },
      () => $.rule('setSetting'),
      () => $.rule('resetSetting'),
      () => $.rule('cache'),
      () => $.rule('uncache'),
      () => $.rule('explain'),
    );
  },

  insert($) {
    $.expect('INSERT');
    const overwrite = $.either('INTO', 'OVERWRITE') === 'OVERWRITE';
    $.accept('TABLE');
    const table = $.rule('objectName');
    const partition = $.optional(() => $.rule('partitionValues')) ?? [];
    $.unsupported('this form of INSERT', () => $.sees(0, 'IF', 'REPLACE') || $.at('WITH', '('));
    const byName = $.accept('BY', 'NAME');
    const columnNames = $.optional(
      () => $.rule('nameList'),
      () => !byName && !atSubquery($),
    );
    const query = $.rule('query');
    return $.build((span): Insert => ({
      kind: 'insert',
      table,
      overwrite,
      partition,
      columnNames,
      byName,
      query,
      span,
    }));
  },

  partitionValues($) {
    $.expect('PARTITION');
    return $.parenthesized(() =>
      $.list(() => ({
        column: $.rule('identifier'),
        value: $.clause(['='], () => $.rule('primaryExpression')),
      })),
    );
  },

  cache($) {
    $.expect('CACHE');
    const lazy = $.accept('LAZY');
    $.expect('TABLE');
    const name = $.rule('objectName');
    // The only option is the storage level, and there is only one level here.
    $.clause(['OPTIONS'], () => $.rule('properties'));
    const query = $.optional(() => {
      $.accept('AS');
      return $.rule('query');
    });
    return $.build((span): Statement => {
      if (query && name.length > 1) throw invalidQuery('A cached query takes a plain name.', span);
      return { kind: 'cache', name, lazy, query, span };
    });
  },

  uncache: ($) =>
    $.oneOf<Statement>(
      () => {
        $.expect('UNCACHE', 'TABLE');
        const ifExists = $.accept('IF', 'EXISTS');
        const name = $.rule('objectName');
        return $.build((span) => ({ kind: 'uncache', name, ifExists, span }));
      },
      () => {
        $.expect('CLEAR', 'CACHE');
        return $.build((span) => ({ kind: 'uncache', ifExists: false, span }));
      },
    ),

  explain($) {
    $.expect('EXPLAIN');
    const word = $.optional(() => $.either('EXTENDED', 'FORMATTED', 'COST', 'CODEGEN'));
    const statement = $.rule('statement');
    return $.build((span): Explain => ({
      kind: 'explain',
      mode: word ? EXPLAIN_MODES[word] : 'simple',
      statement,
      span,
    }));
  },
} satisfies Partial<RuleDefinitions>;

function rejectOtherStatement($: Grammar): void {
  const opening = OTHER_STATEMENTS.exec(upcomingText($))?.[0];
  if (opening) throw notImplemented(`${opening.toUpperCase()} statements`, $.spanOf($.peek()));
}

/** Either can follow a WITH clause. */
function queryOrInsert($: Grammar): Statement {
  const withTables = $.optional(() => $.rule('withClause'));
  const statement = $.oneOf<Insert | QueryStatement>(
    () => ({ kind: 'query', query: $.rule('queryBody') }),
    () => $.rule('insert'),
  );
  return $.build((span) => ({
    ...statement,
    query: withTables?.(statement.query) ?? statement.query,
    span,
  }));
}
