import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { invalidOption, type OptionReader } from '../records/options.js';
import { checkCsvOptions } from './valid-options.js';

/** How a file marks its fields. An empty `quote` or `escape` means that there is none. */
export interface Dialect {
  readonly separator: string;
  readonly quote: string;
  readonly escape: string;
  /** Whether `""` inside quotes stands for a quote, as Excel and most other programs write it. */
  readonly doublesQuotes: boolean;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
}

const SEPARATOR_ESCAPES: Readonly<Partial<Record<string, string>>> = {
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  u0000: '\0',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

/** The dialect that Spark takes from the options. */
export function dialectOf(options: OptionReader): Dialect {
  checkCsvOptions(options);
  const quote = options.character('quote') ?? '"';
  const escape = options.character('escape') ?? '\\';
  return {
    separator: declaredSeparator(options) ?? ',',
    quote,
    escape: escape === quote ? '' : escape,
    doublesQuotes: escape === quote,
    trimsStart: options.flag('ignoreLeadingWhiteSpace') ?? false,
    trimsEnd: options.flag('ignoreTrailingWhiteSpace') ?? false,
  };
}

/** The same, but it refuses the options for quotes that only the writer follows. */
export function readingDialectOf(options: OptionReader): Dialect {
  options.refuse({ charToEscapeQuoteEscaping: [] });
  const handling = options.text('unescapedQuoteHandling') ?? 'STOP_AT_DELIMITER';
  if (handling.toUpperCase() === 'STOP_AT_DELIMITER') return dialectOf(options);
  throw notImplemented(`the option unescapedQuoteHandling='${handling}'`);
}

export function declaredSeparator(options: OptionReader): string | undefined {
  const text = options.text('sep') ?? options.text('delimiter');
  if (text === '') throw invalidOption('sep', text, 'at least one character');
  return text?.replace(/\\(u0000|.?)/gs, (_, name: string) => {
    const meaning = SEPARATOR_ESCAPES[name];
    if (meaning !== undefined) return meaning;
    throw new SparkError(
      `INVALID_DELIMITER_VALUE.${name === '' ? 'SINGLE_BACKSLASH' : 'UNSUPPORTED_SPECIAL_CHARACTER'}`,
      `The separator '${text}' has an unknown escape. For a backslash itself, write two.`,
    );
  });
}
