import { choice, flag, integer, unbuilt } from './kinds.js';

/** How queries are parsed and their names resolved. */
export const DIALECT_SETTINGS = {
  'spark.sql.ansi.enabled': flag(false),
  'spark.sql.ansi.doubleQuotedIdentifiers': flag(false),
  'spark.sql.ansi.enforceReservedKeywords': flag(false),
  'spark.sql.ansi.relationPrecedence': flag(false),
  'spark.sql.caseSensitive': flag(false),
  'spark.sql.cteRecursionLevelLimit': integer(100),
  'spark.sql.cteRecursionRowLimit': integer(1000000),
  'spark.sql.groupByAliases': flag(true),
  'spark.sql.groupByOrdinal': flag(true),
  'spark.sql.orderByOrdinal': flag(true),
  'spark.sql.lateralColumnAlias.enableImplicitResolution': flag(true),
  'spark.sql.parser.escapedStringLiterals': flag(false),
  'spark.sql.parser.quotedRegexColumnNames': flag(false),
  'spark.sql.pivotMaxValues': integer(10000),
  'spark.sql.legacy.allowParameterlessCount': flag(false),
  'spark.sql.legacy.allowStarWithSingleTableIdentifierInCount': flag(false),
  'spark.sql.legacy.bangEqualsNot': flag(false),
  'spark.sql.legacy.consecutiveStringLiterals.enabled': flag(false),
  'spark.sql.legacy.ctePrecedencePolicy': unbuilt(choice('CORRECTED', 'LEGACY', 'EXCEPTION')),
  'spark.sql.legacy.scalarSubqueryAllowGroupByNonEqualityCorrelatedPredicate': unbuilt(flag(false)),
  'spark.sql.legacy.scalarSubqueryCountBugBehavior': unbuilt(flag(false)),
  'spark.sql.legacy.nullInEmptyListBehavior': flag(true),
  'spark.sql.legacy.parser.havingWithoutGroupByAsWhere': flag(false),
  'spark.sql.legacy.setopsPrecedence.enabled': flag(false),
  'spark.sql.optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled': unbuilt(
    flag(false),
  ),
  'spark.sql.optimizer.decorrelateSubqueryLegacyIncorrectCountHandling.enabled': unbuilt(
    flag(false),
  ),
  'spark.sql.optimizer.scalarSubqueryUseSingleJoin': flag(true),
};
