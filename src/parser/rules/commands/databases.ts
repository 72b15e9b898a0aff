import type { Statement } from '../../../syntax/statement.js';
import type { RuleDefinitions } from '../../grammar.js';
import { merged } from '../properties.js';
import { commentClause, DATABASE_WORDS, locationClause, rejectCollation } from './clauses.js';
import type { Clauses } from './results.js';

export const databaseRules = {
  createDatabase($) {
    $.expect('CREATE');
    $.either(...DATABASE_WORDS);
    const ifNotExists = $.accept('IF', 'NOT', 'EXISTS');
    const name = $.rule('objectName');
    const clauses = $.repeated(() =>
      $.oneOf<Clauses>(
        () => ({ comment: commentClause($) }),
        () => ({ location: locationClause($) }),
        () => {
          $.expect('WITH');
          $.either('DBPROPERTIES', 'PROPERTIES');
          return { properties: $.rule('properties') };
        },
      ),
    );
    rejectCollation($);
    return $.build((span): Statement => {
      const { comment, location, properties = {} } = merged(clauses, 'DUPLICATE_CLAUSES', span);
      return { kind: 'createDatabase', name, ifNotExists, comment, location, properties, span };
    });
  },

  dropDatabase($) {
    $.expect('DROP');
    $.either(...DATABASE_WORDS);
    const ifExists = $.accept('IF', 'EXISTS');
    const name = $.rule('objectName');
    const cascade = $.optional(() => $.either('RESTRICT', 'CASCADE')) === 'CASCADE';
    return $.build((span): Statement => ({ kind: 'dropDatabase', name, ifExists, cascade, span }));
  },

  use: ($) =>
    $.oneOf<Statement>(
      () => {
        $.expect('USE');
        $.optional(
          () => $.either(...DATABASE_WORDS),
          () => $.sees(1, 'name'),
        );
        const name = $.rule('objectName');
        return $.build((span) => ({ kind: 'use', name, span }));
      },
      () => {
        $.expect('SET', 'CATALOG');
        const name = $.oneOf(
          () => $.rule('declaredName'),
          () => $.rule('text'),
        );
        return $.build((span) => ({ kind: 'use', name: [name], isCatalog: true, span }));
      },
    ),
} satisfies Partial<RuleDefinitions>;
