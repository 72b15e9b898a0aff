/** `SET a = 1, s.b = 2`, and the INSERT of a MERGE. */
import { SparkError } from '../../../errors/spark-error.js';
import { didYouMean } from '../../../errors/suggest.js';
import { fieldOf } from '../../../logical/build.js';
import type { Expression } from '../../../logical/expression.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Assignment } from '../../../syntax/row-change.js';
import { identityOf } from '../../../tables/delta/identity.js';
import { type Field, fieldNamed } from '../../../types/data-type.js';
import type { Context } from '../../context.js';
import { type Namespace, qualifies, quoted } from '../../namespace.js';
import { namesOf } from '../column-names.js';
import { type Conversion, converted, structOf } from './convert.js';
import { checkTakesValue, defaultOf, generationOf, isComputed } from './stored-rows.js';
import { resolveValue, type Target } from './target.js';

export interface Assigned {
  /** From the column's own name on. */
  readonly path: QualifiedName;
  /** None for DEFAULT. */
  readonly value?: Expression;
}

/** A column of a new row. */
export interface NewValue {
  readonly value: Expression;
  /** Whether the table is to compute it. */
  readonly isOmitted: boolean;
}

export function resolveAssignments(
  assignments: readonly Assignment[],
  target: Target,
  names: Namespace,
  context: Context,
): Assigned[] {
  const { settings } = context;
  const { qualifier } = target.names.visible[0];
  return assignments.map(({ column, value }) => {
    const found = target.names.find(column, settings);
    const isQualified = column.length > 1 && qualifies(column.slice(0, 1), qualifier, settings);
    const path = column.slice(found ? column.length - found.path.length - 1 : Number(isQualified));
    const isDefault =
      value.kind === 'name' &&
      value.parts.join('.').toLowerCase() === 'default' &&
      !names.find(value.parts, settings);
    return { path, value: isDefault ? undefined : resolveValue(value, names, context) };
  });
}

/** With no `previous` values, the row is an inserted one. */
export function assignedRow(
  assigned: readonly Assigned[],
  fields: readonly Field[],
  previous: readonly Expression[] | undefined,
  how: Conversion,
  context: Context,
): NewValue[] {
  checkKnown(assigned, fields);
  return fields.map((field, at) => {
    const own = within(assigned, field);
    if (!previous && own.some(({ path }) => path.length > 0)) {
      const message = `INSERT gives whole columns, and not single fields of \`${field.name}\`.`;
      throw new SparkError('DELTA_UNSUPPORTED_NESTED_FIELD_IN_OPERATION', message);
    }
    if (!previous && own.length > 1) {
      throw new SparkError(
        'DELTA_DUPLICATE_COLUMNS_ON_INSERT',
        `INSERT names \`${field.name}\` twice.`,
      );
    }
    const isGiven = own.some(({ value }) => value);
    if (isGiven && !previous) checkTakesValue(field);
    if (own.length > 0 && previous && identityOf(field)) {
      const message = `The identity column \`${field.name}\` cannot be updated.`;
      throw new SparkError('DELTA_IDENTITY_COLUMNS_UPDATE_NOT_SUPPORTED', message);
    }
    const value = assignedValue(
      own,
      field,
      previous?.[at] ?? defaultOf(field, context),
      { ...how, isUpdate: !!previous },
      context,
    );
    return {
      value,
      isOmitted: !isGiven && (previous ? generationOf(field) !== undefined : isComputed(field)),
    };
  });
}

function assignedValue(
  assigned: readonly Assigned[],
  field: Field,
  previous: Expression,
  how: Conversion & { readonly isUpdate: boolean },
  context: Context,
): Expression {
  if (assigned.length === 0) return previous;
  const whole = assigned.find(({ path }) => path.length === 0);
  if (whole && assigned.length > 1) {
    throw new SparkError(
      'DELTA_CONFLICT_SET_COLUMN',
      `SET gives \`${field.name}\` more than one value.`,
    );
  }
  if (whole) {
    return whole.value
      ? converted(whole.value, field, how, how.isUpdate ? previous : undefined)
      : defaultOf(field, context);
  }
  const { type } = field;
  if (type.kind !== 'struct') {
    const message = `\`${field.name}\` is no struct, so SET can give it only a whole value.`;
    throw new SparkError('DELTA_UNSUPPORTED_FIELD_UPDATE_NON_STRUCT', message);
  }
  checkKnown(assigned, type.fields);
  const values = type.fields.map((inner, at) =>
    assignedValue(within(assigned, inner), inner, fieldOf(previous, at), how, context),
  );
  return structOf(type, values, how.context);
}

function within(assigned: readonly Assigned[], field: Field): Assigned[] {
  return assigned.flatMap(({ path: [name, ...path], value }) =>
    fieldNamed([field], name) ? { path, value } : [],
  );
}

function checkKnown(assigned: readonly Assigned[], fields: readonly Field[]): void {
  const unknown = assigned.find(({ path }) => !fieldNamed(fields, path[0]));
  if (!unknown) return;
  const message = `The table has no column ${quoted(unknown.path)}.${didYouMean(unknown.path[0], namesOf(fields))}`;
  throw new SparkError('UNRESOLVED_COLUMN.WITH_SUGGESTION', message);
}
