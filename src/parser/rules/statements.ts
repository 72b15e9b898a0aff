import { SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../plan/syntax/expression.js';
import type { Explain, Insert, QueryStatement, Statement } from '../../plan/syntax/statement.js';
import { foldName } from '../../settings/settings.js';
import { atSubquery } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import {
  rejectClause,
  rejectDataChange,
  rejectMapReduce,
  rejectOtherStatement,
} from '../other-syntax.js';
import { invalidQuery, repeatedIn } from '../terms.js';
import { atLiteral, startsQuantity } from './literals.js';

const OTHER_INSERT_CLAUSES = /^(if not exists |replace where |with(?= \( ))/i;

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
    rejectMapReduce($);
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
    $.build(() => {
      if (overwrite || !$.at('IF', 'NOT', 'EXISTS')) return;
      const message = 'IF NOT EXISTS goes only with INSERT OVERWRITE.';
      throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', message, { span: $.spanOf($.peek()) });
    });
    rejectClause($, 'INSERT', OTHER_INSERT_CLAUSES);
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
    const values = $.parenthesized(() =>
      $.list(() => ({
        column: $.rule('identifier'),
        value: $.clause(['='], () => partitionValue($)),
      })),
    );
    return $.build((span) => {
      const repeated = repeatedIn(values, ({ column }) => foldName(column, $.settings));
      if (!repeated) return values;
      throw new SparkError('DUPLICATE_KEY', `PARTITION names \`${repeated.column}\` twice.`, {
        span,
      });
    });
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

function partitionValue($: Grammar): Term {
  $.build(() => {
    if (!$.at('DEFAULT')) return;
    const condition = 'REF_DEFAULT_VALUE_IS_NOT_ALLOWED_IN_PARTITION';
    throw new SparkError(condition, 'A partition has no default value.', {
      span: $.spanOf($.peek()),
    });
  });
  return $.oneOf(
    { when: () => startsQuantity($, 1), parse: () => $.rule('interval') },
    { when: () => atLiteral($), parse: () => $.rule('literal') },
    () => $.rule('parameter'),
  );
}

/** Either can follow a WITH clause. */
function queryOrInsert($: Grammar): Statement {
  const withTables = $.optional(() => $.rule('withClause'));
  $.build(() => rejectDataChange($));
  rejectMapReduce($);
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
