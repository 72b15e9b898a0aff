import type { StoredFunction } from '../../../catalog/entries.js';
import { nameText } from '../../../catalog/names.js';
import { columnDefinition, typeDefinition } from '../../../catalog/sql-text.js';
import { notImplemented } from '../../../errors/spark-error.js';
import type { FunctionDeclaration } from '../../../functions/declaration.js';
import { findFunction } from '../../../functions/registry.js';
import { isUnbuiltFunction } from '../../../functions/unbuilt.js';
import type { DescribeObject } from '../../../syntax/inspection.js';
import type { Relation } from '../../../syntax/relation.js';
import type { ColumnDefinition } from '../../../syntax/statement.js';
import type { StatementRun } from '../../statement-run.js';
import { noFunction } from '../functions.js';
import { output } from '../output.js';

type Description = DescribeObject<'describeFunction'>;

export function describeFunction(command: Description, run: StatementRun): Relation {
  const rows = linesOf(command, run).map((line) => [line]);
  return output(['function_desc'], rows);
}

function linesOf({ name, extended }: Description, { environment }: StatementRun): string[] {
  const stored = environment.findSqlFunction(name);
  if (stored) return sqlLines(stored, extended);
  const user = environment.findFunction(name);
  if (user?.kind === 'table') return [`Function: ${user.name}`, 'Returns: TABLE'];
  if (user) return [`Function: ${user.name}`, `Returns: ${typeDefinition(user.returnType)}`];
  const plain = name.join('.').toLowerCase();
  const builtIn = findFunction(plain);
  if (builtIn && !builtIn.internal) return builtInLines(plain, builtIn, extended);
  throw isUnbuiltFunction(plain) ? notImplemented(`the function ${plain}`) : noFunction(name);
}

function builtInLines(name: string, declaration: FunctionDeclaration, extended: boolean): string[] {
  const parameters = declaration.parameters.map(({ name, optional, variadic }) => {
    const text = variadic ? `${name}, ...` : name;
    return optional ? `[${text}]` : text;
  });
  const examples = declaration.examples.map(([sql, result]) => `\n  > ${sql}\n  ${result}`);
  return [
    `Function: ${name}`,
    `Usage: ${name}(${parameters.join(', ')}) - ${declaration.doc}`,
    ...(extended ? [`Extended Usage:${examples.join('')}`] : []),
  ];
}

function sqlLines(stored: StoredFunction, extended: boolean): string[] {
  const { name, parameters, body, bodyText, comment } = stored;
  const listed = (columns: readonly ColumnDefinition[] = []) =>
    `(${columns.map((column) => columnDefinition(column)).join(', ')})`;
  const returns =
    body.kind === 'table' ? listed(body.columns) : body.type && typeDefinition(body.type);
  return [
    `Function: ${nameText(name)}`,
    `Type: ${body.kind.toUpperCase()}`,
    `Input: ${listed(parameters)}`,
    `Returns: ${returns ?? ''}`,
    ...(extended ? [`Comment: ${comment ?? ''}`, `Body: ${bodyText}`] : []),
  ];
}
