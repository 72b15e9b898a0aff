import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../plan/syntax/expression.js';
import type { ColumnDefinition, Lifetime, Statement } from '../../plan/syntax/statement.js';
import { atSubquery, atWords, canEndQuery } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { rejectClause } from '../other-syntax.js';
import { invalidQuery } from '../terms.js';
import { dottedText, merged, optionsOf } from './properties.js';
import type { Clauses, Definition, Header } from './results.js';
import { isTypeName } from './types.js';

type ColumnOptions = {
  readonly notNull?: true;
  readonly default?: Term;
  readonly comment?: string;
};

const OTHER_TABLE_CLAUSES =
  /^(like|cluster(ed)? by|stored (as|by)|row format|skewed by|default collation) /i;
const OTHER_VIEW_CLAUSES = /^(with schema|default collation|partitioned on) /i;
const TABLE_CONSTRAINT = /^(constraint \S+ )?(primary key|foreign key|unique \(|check \()/i;
const COLUMN_CONSTRAINT = /^(constraint \S+ )?(primary key|unique|check \(|references) /i;

/** The properties that have a clause of their own, or that only the catalog sets. */
const RESERVED_PROPERTIES = ['provider', 'location', 'owner', 'external', 'is_managed_location'];

export const definitionRules = {
  create($) {
    $.expect('CREATE');
    const replace = $.accept('OR', 'REPLACE');
    const lifetime = $.optional(() => temporaryLifetime($)) ?? 'permanent';
    const readsFiles = (): boolean =>
      lifetime !== 'permanent' && $.sees($.at('(') ? $.beyondParentheses(0) : 0, 'USING');
    const { target, define } = $.oneOf(
      () => {
        $.expect('VIEW');
        const target = header($, lifetime, replace);
        rejectClause($, 'CREATE VIEW', OTHER_VIEW_CLAUSES);
        const define = $.oneOf({ when: readsFiles, parse: () => $.rule('fileView') }, () =>
          $.rule('queryView'),
        );
        return { target, define };
      },
      () => {
        $.accept('EXTERNAL');
        const word = $.token('TABLE');
        $.build(() => {
          if (lifetime === 'globalTemporary' || (replace && lifetime === 'temporary')) {
            throw $.syntaxError(word, 'Expected VIEW.');
          }
          if (replace && $.at('IF', 'NOT')) {
            throw $.syntaxError($.peek(1), 'IF NOT EXISTS cannot go with OR REPLACE.');
          }
        });
        return { target: header($, lifetime, replace), define: $.rule('tableDefinition') };
      },
    );
    return $.build((span) => define(target, span));
  },

  fileView($): Definition {
    const columns = $.optional(() => $.parenthesized(() => $.list(() => $.rule('field'))));
    const format = formatName($);
    const written = $.clause(['OPTIONS'], () => $.rule('properties'));
    return (view, span) => {
      const options = optionsOf(Object.entries(written ?? {}));
      return { kind: 'createFileView', ...view, columns, format, options, span };
    };
  },

  queryView($): Definition {
    const columns = $.optional(() =>
      $.parenthesized(() =>
        $.list(() => ({
          name: $.rule('declaredName'),
          comment: $.optional(() => commentClause($)),
        })),
      ),
    );
    const clauses = $.repeated(() =>
      $.oneOf<Clauses>(
        () => ({ comment: commentClause($) }),
        () => propertiesClause($),
      ),
    );
    rejectClause($, 'CREATE VIEW', OTHER_VIEW_CLAUSES);
    $.expect('AS');
    const { startOffset } = $.peek();
    const query = $.rule('query');
    return (view, span) => {
      const { comment, properties = {} } = merged(clauses, 'DUPLICATE_CLAUSES', span);
      if (view.lifetime !== 'permanent' && Object.keys(properties).length > 0) {
        throw invalidQuery('A temporary view has no TBLPROPERTIES.', span);
      }
      const queryText = span.sql.slice(startOffset, span.end);
      return { kind: 'createView', ...view, columns, comment, properties, query, queryText, span };
    };
  },

  tableDefinition($): Definition {
    const declared = $.optional(
      () => $.parenthesized(() => $.list(() => $.rule('columnDefinition'))),
      () => atColumnDefinitions($),
    );
    const format = $.optional(() => formatName($));
    const clauses = $.repeated(() => $.rule('tableClause'));
    rejectClause($, 'CREATE TABLE', OTHER_TABLE_CLAUSES);
    const query = $.optional(() => {
      $.accept('AS');
      return $.rule('query');
    });
    return ({ name, lifetime, onConflict }, span) => {
      const {
        partitions = [],
        options = {},
        properties = {},
        ...rest
      } = merged(clauses, 'DUPLICATE_CLAUSES', span);
      checkUnreserved(Object.keys(properties), span);
      const typed = partitions.filter((partition) => typeof partition !== 'string');
      const columns = typed.length > 0 ? [...(declared ?? []), ...typed] : declared;
      if (query && columns) {
        throw invalidQuery('A table made from a query takes its columns from it.', span);
      }
      if (lifetime !== 'permanent') {
        if (query || format === undefined) throw invalidQuery('Use CREATE TEMPORARY VIEW.', span);
        return {
          kind: 'createFileView',
          name,
          lifetime,
          onConflict,
          columns,
          format,
          options,
          span,
        };
      }
      const partitionedBy = partitions.map((each) => (typeof each === 'string' ? each : each.name));
      const layout = { columns, format, options, partitionedBy, properties, ...rest };
      return { kind: 'createTable', name, onConflict, ...layout, query, span };
    };
  },

  tableClause: ($) =>
    $.oneOf<Clauses>(
      () => {
        $.expect('OPTIONS');
        return { options: $.rule('tableOptions') };
      },
      () => ({ comment: commentClause($) }),
      () => propertiesClause($),
      () => {
        $.expect('LOCATION');
        return { location: $.rule('text') };
      },
      () => {
        $.expect('PARTITIONED', 'BY');
        return { partitions: $.parenthesized(() => $.list(() => partitionColumn($))) };
      },
    ),

  columnDefinition($): ColumnDefinition {
    rejectConstraint($, TABLE_CONSTRAINT);
    const name = $.rule('declaredName');
    const type = $.rule('dataType');
    const written = $.repeated(() => columnOption($));
    $.unsupported('generated columns', () => atWords($, /^generated /i));
    rejectConstraint($, COLUMN_CONSTRAINT);
    return $.build((span) => {
      const options = merged(written, 'CREATE_TABLE_COLUMN_DESCRIPTOR_DUPLICATE', span);
      const { notNull, comment } = options;
      const metadata = comment === undefined ? undefined : { comment };
      return { name, type, nullable: !notNull, metadata, default: options.default };
    });
  },

  drop($) {
    $.expect('DROP');
    const object = $.either('TABLE', 'VIEW') === 'TABLE' ? 'table' : 'view';
    const ifExists = $.accept('IF', 'EXISTS');
    const name = $.rule('objectName');
    $.optional(
      () => $.expect('PURGE'),
      () => object === 'table',
    );
    return $.build((span): Statement => ({ kind: 'drop', object, name, ifExists, span }));
  },
} satisfies Partial<RuleDefinitions>;

function temporaryLifetime($: Grammar): Lifetime {
  const isGlobal = $.accept('GLOBAL');
  $.either('TEMPORARY', 'TEMP');
  return isGlobal ? 'globalTemporary' : 'temporary';
}

function header($: Grammar, lifetime: Lifetime, replace: boolean): Header {
  const ifNotExists = $.accept('IF', 'NOT', 'EXISTS');
  const name = $.rule('objectName');
  return $.build((span) => {
    if (ifNotExists && (replace || lifetime !== 'permanent')) {
      throw invalidQuery(
        `IF NOT EXISTS cannot go with ${replace ? 'OR REPLACE' : 'TEMPORARY'}.`,
        span,
      );
    }
    if (lifetime !== 'permanent' && name.length > 1) {
      const condition =
        name.length > 2 ? 'IDENTIFIER_TOO_MANY_NAME_PARTS' : 'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS';
      throw new SparkError(
        condition,
        'A temporary view belongs to no database: use a plain name.',
        { span },
      );
    }
    return { name, lifetime, onConflict: replace ? 'replace' : ifNotExists ? 'ignore' : 'fail' };
  });
}

/** `(from STRING)` could be a query too, but Spark reads it as a column. */
function atColumnDefinitions($: Grammar): boolean {
  if (!atSubquery($) || !canEndQuery($, $.beyondParentheses(0))) return true;
  if ($.sees(1, 'WITH')) return $.sees(3, ',', ')');
  return (
    $.sees(1, 'FROM', 'TABLE', 'VALUES') && isTypeName($.peek(2).image) && !$.sees(3, 'string')
  );
}

function checkUnreserved(keys: readonly string[], span: Span): void {
  const reserved = keys.find((key) => RESERVED_PROPERTIES.includes(key));
  if (reserved === undefined) return;
  const message = `The table property ${reserved} is reserved, and TBLPROPERTIES cannot set it.`;
  throw new SparkError('UNSUPPORTED_FEATURE.SET_TABLE_PROPERTY', message, { span });
}

function partitionColumn($: Grammar): string | ColumnDefinition {
  $.unsupported('partition transforms', () => $.sees(1, '('));
  $.unsupported('partitioning by a field of a struct', () => $.sees(1, '.'));
  return $.oneOf<string | ColumnDefinition>(
    { when: () => $.sees(1, 'name'), parse: () => $.rule('columnDefinition') },
    () => $.rule('declaredName'),
  );
}

function columnOption($: Grammar): ColumnOptions {
  return $.oneOf<ColumnOptions>(
    () => {
      $.expect('NOT', 'NULL');
      return { notNull: true };
    },
    () => {
      $.expect('DEFAULT');
      return { default: $.rule('expression') };
    },
    () => ({ comment: commentClause($) }),
  );
}

/** Spark parses constraints, but its tables of files take none. */
function rejectConstraint($: Grammar, opening: RegExp): void {
  $.build(() => {
    if (!atWords($, opening)) return;
    const message = 'Tables have no constraints but NOT NULL.';
    throw new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message, {
      span: $.spanOf($.peek()),
    });
  });
}

function formatName($: Grammar): string {
  $.expect('USING');
  return dottedText($);
}

function commentClause($: Grammar): string {
  $.expect('COMMENT');
  return $.rule('text');
}

function propertiesClause($: Grammar): Clauses {
  $.expect('TBLPROPERTIES');
  return { properties: $.rule('properties') };
}
