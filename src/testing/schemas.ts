import { wrongArgument } from '../dataframe/arguments.js';
import { StructType } from '../dataframe/types/data-types.js';
import { fieldDdl } from '../dataframe/types/text-forms.js';
import { compareStrings } from '../types/compare.js';
import {
  type DataType,
  type Field,
  innerTypes,
  type StructType as Schema,
  typeName,
} from '../types/data-type.js';
import { AssertionError, LEGEND } from './failure.js';

export interface SchemaComparison {
  /** Whether it makes no difference which values can be NULL. The default is `true`. */
  readonly ignoreNullable?: boolean;
  /** Pairs the columns by name. */
  readonly ignoreColumnOrder?: boolean;
  readonly ignoreColumnName?: boolean;
}

/**
 * Throws unless the columns have the same names and types. Metadata makes no difference.
 * @param expected A `StructType`, or DDL such as `'id INT, name STRING'`.
 */
export function assertSchemaEqual(
  actual: StructType,
  expected: StructType | string,
  options: SchemaComparison = {},
): void {
  const [found, wanted] = [actual, expected].map((schema) => {
    const fields = schemaFields(schema);
    return columnOrder(fields, options).map((position) => fields[position]);
  });
  const lines = Array.from({ length: Math.max(found.length, wanted.length) }, (_, index) => {
    const [a, b] = [found.at(index), wanted.at(index)];
    if (a && b && sameField(a, b, options)) return [`  ${describe(a)}`];
    return [...(b ? [`- ${describe(b)}`] : []), ...(a ? [`+ ${describe(a)}`] : [])];
  }).flat();
  if (lines.every((line) => line.startsWith(' '))) return;
  throw new AssertionError('DIFFERENT_SCHEMA', [`The schemas differ ${LEGEND}:`, ...lines]);
}

/** @internal */
export function schemaFields(given: StructType | string): readonly Field[] {
  const schema = typeof given === 'string' ? StructType.fromDDL(given) : given;
  if (schema instanceof StructType) return (schema.engineType as Schema).fields;
  throw wrongArgument('A schema', 'a StructType or DDL', schema);
}

/**
 * The positions of the columns, in the order in which they are compared.
 * @internal
 */
export function columnOrder(fields: readonly Field[], options: SchemaComparison): number[] {
  const positions = [...fields.keys()];
  if (!options.ignoreColumnOrder) return positions;
  return positions.sort((a, b) => compareStrings(fields[a].name, fields[b].name));
}

function sameField(a: Field, b: Field, options: SchemaComparison): boolean {
  const { ignoreNullable = true, ignoreColumnName = false } = options;
  if (!ignoreColumnName && a.name !== b.name) return false;
  if (typeName(a.type) !== typeName(b.type)) return false;
  return ignoreNullable || (a.nullable === b.nullable && nullFlags(a.type) === nullFlags(b.type));
}

function nullFlags(type: DataType): string {
  const inner = innerTypes(type).map(nullFlags);
  if (type.kind === 'array') return [type.containsNull, ...inner].join();
  if (type.kind === 'map') return [type.valueContainsNull, ...inner].join();
  return type.kind === 'struct'
    ? [...type.fields.map(({ nullable }) => nullable), ...inner].join()
    : '';
}

function describe(field: Field): string {
  return fieldDdl({ ...field, metadata: undefined });
}
