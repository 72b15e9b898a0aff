import type { Literal } from '../../logical/expression.js';
import type { QualifiedName } from '../../syntax/expression.js';
import { foldName } from '../../settings/settings.js';
import { type DataType, typeSql } from '../../types/data-type.js';
import { literalSql } from '../../types/value-text.js';
import type { Context } from '../context.js';
import type { NameMatch } from '../namespace.js';

/** As in `system.session.v`. */
const MOST_PARTS = 3;

const SUFFIXES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'Y',
  smallint: 'S',
  bigint: 'L',
  double: 'D',
  decimal: 'BD',
};

/** The longest start of the name that is a variable's. The rest names fields in it. */
export function findVariable(
  parts: QualifiedName,
  { environment, settings }: Context,
): NameMatch | undefined {
  for (let length = Math.min(parts.length, MOST_PARTS); length > 0; length--) {
    const variable = environment.findVariable(parts.slice(0, length));
    if (!variable) continue;
    const name = foldName(parts[length - 1], settings);
    const label = `variablereference(system.session.${name}=${typedText(variable, settings.timeZone)})`;
    return { source: { ...variable, label }, qualifier: [], path: parts.slice(length) };
  }
  return undefined;
}

/** Unlike a literal in a column's name, a variable's value shows its type. */
function typedText({ value, type }: Literal, timeZone: string): string {
  if (value === null) return type.kind === 'void' ? 'NULL' : `CAST(NULL AS ${typeSql(type)})`;
  const text = literalSql(value, type, timeZone);
  return type.kind === 'string' ? `'${text}'` : text + (SUFFIXES[type.kind] ?? '');
}
