/** The settings that Kindling reads. Any other key outside `kindling.` is kept, and has no effect. */

export interface SettingDefinition<Type> {
  readonly default: Type;
  /** Another value would change answers in a way that is not built, and so is refused. */
  readonly onlyDefault?: boolean;
  /** What a valid value is, to finish the sentence "It must be …". */
  readonly expected: string;
  /** Gives `undefined` for text that is not valid. */
  parse(text: string): Type | undefined;
  /** Spark's name for what is wrong with such text, where that is not its type. */
  faultOf?(text: string): 'OUT_OF_RANGE_OF_OPTIONS' | 'REQUIREMENT' | undefined;
}

function flag(initial: boolean): SettingDefinition<boolean> {
  const words = choice('true', 'false');
  return {
    default: initial,
    expected: 'true or false',
    parse: (text) => (words.parse(text) === undefined ? undefined : words.parse(text) === 'true'),
  };
}

function integer(initial: number): SettingDefinition<number> {
  return {
    default: initial,
    expected: 'a whole number',
    parse: parseInteger,
  };
}

function positive(initial: number): SettingDefinition<number> {
  return {
    default: initial,
    expected: 'a whole number above zero',
    parse: (text) => (Number(text) > 0 ? parseInteger(text) : undefined),
    faultOf: (text) => (parseInteger(text) === undefined ? undefined : 'REQUIREMENT'),
  };
}

function parseInteger(text: string): number | undefined {
  const value = Number(text);
  return /^[+-]?\d+$/.test(text.trim()) && value === (value | 0) ? value : undefined;
}

function text(initial: string): SettingDefinition<string> {
  return { default: initial, expected: 'text', parse: (value) => value };
}

/** The first word is the default. */
function choice<const Word extends string>(...words: Word[]): SettingDefinition<Word> {
  return {
    default: words[0],
    expected: `one of ${words.join(', ')}`,
    parse: (text) => words.find((word) => word.toLowerCase() === text.trim().toLowerCase()),
    faultOf: () => 'OUT_OF_RANGE_OF_OPTIONS',
  };
}

function unbuilt<Type>(definition: SettingDefinition<Type>): SettingDefinition<Type> {
  return { ...definition, onlyDefault: true };
}

export const DEFINITIONS = {
  /** `true` generates loops once a query has seen enough rows to repay it; `always` does at once. */
  'kindling.codegen': choice('true', 'false', 'always'),
  /** Off, only the rules that a plan needs in order to run are applied. */
  'kindling.optimizer': flag(true),
  /** Checks the plan after each optimizer rule. */
  'kindling.validatePlans': flag(false),
  /** `always` returns every BIGINT as a `bigint`. */
  'kindling.bigint': choice('whenNeeded', 'always'),
  /** The most rows in a batch. */
  'kindling.batchSize': positive(8192),
  /** The most threads that a query may use. Every query uses one. */
  'kindling.threads': positive(1),

  'spark.sql.ansi.enabled': flag(false),
  'spark.sql.ansi.doubleQuotedIdentifiers': flag(false),
  'spark.sql.ansi.enforceReservedKeywords': flag(false),
  'spark.sql.ansi.relationPrecedence': flag(false),
  'spark.sql.binaryOutputStyle': choice('UTF-8', 'BASIC', 'BASE64', 'HEX', 'HEX_DISCRETE'),
  'spark.sql.caseSensitive': flag(false),
  'spark.sql.columnNameOfCorruptRecord': text('_corrupt_record'),
  'spark.sql.cteRecursionLevelLimit': integer(100),
  'spark.sql.cteRecursionRowLimit': integer(1000000),
  'spark.sql.decimalOperations.allowPrecisionLoss': flag(true),
  'spark.sql.function.concatBinaryAsString': flag(false),
  'spark.sql.function.eltOutputAsString': flag(false),
  'spark.sql.groupByAliases': flag(true),
  'spark.sql.groupByOrdinal': flag(true),
  'spark.sql.orderByOrdinal': flag(true),
  'spark.sql.lateralColumnAlias.enableImplicitResolution': flag(true),
  'spark.sql.mapKeyDedupPolicy': choice('EXCEPTION', 'LAST_WIN'),
  'spark.sql.parser.escapedStringLiterals': flag(false),
  'spark.sql.parser.quotedRegexColumnNames': flag(false),
  'spark.sql.pivotMaxValues': integer(10000),
  /** Unset, it is the zone of the machine. */
  'spark.sql.session.timeZone': text(''),
  'spark.sql.shuffle.partitions': positive(200),
  'spark.sql.sources.default': text('parquet'),
  'spark.sql.sources.partitionOverwriteMode': choice('STATIC', 'DYNAMIC'),
  'spark.sql.storeAssignmentPolicy': choice('ANSI', 'LEGACY', 'STRICT'),
  'spark.sql.timeType.enabled': flag(false),
  'spark.sql.timestampType': choice('TIMESTAMP_LTZ', 'TIMESTAMP_NTZ'),
  'spark.sql.variable.substitute': flag(true),
  'spark.sql.warehouse.dir': text(''),
  'spark.sql.legacy.allowParameterlessCount': flag(false),
  'spark.sql.legacy.allowStarWithSingleTableIdentifierInCount': flag(false),
  'spark.sql.legacy.bangEqualsNot': flag(false),
  'spark.sql.legacy.codingErrorAction': flag(false),
  'spark.sql.legacy.consecutiveStringLiterals.enabled': flag(false),
  'spark.sql.legacy.ctePrecedencePolicy': unbuilt(choice('CORRECTED', 'LEGACY', 'EXCEPTION')),
  'spark.sql.legacy.scalarSubqueryAllowGroupByNonEqualityCorrelatedPredicate': unbuilt(flag(false)),
  'spark.sql.legacy.scalarSubqueryCountBugBehavior': unbuilt(flag(false)),
  'spark.sql.legacy.interval.enabled': flag(false),
  'spark.sql.legacy.javaCharsets': flag(false),
  'spark.sql.legacy.negativeIndexInArrayInsert': flag(false),
  'spark.sql.legacy.nullInEmptyListBehavior': flag(true),
  'spark.sql.legacy.parser.havingWithoutGroupByAsWhere': flag(false),
  'spark.sql.legacy.percentileDiscCalculation': flag(false),
  'spark.sql.legacy.raiseErrorWithoutErrorClass': flag(false),
  'spark.sql.legacy.setopsPrecedence.enabled': flag(false),
  'spark.sql.legacy.sizeOfNull': flag(true),
  'spark.sql.legacy.timeParserPolicy': choice('CORRECTED', 'LEGACY', 'EXCEPTION'),
  'spark.sql.parquet.binaryAsString': flag(false),
  'spark.sql.parquet.mergeSchema': flag(false),
  'spark.sql.optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled': unbuilt(
    flag(false),
  ),
  'spark.sql.optimizer.decorrelateSubqueryLegacyIncorrectCountHandling.enabled': unbuilt(
    flag(false),
  ),
  'spark.sql.optimizer.scalarSubqueryUseSingleJoin': flag(true),
};
