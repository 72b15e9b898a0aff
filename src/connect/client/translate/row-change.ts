/**
 * UPDATE, DELETE and MERGE as SQL. Spark's protocol has no message for the first two, and its
 * message for MERGE cannot give the table an alias.
 */
import { notImplemented } from '../../../errors/spark-error.js';
import type { Settings } from '../../../settings/settings.js';
import type { RemoteSql } from '../../../syntax/cluster.js';
import type { CallTerm, LiteralTerm, QualifiedName, Term } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import type { Assignment, MergeClause, RowChange } from '../../../syntax/row-change.js';
import { backquoted, isNested, typeSql } from '../../../types/data-type.js';
import { castPrinter, literalSql, quoteString } from '../../../types/value-text.js';
import { writtenSql } from './written-sql.js';

const WHEN = {
  matched: 'MATCHED',
  notMatched: 'NOT MATCHED',
  notMatchedBySource: 'NOT MATCHED BY SOURCE',
};
const INFIX = /^([^\w]+|and|or|div)$/;

export function rowChangeSql(change: RowChange, settings: Settings): RemoteSql {
  const sql = (term: Term) => termSql(term, settings);
  const target =
    nameSql(change.table) + (change.alias === undefined ? '' : ` AS ${backquoted(change.alias)}`);
  const set = (assignments: readonly Assignment[]) =>
    assignments.map(({ column, value }) => `${nameSql(column)} = ${sql(value)}`).join(', ');
  const only = (text: string, frames = new Map<string, Relation>()) => ({
    text,
    parameters: new Map(),
    frames,
  });
  if (change.kind !== 'merge') {
    const where = change.condition ? ` WHERE ${sql(change.condition)}` : '';
    return only(
      change.kind === 'delete'
        ? `DELETE FROM ${target}${where}`
        : `UPDATE ${target} SET ${set(change.assignments)}${where}`,
    );
  }
  const actionSql = ({ action, assignments }: MergeClause) => {
    if (action === 'delete') return 'DELETE';
    if (action === 'update') return `UPDATE SET ${assignments ? set(assignments) : '*'}`;
    if (!assignments) return 'INSERT *';
    return `INSERT (${assignments.map(({ column }) => nameSql(column)).join(', ')}) VALUES (${assignments.map(({ value }) => sql(value)).join(', ')})`;
  };
  const clauses = change.clauses.map(
    (clause) =>
      `WHEN ${WHEN[clause.when]}${clause.condition ? ` AND ${sql(clause.condition)}` : ''} THEN ${actionSql(clause)}`,
  );
  const view = `kindling_source_${crypto.randomUUID().replaceAll('-', '')}`;
  const alias = aliasOf(change.source);
  const source = alias === undefined ? view : `${view} AS ${backquoted(alias)}`;
  const opening = `MERGE ${change.evolvesSchema ? 'WITH SCHEMA EVOLUTION ' : ''}INTO ${target}`;
  return only(
    `${opening} USING ${source} ON ${sql(change.condition)} ${clauses.join(' ')}`,
    new Map([[view, change.source]]),
  );
}

/** The name that qualifies a DataFrame's columns. */
function aliasOf(source: Relation): string | undefined {
  if (source.kind === 'alias') return source.name;
  if (source.kind === 'named') return source.name.at(-1);
  return 'input' in source ? aliasOf(source.input) : undefined;
}

function nameSql(name: QualifiedName): string {
  return name.map(backquoted).join('.');
}

export function termSql(term: Term, settings: Settings): string {
  const written = term.kind === 'name' ? undefined : writtenSql(term, settings);
  if (written !== undefined) return `(${written}\n)`;
  const sql = (part: Term) => termSql(part, settings);
  switch (term.kind) {
    case 'literal':
      return constantSql(term);
    case 'typedLiteral':
      return `${term.typeName} ${quoteString(term.text)}`;
    case 'name':
      return nameSql(term.parts);
    case 'alias':
      return sql(term.operand);
    case 'cast':
      return `${term.isTry ? 'TRY_CAST' : 'CAST'}(${sql(term.operand)} AS ${typeSql(term.type)})`;
    case 'case': {
      const branches = term.branches.map(
        ({ condition, result }) => `WHEN ${sql(condition)} THEN ${sql(result)}`,
      );
      return `CASE ${branches.join(' ')}${term.otherwise ? ` ELSE ${sql(term.otherwise)}` : ''} END`;
    }
    case 'extract':
      return `${sql(term.operand)}[${sql(term.key)}]`;
    case 'lambda':
      return `(${term.parameters.map(backquoted).join(', ')}) -> ${sql(term.body)}`;
    case 'call':
      return callSql(term, sql);
    default:
      throw unwritable();
  }
}

function callSql(call: CallTerm, sql: (term: Term) => string): string {
  if (call.over ?? call.user ?? call.distinct ?? call.filter ?? call.namedArguments?.length)
    throw unwritable();
  const name = call.name.join('.').toLowerCase();
  const operands = call.arguments.map((argument) => {
    const isField = name === 'struct' && argument.kind === 'alias';
    return isField ? `${sql(argument)} AS ${backquoted(argument.names[0])}` : sql(argument);
  });
  if (call.operator && name === 'unary_minus') return `(-${operands[0]})`;
  if (call.operator && name === 'in')
    return `(${operands[0]} IN (${operands.slice(1).join(', ')}))`;
  if (call.operator && INFIX.test(name) && operands.length > 1)
    return `(${operands.join(` ${name} `)})`;
  return `${nameSql(call.name)}(${operands.join(', ')})`;
}

function constantSql({ value, type }: LiteralTerm): string {
  if (value === null) return type.kind === 'void' ? 'NULL' : `CAST(NULL AS ${typeSql(type)})`;
  if (isNested(type) || type.kind === 'variant') throw unwritable();
  if (type.kind === 'binary') return literalSql(value, type, 'UTC');
  const text = castPrinter(type, 'UTC', true)(value) + (type.kind === 'timestamp' ? 'Z' : '');
  return type.kind === 'string'
    ? quoteString(text)
    : `CAST(${quoteString(text)} AS ${typeSql(type)})`;
}

function unwritable() {
  return notImplemented(
    'this kind of Column in a change of rows on a cluster (write it as a string of SQL)',
  );
}
