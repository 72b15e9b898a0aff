import { type Dialect, dialectOf } from '../../functions/csv/dialect.js';
import type { ReadContext } from '../format.js';
import { detects, type Remark } from '../text/detection.js';

/** How one file is laid out: what the options say, and else what the file shows. */
export interface CsvLayout {
  readonly dialect: Dialect;
  /** Whether a record whose quotes do not pair up is tried with the other way to escape them. */
  readonly detectsEscape: boolean;
  /** Empty where there is none. */
  readonly comment: string;
  /** Whether quotes may hold line breaks. `undefined` allows those whose quotes pair up properly. */
  readonly multiLine: boolean | undefined;
  /** With `multiLine`, the file's own line ending is read as a line feed inside quotes. */
  readonly ownEnding?: string;
  /** The lines above the table: a `sep=` line, or a title. */
  readonly preambleLines: number;
  readonly hasHeader: boolean;
}

/** A layout, and how the file led to it. */
export interface FoundLayout {
  readonly layout: CsvLayout;
  readonly remarks: readonly Remark[];
}

/** The layout before any of the file has been seen. */
export function declaredLayout(context: ReadContext): CsvLayout {
  const { options } = context;
  const dialect = dialectOf(options);
  return {
    dialect,
    detectsEscape: detects(context) && dialect.quote !== '' && options.text('escape') === undefined,
    comment: options.character('comment') ?? '',
    multiLine: options.flag('multiLine') ?? (detects(context) ? undefined : false),
    preambleLines: 0,
    hasHeader: options.flag('header') ?? options.flag('autoDetect') ?? false,
  };
}

export function withDialect(layout: CsvLayout, changes: Partial<Dialect>): CsvLayout {
  return { ...layout, dialect: { ...layout.dialect, ...changes } };
}
