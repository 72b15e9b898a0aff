import { SparkError } from '../../errors/spark-error.js';
import { castTo } from '../../functions/cast/cast.js';
import { widerType } from '../../functions/coercion/common-type.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { anyNullable, literal } from '../../logical/build.js';
import type { Expression, Subquery } from '../../logical/expression.js';
import { isConstant } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, inputsOf, outputOf } from '../../logical/plan-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { SubqueryTerm } from '../../syntax/expression.js';
import { nullInEmptyIsNull } from '../../settings/empty-in.js';
import { BOOLEAN, isOrderable, typeSql } from '../../types/data-type.js';
import { nodesIn } from '../columns.js';
import { type Clause, type OuterQuery, resolveIn, type Scope } from '../context.js';
import { castColumns } from '../relations/cast-columns.js';
import { refuseDroppedSort } from '../relations/dropped-sort.js';
import { finishedPlan } from '../resolved.js';
import { asLegacyList, underLegacySettings } from './legacy-subquery.js';
import { unifyCollations } from '../../functions/collation/precedence.js';

/** A subquery that GROUP BY repeats from the select list, or ORDER BY from GROUP BY, is one value. */
export function resolveSubquery(term: SubqueryTerm, scope: Scope): Expression {
  const { clause, pending, lambdaVariables } = scope;
  const text = term.span?.sql.slice(term.span.start, term.span.end);
  // Each `?` is another value, however alike the texts are.
  if (!text || text.includes('?') || lambdaVariables) return resolveAnew(term, scope);
  const keyIn = (place: Clause): string => `${place} ${term.mode} ${text}`;
  const source = TWIN_CLAUSES[clause];
  const subquery = (source && pending.subqueries.get(keyIn(source))) ?? resolveAnew(term, scope);
  pending.subqueries.set(keyIn(clause), subquery);
  return subquery;
}

const TWIN_CLAUSES: Partial<Record<Clause, Clause>> = {
  'GROUP BY': 'the select list',
  HAVING: 'GROUP BY',
  'ORDER BY': 'GROUP BY',
};

function resolveAnew(term: SubqueryTerm, scope: Scope): Expression {
  const { context } = scope;
  const outer: OuterQuery = { scope, reads: [] };
  const rows = context.resolveRelation(term.query, { ...context, outer, windows: new Map() });
  const plan = underLegacySettings(term.mode, finishedPlan(rows), context.settings);
  checkSubqueryPlace(term.mode, outer.reads.length > 0, scope);
  if (term.mode !== 'exists' && outer.reads.length > 0) refuseDroppedSort(plan);
  const outerNames = outerNamesOf(plan, outer).join(', ');
  const common = { kind: 'subquery', mode: term.mode, plan, span: term.span } as const;
  switch (term.mode) {
    case 'exists': {
      const label = `exists(${outerNames})`;
      return { ...common, type: BOOLEAN, nullable: false, arguments: [], label };
    }
    case 'scalar': {
      const label = `scalarsubquery(${outerNames})`;
      return { ...common, type: onlyColumnOf(plan).type, nullable: true, arguments: [], label };
    }
    case 'in': {
      const operands = term.operands.map((operand) => resolveIn(operand, scope));
      const label = `(${operandsText(operands)} IN (listquery(${outerNames})))`;
      const coerced = coerceIn(operands, plan, scope);
      if (nullInEmptyIsNull(context.settings) && isConstantNull(coerced.arguments)) {
        return { ...literal(null, BOOLEAN), label };
      }
      const subquery = { ...common, ...coerced, type: BOOLEAN, label };
      return scope.clause === 'a join' ? asLegacyList(subquery, context.settings) : subquery;
    }
  }
}

function isConstantNull([value, ...others]: readonly Expression[]): boolean {
  return others.length === 0 && isConstant(value) && evaluateConstant(value) === null;
}

export function checkSubqueryPlace(
  mode: Subquery['mode'],
  isCorrelated: boolean,
  scope: Scope,
): void {
  const fail = (subCondition: string, message: string): never => {
    throw new SparkError(`UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.${subCondition}`, message);
  };
  if (scope.lambdaVariables) fail('HIGHER_ORDER_FUNCTION', 'A lambda cannot hold a subquery.');
  const { clause } = scope;
  if (mode === 'scalar' && clause === 'VALUES') {
    fail('SCALAR_SUBQUERY_IN_VALUES', 'VALUES cannot hold a subquery. Use SELECT instead.');
  }
  if (mode !== 'scalar' && clause === 'ORDER BY') {
    fail(
      'UNSUPPORTED_IN_EXISTS_SUBQUERY',
      'ORDER BY cannot hold an IN or EXISTS subquery. Select it, and sort by its alias.',
    );
  }
  if (mode === 'scalar' && isCorrelated && (clause === 'ORDER BY' || clause === 'a join')) {
    fail(
      'UNSUPPORTED_CORRELATED_SCALAR_SUBQUERY',
      `A correlated scalar subquery cannot stand in ${clause}. Move it to a select list or WHERE.`,
    );
  }
}

function onlyColumnOf(plan: LogicalPlan): Expression {
  const output = outputOf(plan);
  if (output.length === 1) return output[0];
  throw new SparkError(
    'INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN',
    `A subquery that is used as a value must have one column, not ${output.length}.`,
  );
}

function coerceIn(
  operands: readonly Expression[],
  query: LogicalPlan,
  { context: { settings } }: Scope,
): Pick<Subquery, 'arguments' | 'plan' | 'nullable'> {
  const output = outputOf(query);
  if (operands.length !== output.length) {
    throw new SparkError(
      'DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH',
      `IN has ${operands.length} values on its left, and ${output.length} in its subquery.`,
    );
  }
  const types = operands.map((operand, index) => {
    const sides = unifyCollations([operand, output[index]], settings);
    const type = widerType(
      sides.map((side) => side.type),
      settings,
    );
    if (type && isOrderable(type)) return type;
    throw new SparkError(
      `DATATYPE_MISMATCH.${type ? 'INVALID_ORDERING_TYPE' : 'IN_SUBQUERY_DATA_TYPE_MISMATCH'}`,
      `IN cannot compare ${sqlText(operand)}, which is ${typeSql(operand.type)}, with the ` +
        `subquery's ${typeSql(output[index].type)}.`,
    );
  });
  const values = operands.map((operand, index) => castTo(operand, types[index], settings));
  const plan = castColumns(query, types, settings);
  return { arguments: values, plan, nullable: anyNullable([...values, ...outputOf(plan)]) };
}

function operandsText(operands: readonly Expression[]): string {
  if (operands.length === 1) return sqlText(operands[0]);
  const fields = operands.map((operand, index) => {
    const name = operand.kind === 'column' ? operand.name : `_${index}`;
    return `'${name}', ${sqlText(operand)}`;
  });
  return `named_struct(${fields.join(', ')})`;
}

/** A column that only an unread CTE names is no longer in the plan, but Spark still lists it. */
function outerNamesOf(plan: LogicalPlan, { scope, reads }: OuterQuery): string[] {
  if (reads.length === 0) return [];
  const inPlan = new Set(freeColumnsOf(plan).map(({ id }) => id));
  const dropped = scope.input.columns.filter(({ id }) => reads.includes(id) && !inPlan.has(id));
  return [...dropped.map(({ name }) => name), ...outerNamesIn(plan, new Set(reads))];
}

/** Spark's name for a subquery lists each read of an outer column, from the top of its plan down. */
function outerNamesIn(plan: LogicalPlan, outerIds: ReadonlySet<number>): string[] {
  if (outerIds.size === 0) return [];
  const own = expressionsOf(plan)
    .flatMap((expression) => nodesIn(expression, (node) => node.kind === 'column'))
    .filter(({ id }) => outerIds.has(id))
    .map(({ name }) => name);
  return [...own, ...inputsOf(plan).flatMap((input) => outerNamesIn(input, outerIds))];
}
