/**
 * Spark's settings that take any value here, because none changes rows, stored data or security.
 * Names follow `spark.sql.`, and `*` stands for any ending.
 */
import { sqlNameOf } from './spark-settings.js';

/** How Spark analyzes, optimizes and compiles a query, to the same result. */
const PLANNING = `
  adaptive.* cbo.* codegen.* statistics.* subexpressionElimination.*
  analyzer.canonicalization.* analyzer.maxIterations analyzer.singlePassResolver.*
  constraintPropagation.enabled cteRecursionAnchorRowsLimitToConvertToLocalRelation
  cteRelationDefMaxRows.enabled dataSource.* defaultSizeInBytes lazySetOperatorOutput.enabled
  legacy.useV1Command optimizeNullAwareAntiJoin useCommonExprIdForAlias view.maxNestedViewDepth
  parser.eagerEvalOfUnresolvedInlineTable parser.manageParserCaches parser.parserDfaCache*
  optimizer.avoidCollapseUDFWithExpensiveExpr optimizer.canChangeCachedPlanOutputPartitioning
  optimizer.collapseProjectAlwaysInline optimizer.datasourceV2* optimizer.disableHints
  optimizer.dynamicPartitionPruning.* optimizer.enableCsvExpressionOptimization
  optimizer.enableJsonExpressionOptimization optimizer.excludedRules optimizer.expression*
  optimizer.inSet* optimizer.maxIterations optimizer.metadataOnly optimizer.nested*
  optimizer.optimizeOneRowRelationSubquery* optimizer.plannedWrite.enabled
  optimizer.propagateDistinctKeys.enabled optimizer.pullHintsIntoSubqueries
  optimizer.replaceExceptWithFilter optimizer.runtime* optimizer.serializer.*
  optimizer.windowGroupLimitThreshold`;

/** Shuffles, joins, buffers, caches and threads. */
const RUNNING = `
  execution.* autoBroadcastJoinThreshold broadcast* maxBroadcastTableSize join.preferSortMergeJoin
  shuffle* classic.shuffleDependency.* connect.shuffleDependency.* exchange.reuse
  requireAllClusterKeys* unionOutputPartitioning leafNodeDefaultParallelism maxSinglePartitionBytes
  bucketing.* limit.* sort.enableRadixSort objectHashAggregate.* columnVector.offheap.enabled
  cartesianProductExec.* sessionWindow.buffer.* sortMergeJoinExec.* windowExec.*
  cache.serializer defaultCacheStorageLevel inMemory* session.localRelation*
  resultQueryStage.maxThreadThreshold subquery.maxThreadThreshold`;

/** How files are listed, split, decoded, laid out and committed. */
const FILES = `
  files.maxPartition* files.minPartitionNum files.openCostInBytes maxConcurrentOutputFileWriters
  filesourceTableRelationCacheSize metadataCacheTTLSeconds addPartitionInBatch.size
  legacy.bucketedTableScan.outputOrdering sources.bucketing.* sources.v2.bucketing.*
  sources.commitProtocolClass sources.outputCommitterClass sources.fileCompressionFactor
  sources.ignoreDataLocality sources.parallelPartitionDiscovery.* sources.use*
  csv.filterPushdown.enabled csv.parser.inputBufferSize json.filterPushdown.enabled json.useUnsafeRow
  orc.aggregatePushdown orc.columnar* orc.enable* orc.filterPushdown
  parquet.aggregatePushdown parquet.columnarReaderBatchSize parquet.enable* parquet.filterPushdown*
  parquet.output.committer.class parquet.pushdown.* parquet.recordLevelFilter.enabled
  parquet.respectSummaryFiles variant.pushVariantIntoScan variant.inferShreddingSchema
  variant.shredding.* variant.writeShredding.enabled`;

/** Logs, Spark's checks of itself, its shells and user interfaces, and the wording of errors. */
const DIAGNOSTICS = `
  debug* ui.* repl.* cli.print.header legacy.emptyCurrentDBInCli thriftServer.* thriftserver.*
  planChange* lightweightPlanChangeValidation expressionTreeChangeLog.level nameResolutionLog.level
  dataframeCache.logLevel event.truncate.length maxMetadataStringLength maxPlanStringLength
  extendedExplainProviders queryExecutionListeners error.messageFormat
  dataFrameQueryContext.enabled stackTracesInDataFrameContext legacy.raiseErrorWithoutErrorClass`;

/** Python, the JVM, and features that are refused here. Building one means judging its keys anew. */
const ABSENT_FEATURES = `
  pyspark.* python.* planner.pythonExecution.memory legacy.execution.*
  artifact.* udt.* maven.* extensions.test.loadFromCp defaultUrlStreamHandlerFactory.enabled
  datetime.java8API.enabled legacy.addSingleFileInAddFile legacy.allowUntypedScalaUDF
  legacy.dataset.* legacy.doLooseUpcast
  streaming.* pipelines.* optimizer.pruneFiltersCanPruneStreamingSubplan
  hive.* sources.schemaStringLengthThreshold  scriptTransformation.* 
  runCollationTypeCastsBeforeAliasAssignment.enabled tvf.allowMultipleTableArguments.enabled
  avro.deflate.level avro.xz.level avro.zstandard.* avro.filterPushdown.enabled
  legacy.replaceDatabricksSparkAvro.enabled legacy.useLegacyXMLParser
  orc.compression.codec
  legacy.db2.* legacy.mssqlserver.* legacy.mysql.* legacy.oracle.*`;

export const IGNORED_NAMES = [PLANNING, RUNNING, FILES, DIAGNOSTICS, ABSENT_FEATURES].flatMap(
  (names) => names.trim().split(/\s+/),
);

export function fitsName(name: string, pattern: string): boolean {
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

export function isIgnoredSetting(key: string): boolean {
  const name = sqlNameOf(key);
  return IGNORED_NAMES.some((pattern) => fitsName(name, pattern));
}
