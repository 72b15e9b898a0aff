/** Matching columns by name, at any depth: `unionByName` and `to`. */
import { SparkError } from '../../errors/spark-error.js';
import { castNode } from '../../functions/cast/cast.js';
import { isAssignable } from '../../functions/cast/legality.js';
import { declarationOf } from '../../functions/registry.js';
import { type PendingLambda, resolveCall } from '../../functions/resolve.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { ToSchemaRelation, UnionByNameRelation } from '../../syntax/frame.js';
import { foldName } from '../../settings/settings.js';
import {
  arrayType,
  type DataType,
  type Field,
  sameType,
  structType,
  typeSql,
  withoutLengths,
} from '../../types/data-type.js';
import type { Context } from '../context.js';
import type { Expansion } from '../expressions/star.js';
import { type Namespace, quoted, sameName } from '../namespace.js';
import { combineSides } from '../relations/set-operation.js';
import type { Resolved } from '../resolved.js';
import { keptItem, newItem, notAmong, projected } from './projection.js';
import { fieldsOfStruct, rebuiltStruct } from './update-field.js';

/** What to do where a value is not as the wanted field has it. */
interface Rules {
  readonly context: Context;
  /** Spark's union matches the structs in a map by position. */
  readonly entersMaps: boolean;
  absent(field: Field, isNested: boolean): Expression;
  /** For a value that has no fields to put in order. */
  convert(value: Expression, type: DataType): Expression;
  check?(value: Expression, field: Field): void;
}

export function resolveUnionByName(
  union: UnionByNameRelation,
  left: Resolved,
  context: Context,
): Resolved {
  const right = context.resolveRelation(union.right, context);
  for (const side of [left, right]) requireDistinctNames(side.names, context);
  const fields = mergedFields(left.names.columns, right.names.columns, context);
  const shaped = (side: Resolved): Resolved =>
    conformed(side, fields, {
      context,
      entersMaps: false,
      convert: (value) => value,
      absent({ name, type }, isNested) {
        if (union.allowMissingColumns) return literal(null, type);
        throw isNested ? missingField(name, side === left) : missingColumn(name, side, left);
      },
    });
  const second = shaped(right);
  return combineSides({ operator: 'union', all: true }, shaped(left), second, context);
}

const ALLOW_MISSING = 'For NULL in its place, pass { allowMissingColumns: true }.';

function missingColumn(name: string, side: Resolved, left: Resolved): SparkError {
  if (side !== left) return notAmong(name, side.names);
  const message = `Only the right side of the union has a column ${quoted(name)}. ${ALLOW_MISSING}`;
  return new SparkError('NUM_COLUMNS_MISMATCH', message);
}

function missingField(name: string, onLeft: boolean): SparkError {
  return new SparkError(
    onLeft ? 'INCOMPATIBLE_COLUMN_TYPE' : 'FIELD_NOT_FOUND',
    `Only one side of the union has a field ${quoted(name)}. ${ALLOW_MISSING}`,
  );
}

function requireDistinctNames({ columns }: Namespace, { settings }: Context): void {
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(foldName(name, settings))) {
      const message = `unionByName cannot tell the columns named ${quoted(name)} apart.`;
      throw new SparkError('COLUMN_ALREADY_EXISTS', message);
    }
    seen.add(foldName(name, settings));
  }
}

/** The left side's fields, then those that only the right side has. */
function mergedFields(left: readonly Field[], right: readonly Field[], context: Context): Field[] {
  const key = ({ name }: Field) => foldName(name, context.settings);
  const unmatched = new Map(right.map((field) => [key(field), field]));
  const shared = left.map((field) => {
    const other = unmatched.get(key(field));
    unmatched.delete(key(field));
    const type = other ? mergedType(field.type, other.type, context) : field.type;
    return { name: field.name, type, nullable: true };
  });
  return [
    ...shared,
    ...[...unmatched.values()].map(({ name, type }) => ({ name, type, nullable: true })),
  ];
}

function mergedType(left: DataType, right: DataType, context: Context): DataType {
  if (left.kind === 'struct' && right.kind === 'struct') {
    return structType(mergedFields(left.fields, right.fields, context));
  }
  if (left.kind !== 'array' || right.kind !== 'array') return left;
  return arrayType(mergedType(left.element, right.element, context));
}

export function resolveToSchema(
  { schema }: ToSchemaRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const fields = schema.fields.map((field) => ({ ...field, type: withoutLengths(field.type) }));
  return conformed(input, fields, {
    context,
    entersMaps: true,
    absent({ name, type, nullable }, isNested) {
      if (nullable) return literal(null, type);
      if (!isNested) throw input.names.unresolved([name]);
      const message = `There is no field ${quoted(name)}, and the schema lets it have no NULL.`;
      throw new SparkError('UNRESOLVED_FIELD.WITH_SUGGESTION', message);
    },
    check(value, { name, nullable }) {
      if (nullable || !value.nullable) return;
      const message = `${quoted(name)} can be NULL, which the schema does not allow.`;
      throw new SparkError('NULLABLE_COLUMN_OR_FIELD', message);
    },
    convert(value, type) {
      if (sameType(value.type, type)) return value;
      if (isAssignable(value.type, type)) return castNode(value, type, 'ansi', context.settings);
      const message = `A value of ${typeSql(value.type)} cannot become ${typeSql(type)}. Cast it first.`;
      throw new SparkError('INVALID_COLUMN_OR_FIELD_DATA_TYPE', message);
    },
  });
}

function conformed(input: Resolved, fields: readonly Field[], rules: Rules): Resolved {
  const { context } = rules;
  const items = fields.map((field) => {
    const namesakes = input.names.named(field.name, context.settings);
    const value = valueFor(
      field,
      namesakes.map(({ column }) => column),
      rules,
      false,
    );
    const [named] = namesakes;
    const isKept = value === named?.column && named.column.name === field.name;
    const item = isKept ? keptItem(named) : newItem(field.name, value);
    if (!field.metadata) return item;
    const metadata = { ...named?.column.metadata, ...field.metadata };
    return { ...item, column: { ...item.column, metadata } };
  });
  const { visible } = input.names;
  const isUnchanged =
    items.length === visible.length &&
    items.every(({ column }, index) => column === visible[index].column);
  return isUnchanged ? input : projected(items, input, context);
}

function valueFor(
  field: Field,
  namesakes: readonly Expression[],
  rules: Rules,
  isNested: boolean,
): Expression {
  if (namesakes.length === 0) return rules.absent(field, isNested);
  if (namesakes.length > 1) {
    const message = `${namesakes.length} columns or fields are named ${quoted(field.name)}.`;
    throw new SparkError('AMBIGUOUS_COLUMN_OR_FIELD', message);
  }
  rules.check?.(namesakes[0], field);
  return reshaped(namesakes[0], field.type, rules);
}

function reshaped(value: Expression, type: DataType, rules: Rules): Expression {
  const { context } = rules;
  const from = value.type;
  if (from.kind === 'array' && type.kind === 'array') {
    return mapped('transform', value, (element) => reshaped(element, type.element, rules), context);
  }
  if (from.kind === 'map' && type.kind === 'map' && rules.entersMaps) {
    const keys = mapped('transform_keys', value, (key) => reshaped(key, type.key, rules), context);
    return mapped('transform_values', keys, (item) => reshaped(item, type.value, rules), context);
  }
  if (from.kind !== 'struct' || type.kind !== 'struct') return rules.convert(value, type);

  const own = fieldsOfStruct(value);
  const fields = type.fields.map((field): Expansion => {
    const namesakes = own.filter(({ name }) => sameName(name, field.name, context.settings));
    const values = namesakes.map(({ expression }) => expression);
    return { name: field.name, expression: valueFor(field, values, rules, true) };
  });
  const isUnchanged =
    fields.length === own.length &&
    fields.every(
      ({ name, expression }, at) => name === own[at].name && expression === own[at].expression,
    );
  return isUnchanged ? value : rebuiltStruct(value, fields, context);
}

/** The collection with `change` applied to its elements, keys or values, if that changes them. */
function mapped(
  name: 'transform' | 'transform_keys' | 'transform_values',
  collection: Expression,
  change: (part: Expression) => Expression,
  { environment }: Context,
): Expression {
  let isChanged = false;
  const lambda: PendingLambda = {
    kind: 'pendingLambda',
    parameterNames: name === 'transform' ? ['element'] : ['key', 'value'],
    resolve(parameters) {
      const part = parameters[name === 'transform_values' ? 1 : 0];
      const changed = change(part);
      isChanged = changed !== part;
      return changed;
    },
  };
  const call = resolveCall(
    declarationOf(name),
    { name, arguments: [collection, lambda] },
    environment,
  );
  return isChanged ? call : collection;
}
