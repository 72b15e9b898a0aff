import { SparkError } from '../../errors/spark-error.js';
import { lambdaOf } from '../../functions/call-request.js';
import { callFunction } from '../../functions/resolve.js';
import { caseWhen, fieldOf, isNull, literal, newColumn } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { nodeCountOf } from '../../logical/size.js';
import { sqlText } from '../../logical/sql-text.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { UpdateFieldTerm } from '../../syntax/frame.js';
import { callText } from '../../syntax/name-text.js';
import { type Field, type StructType, structType, typeSql } from '../../types/data-type.js';
import { loosened } from '../columns.js';
import { type Context, resolveIn, type Scope } from '../context.js';
import { follow } from '../expressions/name.js';
import { type Expansion, namedStruct } from '../expressions/star.js';
import { sameName } from '../namespace.js';

const MOST_REPEATED_NODES = 32;

/** `withField` and `dropFields`. */
export function resolveUpdateField(term: UpdateFieldTerm, scope: Scope): Expression {
  const value = term.value && resolveIn(term.value, scope);
  const struct = resolveIn(term.operand, scope);
  const update = (operand: Expression) => updated(operand, term.path, value, scope.context);
  if (nodeCountOf(struct) <= MOST_REPEATED_NODES) return update(struct);
  // Each field that stays reads the struct again, so a chain of updates would multiply it.
  const { type, nullable } = scope.pending.hasGroupingSets ? loosened(struct) : struct;
  const parameter = { ...newColumn('struct', type, nullable), label: sqlText(struct) };
  const body = update(parameter);
  const call = callFunction(
    'with_value',
    [struct, lambdaOf([parameter], body)],
    scope.context.environment,
  );
  return { ...call, label: body.label };
}

function updated(
  struct: Expression,
  [name, ...rest]: QualifiedName,
  given: Expression | undefined,
  context: Context,
): Expression {
  const fields = fieldsOfStruct(struct);
  const declared = (struct.type as StructType).fields;
  const value =
    rest.length === 0
      ? given
      : updated(
          follow({ source: struct, qualifier: [], path: [name] }, context),
          rest,
          given,
          context,
        );
  const isTarget = (field: Expansion) => sameName(field.name, name, context.settings);
  const replacement = value ? [{ name, expression: value }] : [];
  const kept = fields.some(isTarget)
    ? fields.flatMap((field) => (isTarget(field) ? replacement : field))
    : [...fields, ...replacement];
  if (kept.length === 0) {
    const message = `${sqlText(struct)} must keep at least one field.`;
    throw new SparkError('DATATYPE_MISMATCH.CANNOT_DROP_ALL_FIELDS', message);
  }
  const change = value ? callText('WithField', [sqlText(value)]) : 'dropfield()';
  const label = callText('update_fields', [sqlText(struct), change]);
  // A field that stays as it was is as nullable as before, whether or not the struct can be NULL.
  const type = structType(kept.map((field) => declared[fields.indexOf(field)] ?? fieldFor(field)));
  return { ...rebuiltStruct(struct, kept, context), type, label };
}

function fieldFor({ name, expression: { type, nullable } }: Expansion): Field {
  return { name, type, nullable };
}

export function fieldsOfStruct(struct: Expression): Expansion[] {
  if (struct.type.kind !== 'struct') {
    throw new SparkError(
      'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
      `Only a struct has fields, and ${sqlText(struct)} is ${typeSql(struct.type)}.`,
    );
  }
  return struct.type.fields.map(({ name }, index) => ({
    name,
    expression: fieldOf(struct, index),
  }));
}

/** A struct of `fields`, which is NULL where `original` is. */
export function rebuiltStruct(
  original: Expression,
  fields: readonly Expansion[],
  context: Context,
): Expression {
  const struct = namedStruct(fields, context);
  if (!original.nullable) return struct;
  return caseWhen([[isNull(original), literal(null, struct.type)]], struct);
}
