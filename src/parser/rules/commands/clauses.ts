/** Phrases that several statements share. */
import { SparkError } from '../../../errors/spark-error.js';
import type { ColumnDefinition, PartitionClause } from '../../../syntax/statement.js';
import { atWords } from '../../gates.js';
import type { Grammar } from '../../grammar.js';
import { dottedText } from '../properties.js';
import type { Clauses } from './results.js';

export const DATABASE_WORDS = ['DATABASE', 'SCHEMA', 'NAMESPACE'] as const;

/** What `parse` gives, with the text that it read. */
export function written<Result>($: Grammar, parse: () => Result): { value: Result; text: string } {
  const { startOffset } = $.peek();
  const value = parse();
  return { value, text: $.build(({ sql, end }) => sql.slice(startOffset, end)) };
}

/** The rest of the statement as it was written, for what need not be SQL. */
export function remainingText($: Grammar): string {
  const tokens = $.repeated(() => $.token('anything'));
  return $.build(({ sql, end }) =>
    sql.slice(tokens.at(0)?.startOffset ?? end, end).replace(/[\s;]+$/, ''),
  );
}

export function formatName($: Grammar): string {
  $.expect('USING');
  return dottedText($);
}

export function commentClause($: Grammar): string {
  $.expect('COMMENT');
  return $.rule('text');
}

export function locationClause($: Grammar): string {
  $.expect('LOCATION');
  const location = $.rule('text');
  return $.build((span) => {
    if (location !== '') return location;
    throw new SparkError('INVALID_EMPTY_LOCATION', 'A location cannot be empty.', { span });
  });
}

export function propertiesClause($: Grammar): Clauses {
  $.expect('TBLPROPERTIES');
  return { properties: $.rule('properties') };
}

export function defaultClause($: Grammar): Pick<ColumnDefinition, 'default' | 'defaultText'> {
  $.expect('DEFAULT');
  const { value, text } = written($, () => $.rule('expression'));
  return { default: value, defaultText: text };
}

export function optionalPartition($: Grammar): PartitionClause {
  return (
    $.optional(
      () => $.rule('partitionValues'),
      () => $.sees(1, '('),
    ) ?? []
  );
}

export function rejectCollation($: Grammar): void {
  $.unsupported('collations', () => atWords($, /^default collation /i));
}

/** Spark needs Hive for a table that is described by its SerDe. */
export function rejectHiveFormat($: Grammar): void {
  $.build(() => {
    if (!atWords($, /^(stored (as|by)|row format) /i)) return;
    const message = 'STORED AS and ROW FORMAT need Hive. Name the format with USING.';
    throw new SparkError('NOT_SUPPORTED_COMMAND_WITHOUT_HIVE_SUPPORT', message, {
      span: $.spanOf($.peek()),
    });
  });
}
