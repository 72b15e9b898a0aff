/** What every row of a Delta table must meet. */
import { SparkError } from '../../../errors/spark-error.js';
import { callFunction } from '../../../functions/resolve.js';
import { fieldOf, isNull, literal, newColumn, not, or } from '../../../logical/build.js';
import { lambdaOf } from '../../../functions/call-request.js';
import type { Column, Expression } from '../../../logical/expression.js';
import { columnsIn, isDeterministic, someNode } from '../../../logical/expression-tree.js';
import { parseNamedTerm } from '../../../parser/parse.js';
import type { Term } from '../../../syntax/expression.js';
import { someTerm } from '../../../syntax/terms.js';
import type { Definition } from '../../../tables/delta/definition.js';
import { constraintsOf } from '../../../tables/delta/properties.js';
import { BOOLEAN, containsType, type DataType, type Field } from '../../../types/data-type.js';
import { literalSql } from '../../../types/value-text.js';
import { valueAt } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import { rejectAggregates } from '../../checks.js';
import { type Context, resolveIn, scopeOver } from '../../context.js';
import { Namespace } from '../../namespace.js';

export interface Check {
  /** NULL fails it too. */
  readonly condition: Expression;
  error(row: Batch): SparkError;
}

/** Resolves text that the table keeps, and so must mean the same to every writer. */
export function resolveStored(
  text: string,
  columns: readonly Column[],
  context: Context,
): Expression {
  const term = parseNamedTerm(text, context.settings);
  const isForeign = (part: Term) =>
    part.kind === 'subquery' ||
    (part.kind === 'call' &&
      !part.operator &&
      context.environment.findSqlFunction(part.name) !== undefined);
  const expression = someTerm(term, isForeign)
    ? undefined
    : resolveIn(term, scopeOver(Namespace.of(columns), 'WHERE', context));
  if (
    !expression ||
    !isDeterministic(expression) ||
    someNode(expression, ({ kind }) => kind === 'userCall')
  ) {
    const message = `A table cannot keep ${text}. Use only its columns and built-in, deterministic functions.`;
    throw new SparkError('DELTA_NON_DETERMINISTIC_FUNCTION_NOT_SUPPORTED', message);
  }
  rejectAggregates(expression, 'WHERE');
  return expression;
}

/** `columns` hold the row as it will be stored. */
export function tableChecks(
  definition: Definition,
  columns: readonly Column[],
  context: Context,
): Check[] {
  const { schema, configuration } = definition;
  const written = [...constraintsOf(configuration), ...invariantsOf(schema.fields)];
  return [
    ...schema.fields.flatMap((field, at) => notNullChecks(field, columns[at], [], context)),
    ...written.map(([name, text]) => {
      const condition = resolveStored(text, columns, context);
      if (condition.type.kind === 'boolean')
        return constraintCheck(`${name} (${text})`, condition, columns, context);
      const message = `The constraint ${name} must be a condition, and ${text} is not one.`;
      throw new SparkError('DELTA_NON_BOOLEAN_CHECK_CONSTRAINT', message);
    }),
  ];
}

export function constraintCheck(
  label: string,
  condition: Expression,
  columns: readonly Column[],
  context: Context,
): Check {
  const read = new Set(columnsIn([condition]).map(({ id }) => id));
  return {
    condition,
    error(row) {
      const values = columns.flatMap(({ id, name, type }, at) =>
        read.has(id)
          ? `${name} = ${literalSql(valueAt(row.columns[at], 0), type, context.settings.timeZone)}`
          : [],
      );
      const message = `A row fails the constraint ${label}: ${values.join(', ')}.`;
      return new SparkError('DELTA_VIOLATE_CONSTRAINT_WITH_VALUES', message);
    },
  };
}

/** As in Delta, a NOT NULL field of a struct also keeps the struct from being NULL. */
function notNullChecks(
  field: Field,
  value: Expression,
  parent: readonly string[],
  context: Context,
): Check[] {
  const path = [...parent, field.name];
  const check = (condition: Expression): Check => ({
    condition,
    error: () =>
      new SparkError(
        'DELTA_NOT_NULL_CONSTRAINT_VIOLATED',
        `The column \`${path.join('.')}\` is NOT NULL, but a row has NULL for it.`,
      ),
  });
  const { type } = field;
  const own = field.nullable ? [] : [check(not(isNull(value)))];
  if (type.kind === 'struct') {
    return [
      ...own,
      ...type.fields.flatMap((inner, at) =>
        notNullChecks(inner, fieldOf(value, at), path, context),
      ),
    ];
  }
  return hasRequiredParts(type)
    ? [...own, check(not(hasMisplacedNull(value, type, context)))]
    : own;
}

function hasRequiredParts(type: DataType): boolean {
  return containsType(type, (inner) => {
    if (inner.kind === 'array') return !inner.containsNull;
    if (inner.kind === 'map') return !inner.valueContainsNull;
    return inner.kind === 'struct' && inner.fields.some(({ nullable }) => !nullable);
  });
}

/** Inside arrays and maps. It is never NULL. */
function hasMisplacedNull(value: Expression, type: DataType, context: Context): Expression {
  const { environment } = context;
  const no = literal(false, BOOLEAN);
  const isWrong = (part: Expression, declared: DataType, nullable: boolean) =>
    or([nullable ? no : isNull(part), hasMisplacedNull(part, declared, context)]);
  const some = (list: Expression, declared: DataType, nullable: boolean) => {
    const item = newColumn('item', list.type.kind === 'array' ? list.type.element : declared, true);
    return callFunction(
      'exists',
      [list, lambdaOf([item], isWrong(item, declared, nullable))],
      environment,
    );
  };
  if (!hasRequiredParts(type)) return no;
  const found =
    type.kind === 'array'
      ? some(value, type.element, type.containsNull)
      : type.kind === 'map'
        ? some(callFunction('map_values', [value], environment), type.value, type.valueContainsNull)
        : or(
            type.kind === 'struct'
              ? type.fields.map((it, at) => isWrong(fieldOf(value, at), it.type, it.nullable))
              : [],
          );
  return callFunction('if', [isNull(value), no, found], environment);
}

/** The constraints that old writers kept on columns. */
function invariantsOf(fields: readonly Field[]): [string, string][] {
  return fields.flatMap(({ name, type, metadata }): [string, string][] => {
    const json = metadata?.['delta.invariants'];
    const inner = type.kind === 'struct' ? invariantsOf(type.fields) : [];
    if (typeof json !== 'string') return inner;
    const { expression } = JSON.parse(json) as { expression: { expression: string } };
    return [[`on ${name}`, expression.expression], ...inner];
  });
}
