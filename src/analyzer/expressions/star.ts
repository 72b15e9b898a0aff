import { located, SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { callFunction } from '../../functions/resolve.js';
import { caseWhen, fieldOf, isNull, literal, newColumn } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { QualifiedName, StarTerm } from '../../syntax/expression.js';
import { STRING, typeSql } from '../../types/data-type.js';
import type { Context, Scope } from '../context.js';
import { columnsOfFrame } from '../frames/pins.js';
import { type NamedColumn, Namespace, qualifies, quoted, sameName } from '../namespace.js';
import { matchesName } from './column-pattern.js';
import { findOuter, follow, readOuter } from './name.js';

/** One of the values that a star stands for. */
export interface Expansion {
  readonly name: string;
  readonly expression: Expression;
  /** Set where the value is just a column of the input. */
  readonly named?: NamedColumn;
}

/** Expands `*`, `table.*` or `struct.*`, less what EXCEPT names. */
export function expandStar(star: StarTerm, scope: Scope): Expansion[] {
  if (star.pin) return columnsOfFrame(star.pin, scope).map(expansionOf);
  return located(star.span, () => {
    const { pattern } = star;
    const all = expandQualifier(star.qualifier, scope);
    if (pattern) return all.filter(({ name }) => matchesName(pattern, name, scope.context));
    return star.except ? without(all, star.except, scope.context) : all;
  });
}

function expansionOf(named: NamedColumn): Expansion {
  return { name: named.column.name, expression: named.column, named };
}

function expandQualifier(qualifier: QualifiedName, scope: Scope): Expansion[] {
  const { context, input } = scope;
  const columnsOfTable = ({ hidden, visible }: Namespace): NamedColumn[] =>
    [...hidden.filter(({ column }) => !column.isMetadata), ...visible].filter((named) =>
      qualifies(qualifier, named.qualifier, context.settings),
    );

  const local = qualifier.length === 0 ? input.visible : columnsOfTable(input);
  if (qualifier.length === 0 || local.length > 0) {
    return local.map(expansionOf);
  }
  const struct = input.find(qualifier, context.settings) ?? findOuter(qualifier, scope);
  if (struct) return fieldsOf(follow(struct, context));

  const { outer } = context;
  const distant = outer ? columnsOfTable(outer.scope.input) : [];
  if (outer && distant.length > 0) {
    return distant.map(({ column, qualifier }) => ({
      name: column.name,
      expression: readOuter({ source: column, qualifier }, outer),
    }));
  }
  const tables = input.visible.flatMap((named) => named.qualifier.slice(-1));
  throw new SparkError(
    'CANNOT_RESOLVE_STAR_EXPAND',
    `There is no table or struct ${quoted(qualifier)} here.` +
      didYouMean(qualifier.join('.'), tables),
  );
}

function fieldsOf(struct: Expression): Expansion[] {
  const text = sqlText(struct);
  if (struct.type.kind !== 'struct') {
    throw new SparkError(
      'INVALID_QUERY',
      `.* takes a table or a struct, but ${text} is ${typeSql(struct.type)}.`,
    );
  }
  return struct.type.fields.map(({ name }, index) => ({
    name,
    expression: { ...fieldOf(struct, index), label: `${text}.${name}` },
  }));
}

function without(
  expansions: readonly Expansion[],
  excluded: readonly QualifiedName[],
  context: Context,
): Expansion[] {
  const names = new Namespace(
    expansions.map(
      ({ name, expression, named }) =>
        named ?? { column: newColumn(name, expression.type, true), qualifier: [] },
    ),
  );
  const matches = excluded.map((parts) => {
    const match = names.find(parts, context.settings);
    if (!match) throw names.unresolved(parts);
    follow(match, context);
    return match;
  });
  return expansions.flatMap((expansion, index) => {
    const { id } = names.visible[index].column;
    const own = matches.filter(({ source }) => source.kind === 'column' && source.id === id);
    return prune(
      expansion,
      own.map(({ path }) => path),
      context,
    );
  });
}

/** The value less the fields at `paths`. An empty path drops all of it. */
function prune(value: Expansion, paths: readonly QualifiedName[], context: Context): Expansion[] {
  if (paths.length === 0) return [value];
  if (paths.some((path) => path.length === 0)) {
    if (paths.length === 1) return [];
    throw new SparkError(
      'EXCEPT_OVERLAPPING_COLUMNS',
      `EXCEPT names ${quoted(value.name)}, or a part of it, more than once.`,
    );
  }
  if (value.expression.type.kind !== 'struct') {
    throw new SparkError(
      'EXCEPT_NESTED_COLUMN_INVALID_TYPE',
      `EXCEPT can only drop the fields of a struct, and ${quoted(value.name)} is not one.`,
    );
  }
  const kept = fieldsOf(value.expression).flatMap((field) => {
    const own = paths.filter(([first]) => sameName(first, field.name, context.settings));
    return prune(
      field,
      own.map((path) => path.slice(1)),
      context,
    );
  });
  const struct = namedStruct(kept, context);
  const expression = value.expression.nullable
    ? caseWhen([[isNull(value.expression), literal(null, struct.type)]], struct)
    : struct;
  return [{ name: value.name, expression }];
}

export function namedStruct(fields: readonly Expansion[], { environment }: Context): Expression {
  const operands = fields.flatMap(({ name, expression }) => [literal(name, STRING), expression]);
  return callFunction(fields.length > 0 ? 'named_struct' : 'struct', operands, environment);
}
