import { invalidOption, type OptionReader } from '../records/options.js';

const FLAGS = [
  ...['header', 'inferSchema', 'preferDate', 'enforceSchema', 'multiLine', 'columnPruning'],
  ...['ignoreLeadingWhiteSpace', 'ignoreTrailingWhiteSpace', 'escapeQuotes', 'quoteAll'],
  'enableDateTimeParsingFallback',
];
const CHARACTERS = ['quote', 'escape', 'comment', 'charToEscapeQuoteEscaping'];
const INTEGERS = ['maxColumns', 'maxCharsPerColumn', 'inputBufferSize'];
const QUOTE_HANDLING = [
  'STOP_AT_CLOSING_QUOTE',
  'BACK_TO_DELIMITER',
  'STOP_AT_DELIMITER',
  'SKIP_VALUE',
  'RAISE_ERROR',
];

/** Spark checks every CSV option wherever it takes any, even one that has no effect there. */
export function checkCsvOptions(options: OptionReader): void {
  for (const name of FLAGS) options.flag(name);
  for (const name of CHARACTERS) options.character(name);
  for (const name of INTEGERS) options.integer(name);
  options.choice('unescapedQuoteHandling', QUOTE_HANDLING);
  const ratio = options.text('samplingRatio') ?? '1';
  if (Number.isNaN(Number(ratio)) || ratio.trim() === '')
    throw invalidOption('samplingRatio', ratio, 'a number');
  const ending = options.text('lineSep') ?? '\n';
  if (ending.length < 1 || ending.length > 2)
    throw invalidOption('lineSep', ending, 'one or two characters');
}
