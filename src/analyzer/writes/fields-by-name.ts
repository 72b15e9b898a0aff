/** INSERT BY NAME matches the fields of structs by name too. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { StatementContext } from '../../functions/declaration.js';
import { callFunction } from '../../functions/resolve.js';
import { caseWhen, fieldOf, isNull, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { foldName, type Settings } from '../../settings/settings.js';
import { type DataType, type Field, innerTypes, STRING } from '../../types/data-type.js';
import { findColumn, namesOf } from './column-names.js';

/** The value, with the fields of its structs in the order in which `target` has them. */
export function inFieldOrder(
  value: Expression,
  target: Field,
  context: StatementContext,
): Expression {
  const { settings } = context;
  const [from, to] = [value.type, target.type];
  if (isInOrder(from, to, settings)) return value;
  if (from.kind !== 'struct' || to.kind !== 'struct') {
    throw notImplemented('matching the fields of structs by name inside an array or a map');
  }
  const operands = to.fields.flatMap((field) => {
    const source = findColumn(from.fields, field.name, settings);
    if (!source) throw mismatch('CANNOT_FIND_DATA', target, from.fields);
    const part = fieldOf(value, from.fields.indexOf(source));
    return [literal(field.name, STRING), inFieldOrder(part, field, context)];
  });
  if (from.fields.length > to.fields.length)
    throw mismatch('EXTRA_STRUCT_FIELDS', target, from.fields);
  const struct = callFunction('named_struct', operands, context);
  return caseWhen([[isNull(value), literal(null, struct.type)]], struct);
}

/** Types of different kinds are left for the cast to judge. */
function isInOrder(from: DataType, to: DataType, settings: Settings): boolean {
  if (from.kind !== to.kind) return true;
  const [given, wanted] = [from, to].map((type) =>
    type.kind === 'struct' ? foldName(JSON.stringify(namesOf(type.fields)), settings) : '',
  );
  const parts = innerTypes(to);
  return (
    given === wanted && innerTypes(from).every((part, at) => isInOrder(part, parts[at], settings))
  );
}

function mismatch(fault: string, { name }: Field, given: readonly Field[]): SparkError {
  const message = `The fields (${namesOf(given).join(', ')}) are not those of \`${name}\`.`;
  return new SparkError(`INCOMPATIBLE_DATA_FOR_TABLE.${fault}`, message);
}
