import { choice, flag, integer, text } from './kinds.js';

/** How queries are parsed and their names resolved. */
export const DIALECT_SETTINGS = {
  'kindling.dialect': choice('spark', 'databricks'),
  /** The folder that stands for `dbfs:/`, and holds `Volumes`. */
  'kindling.dbfsRoot': text(''),
  /** What DEFAULT COLLATION sets for the query of a view. */
  'kindling.defaultCollation': text(''),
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
  'spark.sql.transposeMaxValues': integer(500),
  'spark.sql.legacy.allowParameterlessCount': flag(false),
  'spark.sql.legacy.allowStarWithSingleTableIdentifierInCount': flag(false),
  'spark.sql.legacy.bangEqualsNot': flag(false),
  'spark.sql.legacy.consecutiveStringLiterals.enabled': flag(false),
  'spark.sql.legacy.ctePrecedencePolicy': choice('CORRECTED', 'LEGACY', 'EXCEPTION'),
  'spark.sql.legacy.integerGroupingId': flag(false),
  'spark.sql.legacy.nullInEmptyListBehavior': flag(true),
  'spark.sql.legacy.parser.havingWithoutGroupByAsWhere': flag(false),
  'spark.sql.legacy.setopsPrecedence.enabled': flag(false),
  'spark.sql.optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled': flag(false),
  'spark.sql.optimizer.decorrelateSubqueryLegacyIncorrectCountHandling.enabled': flag(false),
  'spark.sql.optimizer.optimizeUncorrelatedInSubqueriesInJoinCondition.enabled': flag(true),
  'spark.sql.optimizer.scalarSubqueryUseSingleJoin': flag(true),
};
