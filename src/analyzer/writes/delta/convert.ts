/** Fitting a value to a column of a Delta table, which casts more freely than a table of files. */
import { SparkError } from '../../../errors/spark-error.js';
import { lambdaOf } from '../../../functions/call-request.js';
import { castForInsert } from '../../../functions/cast/assignment.js';
import { castNode } from '../../../functions/cast/cast.js';
import { canCast, isAssignable } from '../../../functions/cast/legality.js';
import type { StatementContext } from '../../../functions/declaration.js';
import { callFunction } from '../../../functions/resolve.js';
import { caseWhen, fieldOf, isNull, literal, newColumn } from '../../../logical/build.js';
import type { Expression } from '../../../logical/expression.js';
import { setting } from '../../../settings/settings.js';
import * as types from '../../../types/data-type.js';
import type { DataType, Field, StructType } from '../../../types/data-type.js';

export interface Conversion {
  readonly context: StatementContext;
  /** How the fields of structs are matched. `lenient` is by name, and fills in those not given. */
  readonly fields: 'position' | 'name' | 'lenient';
}

/** The type of a column's values in a plan. NOT NULL is checked afterwards. */
export function valueType({ type }: Pick<Field, 'type'>): DataType {
  return types.withNullableParts(types.withoutLengths(type));
}

export function nullFor(field: Pick<Field, 'type'>): Expression {
  return literal(null, valueType(field));
}

/** A field that `value` lacks is taken from `previous`, which has the column's type. */
export function converted(
  value: Expression,
  field: Field,
  how: Conversion,
  previous?: Expression,
): Expression {
  const { context } = how;
  const [from, to] = [value.type, field.type];
  const target = { name: field.name, type: types.withNullableParts(to), nullable: true };
  if (from.kind === 'void') return nullFor(field);
  if (types.sameType(from, to)) return castForInsert(value, target, context.settings);
  if (from.kind === 'struct' && to.kind === 'struct') {
    const struct = structOf(to, convertedFields(value, from, field, how, previous), context);
    return caseWhen([[isNull(value), nullFor(field)]], struct);
  }
  const each = (
    name: string,
    collection: Expression,
    parts: readonly DataType[],
    at: number,
    type: DataType,
  ) => {
    const parameters = parts.map((part) => newColumn('part', part, true));
    const body = converted(parameters[at], { ...field, type }, how);
    return callFunction(name, [collection, lambdaOf(parameters, body)], context);
  };
  if (from.kind === 'array' && to.kind === 'array')
    return each('transform', value, [from.element], 0, to.element);
  if (from.kind === 'map' && to.kind === 'map') {
    const values = each('transform_values', value, [from.key, from.value], 1, to.value);
    return each('transform_keys', values, types.innerTypes(values.type), 0, to.key);
  }
  const policy = setting(context.settings, 'spark.sql.storeAssignmentPolicy');
  if (policy !== 'ANSI' || isAssignable(from, to))
    return castForInsert(value, target, context.settings);
  if (canCast(from, to, 'ansi')) {
    return castForInsert(castNode(value, to, 'ansi', context.settings), target, context.settings);
  }
  const message = `The ${types.typeSql(to)} column \`${field.name}\` cannot take a value of type ${types.typeSql(from)}.`;
  throw new SparkError('DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION', message, { span: value.span });
}

export function structOf(
  type: StructType,
  values: readonly Expression[],
  context: StatementContext,
): Expression {
  const operands = type.fields.flatMap(({ name }, at) => [literal(name, types.STRING), values[at]]);
  return callFunction('named_struct', operands, context);
}

function convertedFields(
  value: Expression,
  from: StructType,
  column: Field,
  how: Conversion,
  previous?: Expression,
) {
  const { fields } = column.type as StructType;
  const sources = fields.map((field, at) =>
    how.fields === 'position' ? from.fields.at(at) : types.fieldNamed(from.fields, field.name),
  );
  const lacksSome = how.fields !== 'lenient' && sources.includes(undefined);
  if (lacksSome || from.fields.some((field) => !sources.includes(field))) {
    const message = `The column \`${column.name}\` is ${types.typeSql(column.type)}, and its value is ${types.typeSql(from)}. Give the same fields, or let the schema evolve.`;
    throw new SparkError('DELTA_UPDATE_SCHEMA_MISMATCH_EXPRESSION', message, { span: value.span });
  }
  return fields.map((field, at) => {
    const [source, old] = [sources[at], previous && fieldOf(previous, at)];
    if (!source) return old ?? nullFor(field);
    return converted(fieldOf(value, from.fields.indexOf(source)), field, how, old);
  });
}
