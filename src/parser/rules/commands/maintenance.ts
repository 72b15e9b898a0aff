/** The statements about caches and statistics. None of them changes an answer. */
import { SparkError } from '../../../errors/spark-error.js';
import type { Analyze, Statement } from '../../../syntax/statement.js';
import type { RuleDefinitions } from '../../grammar.js';
import { invalidQuery } from '../../terms.js';
import { optionalPartition, remainingText } from './clauses.js';
import { inDatabase } from './inspections.js';

export const maintenanceRules = {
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

  refresh($) {
    $.expect('REFRESH');
    return $.oneOf<Statement>(
      {
        when: () => $.sees(1, 'name'),
        parse: () => {
          const isFunction = $.either('TABLE', 'FUNCTION') === 'FUNCTION';
          const name = $.rule('objectName');
          return $.build((span) => ({ kind: 'refresh', name, isFunction, span }));
        },
      },
      () => {
        const path = remainingText($);
        return $.build((span) => {
          if (/^(['"].+['"]|\S+)$/s.test(path)) return { kind: 'refresh', span };
          throw invalidQuery('Write REFRESH TABLE name, or REFRESH and a path in quotes.', span);
        });
      },
    );
  },

  analyze($) {
    $.expect('ANALYZE');
    const target = $.oneOf<Analyze['target']>(
      () => {
        $.expect('TABLE');
        return { table: $.rule('objectName'), partition: optionalPartition($) };
      },
      () => ($.expect('TABLES'), { database: inDatabase($) }),
    );
    $.expect('COMPUTE', 'STATISTICS');
    const columns = $.clause(['FOR'], () =>
      $.oneOf<Analyze['columns']>(
        () => ($.expect('ALL', 'COLUMNS'), 'all'),
        () => ($.expect('COLUMNS'), $.list(() => $.rule('identifier'))),
      ),
    );
    const word = $.optional(
      () => $.rule('identifier'),
      () => !columns,
    );
    return $.build((span): Statement => {
      const noScan = word?.toUpperCase() === 'NOSCAN';
      if (noScan || word === undefined) return { kind: 'analyze', target, columns, noScan, span };
      const condition = 'INVALID_SQL_SYNTAX.ANALYZE_TABLE_UNEXPECTED_NOSCAN';
      throw new SparkError(condition, 'Only NOSCAN or FOR … COLUMNS can follow.', { span });
    });
  },
} satisfies Partial<RuleDefinitions>;
