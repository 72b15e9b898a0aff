/** The options that Spark's file formats and Kindling's have, for the compiler and for slips. */
import { refuseNearMiss } from './arguments.js';
import type { OptionValue } from './source-options.js';

// prettier-ignore
const NAMES = [
  // The reader's and the writer's own
  'format', 'schema', 'mode', 'partitionBy', 'signal', 'onProgress',
  // Any file
  'path', 'paths', 'basePath', 'pathGlobFilter', 'recursiveFileLookup', 'modifiedAfter',
  'modifiedBefore', 'ignoreCorruptFiles', 'ignoreMissingFiles', 'ignoreInvalidPartitionPaths',
  'timeZone', 'compression', 'codec', 'maxRecordsPerFile', 'partitionOverwriteMode',
  // Text of any kind
  'encoding', 'charset', 'lineSep', 'multiLine', 'wholetext', 'locale', 'samplingRatio',
  'dateFormat', 'timeFormat', 'timestampFormat', 'timestampNTZFormat',
  'enableDateTimeParsingFallback', 'columnNameOfCorruptRecord', 'singleVariantColumn',
  // CSV
  'header', 'inferSchema', 'preferDate', 'enforceSchema', 'sep', 'delimiter', 'quote', 'quoteAll',
  'escape', 'escapeQuotes', 'charToEscapeQuoteEscaping', 'unescapedQuoteHandling', 'comment',
  'ignoreLeadingWhiteSpace', 'ignoreTrailingWhiteSpace', 'nullValue', 'emptyValue', 'nanValue',
  'positiveInf', 'negativeInf', 'maxColumns', 'maxCharsPerColumn', 'maxMalformedLogPerPartition',
  'columnPruning', 'inputBufferSize', 'extension', 'autoDetect', 'decimalMark', 'inferSpellings',
  'escapeFormulas',
  // JSON
  'primitivesAsString', 'prefersDecimal', 'inferTimestamp', 'dropFieldIfAllNull', 'allowComments',
  'allowUnquotedFieldNames', 'allowSingleQuotes', 'allowNumericLeadingZeros',
  'allowNonNumericNumbers', 'allowBackslashEscapingAnyCharacter', 'allowUnquotedControlChars',
  'ignoreNullFields', 'pretty', 'writeNonAsciiCharacterAsCodePoint', 'useUnsafeRow',
  'maxNestingDepth', 'maxNumLen', 'maxStringLen',
  // Parquet, ORC, Arrow and workbooks
  'mergeSchema', 'datetimeRebaseMode', 'int96RebaseMode', 'ipcFormat', 'sheet',
  // Delta
  'versionAsOf', 'timestampAsOf', 'overwriteSchema', 'replaceWhere', 'readChangeFeed',
  'startingVersion', 'endingVersion', 'startingTimestamp', 'endingTimestamp', 'userMetadata',
  'readChangeData', 'txnAppId', 'txnVersion',
] as const;

const CHECKED_FORMATS = ['csv', 'json', 'text', 'parquet', 'orc', 'arrow', 'xlsx', 'delta'];
const FOLDED_NAMES = new Set(NAMES.map((name) => name.toLowerCase()));

type Name = (typeof NAMES)[number];

/** The names for an editor to offer. */
export type FileOptions = {
  readonly [Key in Exclude<Name, 'schema' | 'partitionBy' | 'signal' | 'onProgress'>]?: OptionValue;
};

/** Refuses a name that is no option in any case of letters. Those with a dot are a library's. */
export type Spelled<Given> = Given & {
  readonly [
    Key in keyof Given & string as string extends Key
      ? never
      : Lowercase<Key> extends Lowercase<Name> | `${string}.${string}`
        ? never
        : Key
  ]: NoSuchOption;
};

interface NoSuchOption {
  readonly noSuchOption: never;
}

/** Another kind of source, such as a database, may have options of any name. */
export function checkOptionNames(names: readonly string[], format: string | undefined): void {
  if (format === undefined || !CHECKED_FORMATS.includes(format.toLowerCase())) return;
  for (const name of names) if (!FOLDED_NAMES.has(name)) refuseNearMiss(name, NAMES);
}
