import { EmbeddedActionsParser, type IOrAlt, type IToken } from 'chevrotain';
import type { Span } from '../errors/span.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { type Settings, settingsOf } from '../settings/settings.js';
import { endOf, VOCABULARY } from './lexer.js';
import { LazyLookahead } from './lookahead.js';
import { nested, Nesting, parseInStages } from './nesting.js';
import { type Parenthesis, pairParentheses } from './parentheses.js';
import * as calls from './rules/calls.js';
import * as alterations from './rules/commands/alterations.js';
import * as changes from './rules/commands/changes.js';
import * as clauses from './rules/commands/clauses.js';
import * as creation from './rules/commands/creation.js';
import * as databases from './rules/commands/databases.js';
import * as delta from './rules/commands/delta.js';
import * as functions from './rules/commands/functions.js';
import * as inspections from './rules/commands/inspections.js';
import * as maintenance from './rules/commands/maintenance.js';
import * as rowChanges from './rules/commands/row-changes.js';
import * as settings from './rules/commands/settings.js';
import * as statements from './rules/commands/statements.js';
import * as tableChanges from './rules/commands/table-changes.js';
import * as tables from './rules/commands/tables.js';
import * as variables from './rules/commands/variables.js';
import * as views from './rules/commands/views.js';
import * as constraints from './rules/databricks/constraints.js';
import * as copying from './rules/databricks/copy-into.js';
import * as databricks from './rules/databricks/statements.js';
import * as pastTables from './rules/databricks/tables.js';
import * as hints from './rules/hints.js';
import * as joins from './rules/joins.js';
import * as literals from './rules/literals.js';
import * as names from './rules/names.js';
import * as operators from './rules/operators.js';
import * as pipes from './rules/pipes.js';
import * as predicates from './rules/predicates.js';
import * as primaries from './rules/primaries.js';
import * as properties from './rules/properties.js';
import * as queries from './rules/queries.js';
import * as relations from './rules/relations.js';
import * as reshaping from './rules/reshaping.js';
import * as blocks from './rules/scripting/blocks.js';
import * as control from './rules/scripting/control.js';
import * as select from './rules/select.js';
import * as tableFunctions from './rules/table-functions.js';
import * as types from './rules/types.js';
import * as windows from './rules/windows.js';
import { SYNTAX_ADVICE } from './syntax-messages.js';
import { isA, type TokenName, TOKENS } from './tokens.js';

export interface ParserInput {
  readonly sql: string;
  readonly tokens: IToken[];
  readonly settings: Settings;
}

/**
 * Spark SQL's grammar. The rules' bodies are in `rules/`, and build syntax trees as they go.
 *
 * Chevrotain decides by one token, and a `GATE` looks further where that is not enough. It records
 * the grammar by running each rule once with no input. So code that uses the results of other
 * rules, or their arguments, goes in an `ACTION`.
 */
export class SqlParser extends EmbeddedActionsParser {
  sql = '';
  settings = settingsOf();
  parentheses = new Map<IToken, Parenthesis>();
  nesting = new Nesting();
  #postponed?: SparkError;

  // Statements
  readonly singleStatement = this.RULE('singleStatement', statements.singleStatementRule);
  readonly statement = this.RULE('statement', nested('statement', statements.statementRule));
  readonly queryOrChange = this.RULE('queryOrChange', statements.queryOrChangeRule);
  readonly drop = this.RULE('drop', statements.dropRule);
  readonly explain = this.RULE('explain', statements.explainRule);

  readonly insertTarget = this.RULE('insertTarget', changes.insertTargetRule);
  readonly insertDirectory = this.RULE('insertDirectory', changes.insertDirectoryRule);
  readonly insertTable = this.RULE('insertTable', changes.insertTableRule);
  readonly multiInsert = this.RULE('multiInsert', changes.multiInsertRule);
  readonly truncate = this.RULE('truncate', changes.truncateRule);

  readonly rowChange = this.RULE('rowChange', rowChanges.rowChangeRule);
  readonly changedTable = this.RULE('changedTable', rowChanges.changedTableRule);
  readonly changeAlias = this.RULE('changeAlias', rowChanges.changeAliasRule);
  readonly optionalCondition = this.RULE('optionalCondition', rowChanges.optionalConditionRule);
  readonly assignments = this.RULE('assignments', rowChanges.assignmentsRule);
  readonly merge = this.RULE('merge', rowChanges.mergeRule);
  readonly mergeSource = this.RULE('mergeSource', rowChanges.mergeSourceRule);
  readonly mergeClause = this.RULE('mergeClause', rowChanges.mergeClauseRule);
  readonly mergeInsert = this.RULE('mergeInsert', rowChanges.mergeInsertRule);
  readonly columnPaths = this.RULE('columnPaths', rowChanges.columnPathsRule);
  readonly bareColumnPaths = this.RULE('bareColumnPaths', rowChanges.bareColumnPathsRule);
  readonly optionallyEnclosedPaths = this.RULE(
    'optionallyEnclosedPaths',
    rowChanges.optionallyEnclosedPathsRule,
  );

  readonly deltaStatement = this.RULE('deltaStatement', delta.deltaStatementRule);
  readonly tableOrPath = this.RULE('tableOrPath', delta.tableOrPathRule);
  readonly describeDelta = this.RULE('describeDelta', delta.describeDeltaRule);
  readonly restore = this.RULE('restore', delta.restoreRule);
  readonly optimize = this.RULE('optimize', delta.optimizeRule);
  readonly reorganize = this.RULE('reorganize', delta.reorganizeRule);
  readonly vacuum = this.RULE('vacuum', delta.vacuumRule);
  readonly convertToDelta = this.RULE('convertToDelta', delta.convertToDeltaRule);
  readonly clusteringColumns = this.RULE('clusteringColumns', delta.clusteringColumnsRule);
  readonly tableClone = this.RULE('tableClone', delta.tableCloneRule);
  readonly generation = this.RULE('generation', delta.generationRule);
  readonly identity = this.RULE('identity', delta.identityRule);
  readonly writtenExpression = this.RULE('writtenExpression', delta.writtenExpressionRule);

  readonly declare = this.RULE('declare', variables.declareRule);
  readonly setVariables = this.RULE('setVariables', variables.setVariablesRule);
  readonly variableAssignments = this.RULE('variableAssignments', variables.assignmentsRule);
  readonly executeImmediate = this.RULE('executeImmediate', variables.executeImmediateRule);
  readonly variableNames = this.RULE('variableNames', variables.variableNamesRule);

  readonly show = this.RULE('show', inspections.showRule);
  readonly showObjects = this.RULE('showObjects', inspections.showObjectsRule);
  readonly showFunctions = this.RULE('showFunctions', inspections.showFunctionsRule);
  readonly inDatabase = this.RULE('inDatabase', inspections.inDatabaseRule);
  readonly describe = this.RULE('describe', inspections.describeRule);
  readonly describeTable = this.RULE('describeTable', inspections.describeTableRule);
  readonly optionalExtended = this.RULE('optionalExtended', inspections.optionalExtendedRule);
  readonly describedFunction = this.RULE('describedFunction', inspections.describedFunctionRule);

  readonly cache = this.RULE('cache', maintenance.cacheRule);
  readonly uncache = this.RULE('uncache', maintenance.uncacheRule);
  readonly clearCache = this.RULE('clearCache', maintenance.clearCacheRule);
  readonly refresh = this.RULE('refresh', maintenance.refreshRule);
  readonly analyze = this.RULE('analyze', maintenance.analyzeRule);
  readonly analyzedColumns = this.RULE('analyzedColumns', maintenance.analyzedColumnsRule);

  readonly setTimeZone = this.RULE('setTimeZone', settings.setTimeZoneRule);
  readonly setSetting = this.RULE('setSetting', settings.setSettingRule);
  readonly resetSetting = this.RULE('resetSetting', settings.resetSettingRule);

  // Databricks
  readonly historyTable = this.RULE('historyTable', pastTables.historyTableRule);
  readonly shortTimeTravel = this.RULE('shortTimeTravel', pastTables.shortTimeTravelRule);
  readonly columnComment = this.RULE('columnComment', databricks.columnCommentRule);
  readonly copyInto = this.RULE('copyInto', copying.copyIntoRule);
  readonly copySource = this.RULE('copySource', copying.copySourceRule);
  readonly copyClause = this.RULE('copyClause', copying.copyClauseRule);
  readonly constraint = this.RULE('constraint', constraints.constraintRule);
  readonly addKey = this.RULE('addKey', constraints.addKeyRule);
  readonly databricksStatement = this.RULE(
    'databricksStatement',
    databricks.databricksStatementRule,
  );
  readonly createCatalog = this.RULE('createCatalog', databricks.createCatalogRule);
  readonly dropCatalog = this.RULE('dropCatalog', databricks.dropCatalogRule);
  readonly createVolume = this.RULE('createVolume', databricks.createVolumeRule);

  // Scripts
  readonly script = this.RULE('script', blocks.scriptRule);
  readonly block = this.RULE('block', blocks.blockRule);
  readonly namedCondition = this.RULE('namedCondition', blocks.namedConditionRule);
  readonly sqlState = this.RULE('sqlState', blocks.sqlStateRule);
  readonly handler = this.RULE('handler', blocks.handlerRule);
  readonly trigger = this.RULE('trigger', blocks.triggerRule);
  readonly scriptStatement = this.RULE(
    'scriptStatement',
    nested('scriptStatement', control.scriptStatementRule),
  );
  readonly scriptBody = this.RULE('scriptBody', control.scriptBodyRule);
  readonly scriptValue = this.RULE('scriptValue', control.scriptValueRule);
  readonly label = this.RULE('label', control.labelRule);
  readonly labelled = this.RULE('labelled', control.labelledRule);
  readonly loop = this.RULE('loop', control.loopRule);
  readonly forLoop = this.RULE('forLoop', control.forLoopRule);
  readonly branch = this.RULE('branch', control.branchRule);
  readonly lastBranch = this.RULE('lastBranch', control.lastBranchRule);
  readonly ifStatement = this.RULE('ifStatement', control.ifStatementRule);
  readonly caseStatement = this.RULE('caseStatement', control.caseStatementRule);
  readonly jump = this.RULE('jump', control.jumpRule);

  // Definitions
  readonly createDatabase = this.RULE('createDatabase', databases.createDatabaseRule);
  readonly dropDatabase = this.RULE('dropDatabase', databases.dropDatabaseRule);
  readonly use = this.RULE('use', databases.useRule);
  readonly setCatalog = this.RULE('setCatalog', databases.setCatalogRule);

  readonly create = this.RULE('create', creation.createRule);
  readonly temporary = this.RULE('temporary', creation.temporaryRule);
  readonly createView = this.RULE('createView', creation.createViewRule);
  readonly createFunction = this.RULE('createFunction', creation.createFunctionRule);
  readonly createTable = this.RULE('createTable', creation.createTableRule);
  readonly relationHeader = this.RULE('relationHeader', creation.relationHeaderRule);

  readonly tableDefinition = this.RULE('tableDefinition', tables.tableDefinitionRule);
  readonly asQuery = this.RULE('asQuery', tables.asQueryRule);
  readonly tableLike = this.RULE('tableLike', tables.tableLikeRule);
  readonly tableClause = this.RULE('tableClause', tables.tableClauseRule);
  readonly tableColumns = this.RULE('tableColumns', tables.tableColumnsRule);
  readonly columnDefinition = this.RULE('columnDefinition', tables.columnDefinitionRule);
  readonly partitionColumn = this.RULE('partitionColumn', tables.partitionColumnRule);
  readonly buckets = this.RULE('buckets', tables.bucketsRule);

  readonly fileView = this.RULE('fileView', views.fileViewRule);
  readonly queryView = this.RULE('queryView', views.queryViewRule);
  readonly viewColumns = this.RULE('viewColumns', views.viewColumnsRule);
  readonly viewQuery = this.RULE('viewQuery', views.viewQueryRule);
  readonly schemaMode = this.RULE('schemaMode', views.schemaModeRule);

  readonly functionDefinition = this.RULE('functionDefinition', functions.functionDefinitionRule);
  readonly returnsClause = this.RULE('returnsClause', functions.returnsClauseRule);
  readonly functionCharacteristic = this.RULE(
    'functionCharacteristic',
    functions.functionCharacteristicRule,
  );

  readonly alter = this.RULE('alter', alterations.alterRule);
  readonly alteredName = this.RULE('alteredName', alterations.alteredNameRule);
  readonly comment = this.RULE('comment', alterations.commentRule);
  readonly repair = this.RULE('repair', alterations.repairRule);
  readonly databaseChange = this.RULE('databaseChange', alterations.databaseChangeRule);
  readonly viewChange = this.RULE('viewChange', alterations.viewChangeRule);
  readonly rename = this.RULE('rename', alterations.renameRule);
  readonly propertyChange = this.RULE('propertyChange', alterations.propertyChangeRule);
  readonly propertiesWord = this.RULE('propertiesWord', alterations.propertiesWordRule);

  readonly tableChange = this.RULE('tableChange', tableChanges.tableChangeRule);
  readonly refusedChange = this.RULE('refusedChange', tableChanges.refusedChangeRule);
  readonly deltaChange = this.RULE('deltaChange', tableChanges.deltaChangeRule);
  readonly tableSetting = this.RULE('tableSetting', tableChanges.tableSettingRule);
  readonly addColumns = this.RULE('addColumns', tableChanges.addColumnsRule);
  readonly newColumns = this.RULE('newColumns', tableChanges.newColumnsRule);
  readonly columnPosition = this.RULE('columnPosition', tableChanges.columnPositionRule);
  readonly alterColumns = this.RULE('alterColumns', tableChanges.alterColumnsRule);
  readonly columnChange = this.RULE('columnChange', tableChanges.columnChangeRule);
  readonly columnAction = this.RULE('columnAction', tableChanges.columnActionRule);
  readonly addPartitions = this.RULE('addPartitions', tableChanges.addPartitionsRule);
  readonly dropPartitions = this.RULE('dropPartitions', tableChanges.dropPartitionsRule);
  readonly renamePartition = this.RULE('renamePartition', tableChanges.renamePartitionRule);

  readonly ifExists = this.RULE('ifExists', clauses.ifExistsRule);
  readonly ifNotExists = this.RULE('ifNotExists', clauses.ifNotExistsRule);
  readonly formatClause = this.RULE('formatClause', clauses.formatClauseRule);
  readonly commentClause = this.RULE('commentClause', clauses.commentClauseRule);
  readonly locationClause = this.RULE('locationClause', clauses.locationClauseRule);
  readonly propertiesClause = this.RULE('propertiesClause', clauses.propertiesClauseRule);
  readonly defaultClause = this.RULE('defaultClause', clauses.defaultClauseRule);
  readonly optionalPartition = this.RULE('optionalPartition', clauses.optionalPartitionRule);
  readonly partitionValues = this.RULE('partitionValues', clauses.partitionValuesRule);
  readonly partitionValue = this.RULE('partitionValue', clauses.partitionValueRule);
  readonly remainingText = this.RULE('remainingText', clauses.remainingTextRule);

  readonly properties = this.RULE('properties', properties.propertiesRule);
  readonly optionalOptions = this.RULE('optionalOptions', properties.optionalOptionsRule);
  readonly property = this.RULE('property', properties.propertyRule);
  readonly tableOptions = this.RULE('tableOptions', properties.tableOptionsRule);
  readonly propertyKey = this.RULE('propertyKey', properties.propertyKeyRule);

  // Queries
  readonly query = this.RULE('query', nested('query', queries.queryRule));
  readonly subquery = this.RULE('subquery', queries.subqueryRule);
  readonly withClause = this.RULE('withClause', queries.withClauseRule);
  readonly commonTable = this.RULE('commonTable', queries.commonTableRule);
  readonly queryBody = this.RULE('queryBody', nested('queryBody', queries.queryBodyRule));
  readonly setOperand = this.RULE('setOperand', queries.setOperandRule);
  readonly primaryQuery = this.RULE('primaryQuery', queries.primaryQueryRule);
  readonly resultClauses = this.RULE('resultClauses', queries.resultClausesRule);
  readonly ordering = this.RULE('ordering', queries.orderingRule);
  readonly limitClause = this.RULE('limitClause', queries.limitClauseRule);

  readonly select = this.RULE('select', select.selectRule);
  readonly fromFirstSelect = this.RULE('fromFirstSelect', select.fromFirstSelectRule);
  readonly selectAfterFrom = this.RULE('selectAfterFrom', select.selectAfterFromRule);
  readonly selectList = this.RULE('selectList', select.selectListRule);
  readonly selectTail = this.RULE('selectTail', select.selectTailRule);
  readonly groupByClause = this.RULE('groupByClause', select.groupByClauseRule);
  readonly groupingAnalytics = this.RULE('groupingAnalytics', select.groupingAnalyticsRule);
  readonly rollupOrCube = this.RULE('rollupOrCube', select.rollupOrCubeRule);
  readonly groupingSets = this.RULE(
    'groupingSets',
    nested('groupingSets', select.groupingSetsRule),
  );
  readonly groupingSet = this.RULE('groupingSet', select.groupingSetRule);

  readonly hint = this.RULE('hint', hints.hintRule);

  readonly pipeOperator = this.RULE('pipeOperator', pipes.pipeOperatorRule);
  readonly pipeSelect = this.RULE('pipeSelect', pipes.pipeSelectRule);
  readonly pipeSet = this.RULE('pipeSet', pipes.pipeSetRule);
  readonly pipeDrop = this.RULE('pipeDrop', pipes.pipeDropRule);
  readonly pipeWhere = this.RULE('pipeWhere', pipes.pipeWhereRule);
  readonly pipeReshaping = this.RULE('pipeReshaping', pipes.pipeReshapingRule);
  readonly pipeAggregate = this.RULE('pipeAggregate', pipes.pipeAggregateRule);
  readonly pipeResultClause = this.RULE('pipeResultClause', pipes.pipeResultClauseRule);

  // Relations
  readonly fromClause = this.RULE('fromClause', joins.fromClauseRule);
  readonly joinOperand = this.RULE('joinOperand', joins.joinOperandRule);
  readonly relationSuffixes = this.RULE('relationSuffixes', joins.relationSuffixesRule);
  readonly join = this.RULE('join', joins.joinRule);
  readonly joinType = this.RULE('joinType', joins.joinTypeRule);
  readonly semiOrAnti = this.RULE('semiOrAnti', joins.semiOrAntiRule);
  readonly joinCriteria = this.RULE('joinCriteria', joins.joinCriteriaRule);

  readonly primaryRelation = this.RULE(
    'primaryRelation',
    nested('primaryRelation', relations.primaryRelationRule),
  );
  readonly namedTable = this.RULE('namedTable', relations.namedTableRule);
  readonly timeTravel = this.RULE('timeTravel', relations.timeTravelRule);
  readonly derivedTable = this.RULE('derivedTable', relations.derivedTableRule);
  readonly nestedJoin = this.RULE('nestedJoin', relations.nestedJoinRule);
  readonly inlineTable = this.RULE('inlineTable', relations.inlineTableRule);
  readonly optionalSample = this.RULE('optionalSample', relations.optionalSampleRule);
  readonly optionalTableAlias = this.RULE('optionalTableAlias', relations.optionalTableAliasRule);

  readonly tableFunction = this.RULE('tableFunction', tableFunctions.tableFunctionRule);
  readonly tableFunctionArgument = this.RULE(
    'tableFunctionArgument',
    tableFunctions.tableFunctionArgumentRule,
  );
  readonly tableArgument = this.RULE('tableArgument', tableFunctions.tableArgumentRule);
  readonly tablePartitioning = this.RULE('tablePartitioning', tableFunctions.tablePartitioningRule);

  readonly lateralView = this.RULE('lateralView', reshaping.lateralViewRule);
  readonly pivot = this.RULE('pivot', reshaping.pivotRule);
  readonly pivotColumn = this.RULE('pivotColumn', reshaping.pivotColumnRule);
  readonly unpivot = this.RULE('unpivot', reshaping.unpivotRule);
  readonly unpivotIntoOne = this.RULE('unpivotIntoOne', reshaping.unpivotIntoOneRule);
  readonly unpivotIntoSeveral = this.RULE('unpivotIntoSeveral', reshaping.unpivotIntoSeveralRule);
  readonly unpivotGroup = this.RULE('unpivotGroup', reshaping.unpivotGroupRule);
  readonly unpivotColumn = this.RULE('unpivotColumn', reshaping.unpivotColumnRule);
  readonly sample = this.RULE('sample', reshaping.sampleRule);
  readonly sampleSize = this.RULE('sampleSize', reshaping.sampleSizeRule);

  // Expressions
  readonly namedExpression = this.RULE(
    'namedExpression',
    nested('namedExpression', operators.namedExpressionRule),
  );
  readonly namedExpressions = this.RULE('namedExpressions', operators.namedExpressionsRule);
  readonly expressions = this.RULE('expressions', operators.expressionsRule);
  readonly expression = this.RULE('expression', nested('expression', operators.expressionRule));
  readonly conjunction = this.RULE('conjunction', operators.conjunctionRule);
  readonly negation = this.RULE('negation', operators.negationRule);
  readonly valueExpression = this.RULE(
    'valueExpression',
    nested('valueExpression', operators.valueExpressionRule),
  );
  readonly binaryOperator = this.RULE('binaryOperator', operators.binaryOperatorRule);
  readonly unaryExpression = this.RULE('unaryExpression', operators.unaryExpressionRule);

  readonly predicate = this.RULE('predicate', predicates.predicateRule);
  readonly optionalNot = this.RULE('optionalNot', predicates.optionalNotRule);
  readonly truthTest = this.RULE('truthTest', predicates.truthTestRule);
  readonly betweenTest = this.RULE('betweenTest', predicates.betweenTestRule);
  readonly inTest = this.RULE('inTest', predicates.inTestRule);
  readonly likeTest = this.RULE('likeTest', predicates.likeTestRule);
  readonly regexpTest = this.RULE('regexpTest', predicates.regexpTestRule);

  readonly postfixExpression = this.RULE('postfixExpression', primaries.postfixExpressionRule);
  readonly postfix = this.RULE('postfix', primaries.postfixRule);
  readonly primaryExpression = this.RULE('primaryExpression', primaries.primaryExpressionRule);
  readonly reference = this.RULE('reference', primaries.referenceRule);
  readonly star = this.RULE('star', primaries.starRule);
  readonly variantPath = this.RULE('variantPath', primaries.variantPathRule);
  readonly pathField = this.RULE('pathField', primaries.pathFieldRule);
  readonly pathSubscript = this.RULE('pathSubscript', primaries.pathSubscriptRule);
  readonly caseExpression = this.RULE('caseExpression', primaries.caseExpressionRule);
  readonly lambda = this.RULE('lambda', primaries.lambdaRule);
  readonly parenthesizedOrRow = this.RULE('parenthesizedOrRow', primaries.parenthesizedOrRowRule);
  readonly exists = this.RULE('exists', primaries.existsRule);
  readonly scalarSubquery = this.RULE('scalarSubquery', primaries.scalarSubqueryRule);

  // Calls
  readonly functionCall = this.RULE('functionCall', calls.functionCallRule);
  readonly argumentList = this.RULE('argumentList', calls.argumentListRule);
  readonly argument = this.RULE('argument', calls.argumentRule);
  readonly withinGroup = this.RULE('withinGroup', calls.withinGroupRule);
  readonly filterClause = this.RULE('filterClause', calls.filterClauseRule);
  readonly nullTreatment = this.RULE('nullTreatment', calls.nullTreatmentRule);
  readonly cast = this.RULE('cast', calls.castRule);
  readonly extract = this.RULE('extract', calls.extractRule);
  readonly substring = this.RULE('substring', calls.substringRule);
  readonly trim = this.RULE('trim', calls.trimRule);
  readonly position = this.RULE('position', calls.positionRule);
  readonly overlay = this.RULE('overlay', calls.overlayRule);
  readonly timestampArithmetic = this.RULE('timestampArithmetic', calls.timestampArithmeticRule);

  // Windows
  readonly windowClause = this.RULE('windowClause', windows.windowClauseRule);
  readonly window = this.RULE('window', windows.windowRule);
  readonly windowDefinition = this.RULE('windowDefinition', windows.windowDefinitionRule);
  readonly frame = this.RULE('frame', windows.frameRule);
  readonly frameBound = this.RULE('frameBound', windows.frameBoundRule);
  readonly frameSide = this.RULE('frameSide', windows.frameSideRule);
  readonly sortItems = this.RULE('sortItems', windows.sortItemsRule);
  readonly sortItem = this.RULE('sortItem', windows.sortItemRule);

  // Literals, types and names
  readonly literal = this.RULE('literal', literals.literalRule);
  readonly text = this.RULE('text', literals.textRule);
  readonly wholeNumber = this.RULE('wholeNumber', literals.wholeNumberRule);
  readonly interval = this.RULE('interval', literals.intervalRule);
  readonly quantity = this.RULE('quantity', literals.quantityRule);
  readonly parameter = this.RULE('parameter', literals.parameterRule);

  readonly schema = this.RULE('schema', types.schemaRule);
  readonly dataType = this.RULE('dataType', nested('dataType', types.dataTypeRule));
  readonly arrayType = this.RULE('arrayType', types.arrayTypeRule);
  readonly mapType = this.RULE('mapType', types.mapTypeRule);
  readonly structType = this.RULE('structType', types.structTypeRule);
  readonly fieldList = this.RULE('fieldList', types.fieldListRule);
  readonly fields = this.RULE('fields', types.fieldsRule);
  readonly field = this.RULE('field', types.fieldRule);
  readonly intervalType = this.RULE('intervalType', types.intervalTypeRule);
  readonly collationName = this.RULE('collationName', types.collationNameRule);
  readonly spatialType = this.RULE('spatialType', types.spatialTypeRule);
  readonly namedType = this.RULE('namedType', types.namedTypeRule);

  readonly identifier = this.RULE('identifier', names.identifierRule);
  readonly declaredName = this.RULE('declaredName', names.declaredNameRule);
  readonly alias = this.RULE('alias', names.aliasRule);
  readonly nameList = this.RULE('nameList', names.nameListRule);
  readonly qualifiedName = this.RULE('qualifiedName', names.qualifiedNameRule);
  readonly objectName = this.RULE('objectName', names.objectNameRule);

  /** Chevrotain's checks of the grammar are slow, so they are left to tests and `npm run grammar`. */
  constructor({ validate = false } = {}) {
    super(VOCABULARY, {
      maxLookahead: 1,
      lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
      errorMessageProvider: SYNTAX_ADVICE,
      skipValidations: !validate,
    });
    this.performSelfAnalysis();
  }

  /** Parses all of the tokens as one rule. */
  parse<Result>(rule: () => Result, { sql, tokens, settings }: ParserInput): Result {
    this.sql = sql;
    this.settings = settings;
    this.parentheses = pairParentheses(tokens);
    this.#postponed = undefined;
    const result = parseInStages(this, rule, tokens);
    const mistake = this.errors.at(0);
    const error = mistake ? this.syntaxError(mistake.token, mistake.message) : this.#postponed;
    if (mistake) databricks.rejectDatabricksClause(this);
    if (error) throw error;
    return result;
  }

  /** The alternatives of an `OR` that consumes one of these tokens, and tells which. */
  anyOf<const Name extends TokenName>(...names: Name[]): IOrAlt<Name>[] {
    return names.map((name) => ({
      ALT: () => {
        this.CONSUME(TOKENS[name]);
        return name;
      },
    }));
  }

  /**
   * An `ACTION` whose error waits until the rest has parsed. A syntax error further on, such as the
   * stray parenthesis of `upper 'a')`, is the likelier cause, and the one that Spark reports.
   */
  postponingErrors<Result>(action: () => Result): Result | undefined {
    try {
      return this.ACTION(action);
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      this.#postponed ??= error;
      return undefined;
    }
  }

  /** Moves on to `token`, past what is parsed elsewhere. */
  skipTo(token: IToken): void {
    while (this.LA(1) !== token) this.SKIP_TOKEN();
  }

  /** The token that is `ahead` places after the next one. */
  peek(ahead = 0): IToken {
    return this.LA(ahead + 1);
  }

  /** Whether the token `ahead` places on is any of these. */
  sees(ahead: number, ...names: TokenName[]): boolean {
    const token = this.peek(ahead);
    for (const name of names) if (isA(token, name)) return true;
    return false;
  }

  /** In a script, a semicolon ends a statement but not the text. */
  get isInScript(): boolean {
    return this.nesting.timesOpen('scriptStatement') > 0;
  }

  /** Whether these tokens come next, in this order. */
  at(...names: TokenName[]): boolean {
    for (let ahead = 0; ahead < names.length; ahead++)
      if (!isA(this.peek(ahead), names[ahead])) return false;
    return true;
  }

  /** How far ahead the token is that follows the parentheses which open `ahead` places on. */
  beyondParentheses(ahead: number): number {
    return ahead + 1 + (this.parentheses.get(this.peek(ahead))?.length ?? this.input.length);
  }

  /** From `start` to the last token consumed. */
  spanFrom(start: IToken): Span {
    return { sql: this.sql, start: start.startOffset, end: endOf(this.LA(0)) };
  }

  spanOf(token: IToken): Span {
    const { sql } = this;
    if (!isA(token, 'end')) return { sql, start: token.startOffset, end: endOf(token) };
    const { length } = sql.trimEnd();
    return { sql, start: length, end: length };
  }

  syntaxError(token: IToken, advice: string): SparkError {
    const place = isA(token, 'end') ? 'the end of the text' : `'${token.image}'`;
    const message = `Syntax error at ${place}. ${advice}`;
    return new SparkError('PARSE_SYNTAX_ERROR', message, { span: this.spanOf(token) });
  }

  /** For syntax that comes next, which Spark has and no rule covers. */
  unsupported(feature: string): SparkError {
    return notImplemented(feature, this.spanOf(this.peek()));
  }
}
