import type { Span } from '../../../errors/span.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { Buckets, ColumnDefinition } from '../../../syntax/statement.js';
import { setting } from '../../../settings/settings.js';
import { atSubquery, atWords, canEndQuery } from '../../gates.js';
import type { Grammar, RuleDefinitions } from '../../grammar.js';
import { invalidQuery } from '../../terms.js';
import { integer } from '../literals.js';
import { merged } from '../properties.js';
import { isTypeName } from '../types.js';
import {
  commentClause,
  defaultClause,
  formatName,
  locationClause,
  propertiesClause,
  rejectCollation,
  rejectHiveFormat,
} from './clauses.js';
import type { Clauses, Definition } from './results.js';

type ColumnOptions = Pick<ColumnDefinition, 'default' | 'defaultText'> & {
  readonly notNull?: true;
  readonly comment?: string;
};

export const GENERATED = /^generated (always|by) /i;
export const COLUMN_CONSTRAINT = /^(constraint \S+ )?(primary key|unique|check \(|references) /i;
const TABLE_CONSTRAINT = /^(constraint \S+ )?(primary key|foreign key|unique \(|check \()/i;

export const tableRules = {
  tableDefinition($): Definition {
    const declared = $.optional(
      () => $.parenthesized(() => $.list(() => tableColumn($))),
      () => atColumnDefinitions($),
    );
    const format = $.optional(() => formatName($));
    const clauses = $.repeated(() => $.rule('tableClause'));
    rejectOtherClauses($);
    const query = $.optional(() => {
      $.accept('AS');
      return $.rule('query');
    });
    return (header, span) => {
      const written = merged(clauses, 'DUPLICATE_CLAUSES', span);
      checkCompatible(written, span);
      const { partitions = [], options = {}, properties = {}, ...rest } = written;
      const typed = partitions.filter((partition) => typeof partition !== 'string');
      const columns = typed.length > 0 ? [...(declared ?? []), ...typed] : declared;
      if (query && columns) {
        throw invalidQuery('A table made from a query takes its columns from it.', span);
      }
      if (header.lifetime !== 'permanent') {
        if (query || format === undefined) throw invalidQuery('Use CREATE TEMPORARY VIEW.', span);
        return { kind: 'createFileView', ...header, columns, format, options, span };
      }
      const { name, onConflict } = header;
      const partitionedBy = partitions.map((each) => (typeof each === 'string' ? each : each.name));
      const layout = { columns, format, options, partitionedBy, properties, ...rest };
      return { kind: 'createTable', name, onConflict, ...layout, query, span };
    };
  },

  tableLike($): Definition {
    $.expect('LIKE');
    const source = $.rule('objectName');
    const clauses = $.repeated(() =>
      $.oneOf<Clauses>(
        () => ({ format: formatName($) }),
        () => ({ location: locationClause($) }),
        () => propertiesClause($),
      ),
    );
    rejectOtherClauses($);
    return ({ name, onConflict }, span) => {
      const { format, location, properties = {} } = merged(clauses, 'DUPLICATE_CLAUSES', span);
      const layout = { format, location, properties };
      return { kind: 'createTableLike', name, onConflict, source, ...layout, span };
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
      () => ({ location: locationClause($) }),
      () => {
        $.expect('PARTITIONED', 'BY');
        return { partitions: $.parenthesized(() => $.list(() => partitionColumn($))) };
      },
      () => ({ buckets: buckets($) }),
      () => {
        $.expect('CLUSTER', 'BY');
        return { clusteredBy: $.rule('nameList') };
      },
    ),

  columnDefinition($): ColumnDefinition {
    const name = $.rule('declaredName');
    const type = $.rule('dataType');
    const written = $.repeated(() => columnOption($));
    return $.build((span) => {
      const options = merged(written, 'CREATE_TABLE_COLUMN_DESCRIPTOR_DUPLICATE', span);
      const { notNull, comment, ...defaults } = options;
      const metadata = comment === undefined ? undefined : { comment };
      return { name, type, nullable: !notNull, metadata, ...defaults };
    });
  },
} satisfies Partial<RuleDefinitions>;

function tableColumn($: Grammar): ColumnDefinition {
  rejectFeature($, TABLE_CONSTRAINT, 'constraints but NOT NULL');
  const column = $.rule('columnDefinition');
  $.optional(
    () => $.expect('PRIMARY', 'KEY'),
    () => setting($.settings, 'kindling.ignorePrimaryKeys'),
  );
  rejectFeature($, GENERATED, 'generated columns');
  rejectFeature($, COLUMN_CONSTRAINT, 'constraints but NOT NULL');
  return column;
}

/** `(from STRING)` could be a query too, but Spark reads it as a column. */
function atColumnDefinitions($: Grammar): boolean {
  if (!atSubquery($) || !canEndQuery($, $.beyondParentheses(0))) return true;
  if ($.sees(1, 'WITH')) return $.sees(3, ',', ')');
  return (
    $.sees(1, 'FROM', 'TABLE', 'VALUES') && isTypeName($.peek(2).image) && !$.sees(3, 'string')
  );
}

function checkCompatible(clauses: Clauses, span: Span): void {
  if (clauses.location !== undefined && clauses.options?.path !== undefined) {
    throw invalidQuery("Give either LOCATION or the option 'path'.", span);
  }
  if (!clauses.clusteredBy || !(clauses.partitions ?? clauses.buckets)) return;
  const other = clauses.partitions ? 'PARTITIONED_BY' : 'BUCKETING';
  const message = 'CLUSTER BY goes with neither PARTITIONED BY nor CLUSTERED BY.';
  throw new SparkError(`SPECIFY_CLUSTER_BY_WITH_${other}_IS_NOT_ALLOWED`, message, { span });
}

function partitionColumn($: Grammar): string | ColumnDefinition {
  $.unsupported('bucket() in PARTITIONED BY', () => $.at('BUCKET', '('));
  $.unsupported('partitioning by a field of a struct', () => $.sees(1, '.'));
  $.build(() => {
    if (!$.sees(1, '(') || atWords($, /^identifier /i)) return;
    const message = 'A table of files is partitioned by columns, not by functions of them.';
    throw new SparkError('UNSUPPORTED_PARTITION_TRANSFORM', message, { span: $.spanOf($.peek()) });
  });
  return $.oneOf<string | ColumnDefinition>(
    { when: () => $.sees(1, 'name'), parse: () => $.rule('columnDefinition') },
    () => $.rule('declaredName'),
  );
}

function buckets($: Grammar): Buckets {
  $.expect('CLUSTERED', 'BY');
  const columns = $.rule('nameList');
  const sortedBy = $.clause(['SORTED', 'BY'], () =>
    $.parenthesized(() =>
      $.list(() => {
        const name = $.rule('declaredName');
        const direction = $.optional(() => $.either('ASC', 'DESC'));
        return $.build((span) => {
          if (direction === 'DESC') throw invalidQuery('Buckets sort in ascending order.', span);
          return name;
        });
      }),
    ),
  );
  $.expect('INTO');
  const count = integer($);
  $.expect('BUCKETS');
  return { count, columns, sortedBy: sortedBy ?? [] };
}

function columnOption($: Grammar): ColumnOptions {
  return $.oneOf<ColumnOptions>(
    () => {
      $.expect('NOT', 'NULL');
      return { notNull: true };
    },
    () => defaultClause($),
    () => ({ comment: commentClause($) }),
  );
}

function rejectOtherClauses($: Grammar): void {
  rejectCollation($);
  rejectHiveFormat($);
  $.build((span) => {
    if (!atWords($, /^skewed by /i)) return;
    throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', 'Spark SQL has no SKEWED BY.', { span });
  });
}

/** Spark parses more than its tables of files can do. */
function rejectFeature($: Grammar, opening: RegExp, feature: string): void {
  $.build(() => {
    if (!atWords($, opening)) return;
    throw new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', `Tables have no ${feature}.`, {
      span: $.spanOf($.peek()),
    });
  });
}
