import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { implicitCast } from '../../functions/coercion/implicit.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { allFunctions } from '../../functions/registry.js';
import { isUnbuiltFunction } from '../../functions/unbuilt.js';
import { allKeywords } from '../../parser/keyword-list.js';
import { isReserved } from '../../parser/reserved.js';
import { newColumn } from '../../logical/build.js';
import { isConstant } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import type { FunctionRelation, LateralViewRelation } from '../../syntax/relation.js';
import { BIGINT, BOOLEAN, STRING } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { rejectAggregates } from '../checks.js';
import { type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import { isGeneratorCall, userFunctionOf } from '../expressions/callee.js';
import { resolveGenerator } from '../expressions/generator.js';
import { Namespace, NO_NAMES, quoted } from '../namespace.js';
import { oneRow, type Resolved, resolvedFrom } from '../resolved.js';
import { resolveTableRoutine } from '../routines/table.js';
import { withRangePartitions } from './partitions.js';
import { resolveUserTableFunction } from './user-table-function.js';
import { isRefusedDatabricksFunction } from '../../functions/databricks/index.js';
import { databricksHint, isDatabricks } from '../../settings/dialect.js';

/** The table functions that are no generators. */
const BUILT_IN = new Map([
  ['range', resolveRange],
  ['sql_keywords', resolveKeywords],
]);

const UNBUILT = new Set(['collations', 'python_worker_logs']);

export function resolveTableFunction(relation: FunctionRelation, context: Context): Resolved {
  const { call, table, partitioning } = relation;
  const found = userFunctionOf(call, context);
  const user = found?.kind === 'table' ? found : undefined;
  const routine = context.environment.findSqlFunction(call.name);
  const resolveBuiltIn = BUILT_IN.get(call.name.join('.').toLowerCase());
  if (!user && !routine && !resolveBuiltIn && !isGeneratorCall(call, context))
    throw unresolvable(call, context);

  const input = table ? context.resolveRelation(table, context) : resolvedFrom(oneRow());
  // Only the star that stands for a row of the table sees its columns.
  const scope = { ...scopeOver(NO_NAMES, 'a table function', context), input: input.names };
  if (user) return resolveUserTableFunction(user, relation, input, scope);
  if (partitioning) {
    throw new SparkError('INVALID_QUERY', 'Only a Python function can take a partitioned TABLE.');
  }
  if (routine && table) throw notImplemented('TABLE as an argument of a SQL function');
  if (routine) return resolveTableRoutine(routine, call, context);
  if (resolveBuiltIn) return resolveBuiltIn(call, scope);
  const node = resolveGenerator(call, scope, {});
  rejectAggregates(node.generator, scope.clause);
  return { plan: { ...node, input: input.plan }, names: Namespace.of(node.columns) };
}

function unresolvable({ name }: CallTerm, { settings }: Context): SparkError {
  const text = name.join('.');
  if (isDatabricks(settings) && isRefusedDatabricksFunction(text.toLowerCase()))
    return notImplemented(`Databricks' function ${quoted(name)}`);
  const hint = text.toLowerCase() === 'read_files' ? databricksHint(settings) : '';
  if (UNBUILT.has(text.toLowerCase()) || isUnbuiltFunction(text)) {
    return notImplemented(`the table function ${quoted(name)}`);
  }
  const known = allFunctions().flatMap(({ kind, names }) => (kind === 'generator' ? names : []));
  return new SparkError(
    'UNRESOLVABLE_TABLE_VALUED_FUNCTION',
    `There is no table function ${quoted(name)}.${didYouMean(text, [...BUILT_IN.keys(), ...known])}${hint}`,
  );
}

export function resolveLateralView(
  { generator, outer, name, columnNames }: LateralViewRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const scope = scopeOver(input.names, 'LATERAL VIEW', context);
  const node = resolveGenerator(generator, scope, { names: columnNames, outer });
  rejectAggregates(node.generator, scope.clause);
  return {
    plan: { ...node, input: input.plan },
    names: input.names.concat(Namespace.of(node.columns, [name])),
  };
}

/** `range([start,] end [, step [, partitions]])`. */
function resolveRange(call: CallTerm, scope: Scope): Resolved {
  if (call.namedArguments?.length) {
    throw new SparkError('NAMED_PARAMETERS_NOT_SUPPORTED', 'range takes arguments by position.');
  }
  if (call.arguments.length < 1 || call.arguments.length > 4) {
    throw new SparkError(
      'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
      `range takes 1 to 4 arguments, not ${call.arguments.length}.`,
    );
  }
  const values = call.arguments.map((term) => integerOf(term, scope));
  const [start, end, step = 1, partitions = 1] = values.length === 1 ? [0, values[0]] : values;
  if (partitions <= 0) throw new SparkError('INVALID_QUERY', 'range needs at least one partition.');
  if (step === 0) throw new SparkError('FAILED_FUNCTION_CALL', 'The step of range cannot be 0.');
  const rows = resolvedFrom({
    kind: 'range',
    column: newColumn('id', BIGINT, false),
    start,
    end,
    step,
  });
  return withRangePartitions(rows, [start, end, step, partitions], scope.context);
}

function resolveKeywords(call: CallTerm, { context }: Scope): Resolved {
  if (call.arguments.length > 0 || call.namedArguments?.length) {
    throw new SparkError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', 'sql_keywords takes no arguments.');
  }
  return resolvedFrom({
    kind: 'values',
    columns: [newColumn('keyword', STRING, true), newColumn('reserved', BOOLEAN, true)],
    rows: allKeywords().map((image) => [image, isReserved({ image }, context.settings)]),
  });
}

function integerOf(term: Term, scope: Scope): Exact {
  const argument = resolveIn(term, scope);
  const options = { span: term.span };
  if (!isConstant(argument)) {
    const message = `range takes constants, and ${sqlText(argument)} is not one.`;
    throw new SparkError('NON_FOLDABLE_ARGUMENT', message, options);
  }
  const integer = implicitCast(argument, BIGINT, scope.context.settings);
  const value = integer && evaluateConstant(integer);
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  const message = `range takes whole numbers, and ${sqlText(argument)} is not one.`;
  throw new SparkError('UNEXPECTED_INPUT_TYPE', message, options);
}
