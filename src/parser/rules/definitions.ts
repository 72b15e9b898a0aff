import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { QualifiedName, Term } from '../../plan/syntax/expression.js';
import type {
  ColumnDefinition,
  CreateTable,
  Lifetime,
  OnConflict,
  Statement,
} from '../../plan/syntax/statement.js';
import type { Options } from '../../plan/table.js';
import { atSubquery, atWords } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { stringValue } from '../literals/string.js';
import { invalidQuery } from '../terms.js';

/** What every CREATE says before its columns. */
interface Header {
  readonly name: QualifiedName;
  readonly lifetime: Lifetime;
  readonly onConflict: OnConflict;
}

/** The clauses that may come in any order. */
type Clauses = Partial<Pick<CreateTable, 'options' | 'location' | 'comment' | 'properties'>> & {
  readonly partitions?: readonly (string | ColumnDefinition)[];
};

type ColumnOptions = {
  readonly notNull?: true;
  readonly default?: Term;
  readonly comment?: string;
};

const OTHER_TABLE_CLAUSES =
  /^(like|clustered|cluster|stored|row format|skewed|default collation) /i;
const OTHER_VIEW_CLAUSES = /^(with schema|default collation|partitioned on) /i;
const CONSTRAINT =
  /^(primary key|foreign key|unique [(,)]|check \(|references \w|constraint \w+ (primary|foreign|unique|check|references)) ?/i;

export const definitionRules = {
  create($) {
    $.expect('CREATE');
    const replace = $.accept('OR', 'REPLACE');
    const lifetime = $.optional(() => temporaryLifetime($)) ?? 'permanent';
    return $.oneOf<Statement>(
      () => {
        $.expect('VIEW');
        const view = header($, lifetime, replace);
        rejectOtherViewClause($);
        const readsFiles = (): boolean => $.sees($.at('(') ? $.beyondParentheses(0) : 0, 'USING');
        return $.oneOf(
          { when: () => readsFiles() && lifetime !== 'permanent', parse: () => fileView($, view) },
          () => queryView($, view),
        );
      },
      () => {
        $.accept('EXTERNAL');
        $.expect('TABLE');
        return table($, header($, lifetime, replace));
      },
    );
  },

  columnDefinition($): ColumnDefinition {
    rejectConstraint($);
    const name = $.rule('declaredName');
    const type = $.rule('dataType');
    const written = $.repeated(() => columnOption($));
    $.unsupported('generated columns', () => atWords($, /^generated /i));
    rejectConstraint($);
    return $.build((span) => {
      const options = merged(written, 'CREATE_TABLE_COLUMN_DESCRIPTOR_DUPLICATE', span);
      const { notNull, comment } = options;
      const metadata = comment === undefined ? undefined : { comment };
      return { name, type, nullable: !notNull, metadata, default: options.default };
    });
  },

  properties($) {
    const entries = $.parenthesized(() => $.list(() => property($)));
    return $.build((span) => merged(entries, 'DUPLICATE_KEY', span));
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

function fileView($: Grammar, view: Header): Statement {
  const columns = $.optional(() => $.parenthesized(() => $.list(() => $.rule('field'))));
  const format = formatName($);
  const options = $.optional(() => optionsClause($)) ?? {};
  return $.build((span) => ({ kind: 'createFileView', ...view, columns, format, options, span }));
}

function queryView($: Grammar, view: Header): Statement {
  const columns = $.optional(() =>
    $.parenthesized(() =>
      $.list(() => ({ name: $.rule('declaredName'), comment: $.optional(() => commentClause($)) })),
    ),
  );
  const clauses = $.repeated(() =>
    $.oneOf<Clauses>(
      () => ({ comment: commentClause($) }),
      () => propertiesClause($),
    ),
  );
  rejectOtherViewClause($);
  $.expect('AS');
  const { startOffset } = $.peek();
  const query = $.rule('query');
  return $.build((span) => {
    const { comment, properties = {} } = merged(clauses, 'DUPLICATE_CLAUSES', span);
    const queryText = span.sql.slice(startOffset, span.end);
    return { kind: 'createView', ...view, columns, comment, properties, query, queryText, span };
  });
}

function rejectOtherViewClause($: Grammar): void {
  $.unsupported('this clause of CREATE VIEW', () => atWords($, OTHER_VIEW_CLAUSES));
}

function table($: Grammar, target: Header): Statement {
  const declared = $.optional(
    () => $.parenthesized(() => $.list(() => $.rule('columnDefinition'))),
    () => !atSubquery($),
  );
  const format = $.optional(() => formatName($));
  const clauses = $.repeated(() => tableClause($));
  $.unsupported('this clause of CREATE TABLE', () => atWords($, OTHER_TABLE_CLAUSES));
  const query = $.optional(() => {
    $.accept('AS');
    return $.rule('query');
  });
  return $.build((span): Statement => {
    const { name, lifetime, onConflict } = target;
    const {
      partitions = [],
      options = {},
      properties = {},
      ...rest
    } = merged(clauses, 'DUPLICATE_CLAUSES', span);
    const typed = partitions.filter((partition) => typeof partition !== 'string');
    const columns = typed.length > 0 ? [...(declared ?? []), ...typed] : declared;
    if (query && columns)
      throw invalidQuery('A table made from a query takes its columns from it.', span);
    if (lifetime !== 'permanent') {
      if (query || format === undefined) throw invalidQuery('Use CREATE TEMPORARY VIEW.', span);
      return { kind: 'createFileView', name, lifetime, onConflict, columns, format, options, span };
    }
    const partitionedBy = partitions.map((each) => (typeof each === 'string' ? each : each.name));
    const layout = { columns, format, options, partitionedBy, properties, ...rest };
    return { kind: 'createTable', name, onConflict, ...layout, query, span };
  });
}

function tableClause($: Grammar): Clauses {
  return $.oneOf<Clauses>(
    () => ({ options: optionsClause($) }),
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
  );
}

function partitionColumn($: Grammar): string | ColumnDefinition {
  $.unsupported('partition transforms', () => $.sees(1, '('));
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
function rejectConstraint($: Grammar): void {
  $.build(() => {
    if (!atWords($, CONSTRAINT)) return;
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

function dottedText($: Grammar): string {
  const parts = $.rule('qualifiedName');
  return $.build(() => parts.join('.'));
}

function commentClause($: Grammar): string {
  $.expect('COMMENT');
  return $.rule('text');
}

function propertiesClause($: Grammar): Clauses {
  $.expect('TBLPROPERTIES');
  return { properties: $.rule('properties') };
}

function optionsClause($: Grammar): Options {
  $.expect('OPTIONS');
  const entries = Object.entries($.rule('properties'));
  return Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]));
}

/** Strings side by side are a key and its value here, and not one string. */
function singleString($: Grammar): string {
  const { image } = $.token('string');
  return $.build(() => stringValue(image, $.settings));
}

function property($: Grammar): Record<string, string> {
  const key = $.oneOf(
    () => dottedText($),
    () => singleString($),
  );
  $.accept('=');
  const value = $.oneOf(
    () => $.rule('text'),
    () => $.token('number').image,
    () => ($.either('TRUE', 'FALSE') === 'TRUE' ? 'true' : 'false'),
  );
  return $.build(() => ({ [key]: value }));
}

/** Joins parts of which no two may set the same key. */
function merged<Part extends object>(
  parts: readonly Part[],
  condition: 'DUPLICATE_KEY' | 'DUPLICATE_CLAUSES' | 'CREATE_TABLE_COLUMN_DESCRIPTOR_DUPLICATE',
  span: Span,
): Part {
  const entries = parts.flatMap((part) => Object.entries(part));
  const keys = entries.map(([key]) => key);
  const repeated = keys.find((key, position) => keys.indexOf(key) < position);
  if (repeated === undefined) return Object.fromEntries(entries) as Part;
  throw new SparkError(condition, `The same part is given twice: ${repeated}.`, { span });
}
