/** SHOW and DESCRIBE. */
import { SparkError } from '../../../errors/spark-error.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Inspection, ShowObjects } from '../../../syntax/inspection.js';
import type { Statement } from '../../../syntax/statement.js';
import { startsQuery } from '../../gates.js';
import type { Grammar, RuleDefinitions } from '../../grammar.js';
import { DATABASE_WORDS, optionalPartition, remainingText } from './clauses.js';

const LISTED = {
  CATALOGS: 'catalogs',
  DATABASES: 'databases',
  SCHEMAS: 'databases',
  NAMESPACES: 'databases',
  TABLES: 'tables',
  VIEWS: 'views',
} as const;

const ORIGINS = ['USER', 'SYSTEM', 'ALL'] as const;

export const inspectionRules = {
  show($) {
    $.expect('SHOW');
    const inspection = $.oneOf<Statement>(
      {
        when: () => $.sees(0, 'FUNCTIONS') || ($.sees(1, 'FUNCTIONS') && !$.at('PARTITIONS')),
        parse: () => $.rule('showFunctions'),
      },
      () => {
        const word = $.either(...(Object.keys(LISTED) as (keyof typeof LISTED)[]));
        const database = inDatabase($);
        const pattern = $.optional(() => ($.accept('LIKE'), $.rule('text')));
        return { kind: 'show', objects: LISTED[word], database, pattern };
      },
      () => {
        $.expect('TABLE', 'EXTENDED');
        const database = inDatabase($);
        $.expect('LIKE');
        const pattern = $.rule('text');
        return { kind: 'showTableDetails', database, pattern, partition: optionalPartition($) };
      },
      () => {
        $.expect('CURRENT');
        $.either(...DATABASE_WORDS);
        return { kind: 'showCurrentDatabase' };
      },
      () => {
        $.expect('COLUMNS');
        $.either('FROM', 'IN');
        return { kind: 'showColumns', name: $.rule('objectName'), database: inDatabase($) };
      },
      () => {
        $.expect('TBLPROPERTIES');
        const name = $.rule('objectName');
        const key = $.optional(() => $.parenthesized(() => $.rule('propertyKey')));
        return { kind: 'showProperties', name, key };
      },
      () => {
        $.expect('PARTITIONS');
        const name = $.rule('objectName');
        return { kind: 'showPartitions', name, partition: optionalPartition($) };
      },
      () => {
        $.expect('CREATE', 'TABLE');
        const name = $.rule('objectName');
        return { kind: 'showCreateTable', name, asSerde: $.accept('AS', 'SERDE') };
      },
    );
    return $.build((span) => ({ ...inspection, span }));
  },

  showFunctions($): ShowObjects {
    const word = $.optional(
      () => $.rule('identifier'),
      () => !$.at('FUNCTIONS'),
    );
    $.expect('FUNCTIONS');
    const database = inDatabase($);
    const pattern = $.optional(() => {
      $.optional(
        () => $.expect('LIKE'),
        () => $.sees(1, 'name', 'string', ':', '?'),
      );
      return $.oneOf(
        () => $.rule('text'),
        () => {
          const name = $.rule('qualifiedName');
          return $.build(() => name[name.length - 1]);
        },
      );
    });
    return $.build((span) => {
      const origin = ORIGINS.find((each) => each === (word ?? 'ALL').toUpperCase());
      if (origin) return { kind: 'show', objects: 'functions', origin, database, pattern };
      const message = 'Write SHOW FUNCTIONS, with USER, SYSTEM or ALL before FUNCTIONS.';
      throw new SparkError('INVALID_SQL_SYNTAX.SHOW_FUNCTIONS_INVALID_SCOPE', message, { span });
    });
  },

  describe($) {
    $.either('DESCRIBE', 'DESC');
    const inspection = $.oneOf<Statement>(
      {
        when: () => !$.sees(1, 'end', ';', '.'),
        parse: () => {
          $.expect('FUNCTION');
          return { kind: 'describeFunction', extended: extended($), name: functionName($) };
        },
      },
      {
        when: () => $.sees(1, 'name'),
        parse: () => {
          $.either(...DATABASE_WORDS);
          return { kind: 'describeDatabase', extended: extended($), name: $.rule('objectName') };
        },
      },
      {
        when: () => startsQuery($, $.at('QUERY') ? 1 : 0) && !$.at('TABLE'),
        parse: (): Inspection => {
          $.accept('QUERY');
          return { kind: 'describeQuery', query: $.rule('query') };
        },
      },
      () => $.rule('describeTable'),
    );
    return $.build((span) => ({ ...inspection, span }));
  },

  describeTable($) {
    $.optional(
      () => $.expect('TABLE'),
      () => $.sees(1, 'name'),
    );
    const isExtended = extended($);
    const name = $.rule('objectName');
    const partition = optionalPartition($);
    const column = $.optional(
      () => $.rule('qualifiedName'),
      () => !$.at('AS', 'JSON'),
    );
    const asJson = $.accept('AS', 'JSON');
    return { kind: 'describeTable', name, extended: isExtended, partition, column, asJson };
  },
} satisfies Partial<RuleDefinitions>;

export function inDatabase($: Grammar): QualifiedName | undefined {
  return $.optional(() => {
    $.either('FROM', 'IN');
    return $.rule('objectName');
  });
}

function extended($: Grammar): boolean {
  const word = $.optional(
    () => $.either('EXTENDED', 'FORMATTED'),
    () => !$.sees(1, 'end', ';', '.'),
  );
  return word !== undefined;
}

/** A name, the same in quotes, or an operator. */
function functionName($: Grammar): QualifiedName {
  return $.oneOf<QualifiedName>(
    { when: () => $.at('name'), parse: () => $.rule('objectName') },
    { when: () => $.at('string'), parse: () => [$.rule('text')] },
    () => [remainingText($)],
  );
}
