/** What the methods that change rows have in common. */
import { parseNamedTerm } from '../../parser/parse.js';
import type { Session } from '../../session/session.js';
import type { CommandStep } from '../../session/statement-order.js';
import type { Relation } from '../../syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import type { Term } from '../../syntax/expression.js';
import type { Assignment, RowChange } from '../../syntax/row-change.js';
import { entriesOf, isMapping, type Mapping, wrongArgument } from '../arguments.js';
import { Column, operandOf } from '../column.js';
import type { ActionOptions } from '../results/actions.js';
import { nameParts } from '../terms.js';

/** A `Column`, or an expression in SQL. So the text `a` is a column, and `'a'` is a string. */
export type ColumnOrSql = Column | string;

/** The new value of each column or field, by its name. */
export type Assignments = Mapping<ColumnOrSql>;

/** @internal */
export function termOf(given: ColumnOrSql, settings: Settings): Term {
  if (typeof given === 'string') return parseNamedTerm(given, settings);
  if (given instanceof Column) return operandOf(given, settings);
  throw wrongArgument('An expression', 'a Column or a string of SQL', given);
}

/** @internal */
export function assignmentsOf(given: Assignments, settings: Settings): Assignment[] {
  const entries = entriesOf('The new values', given);
  if (entries.length === 0) throw wrongArgument('The new values', 'of at least one column', given);
  return entries.map(([name, value]) => ({
    column: nameParts(name),
    value: termOf(value, settings),
  }));
}

/**
 * Runs at once, in call order, and gives Delta's counts.
 * @internal
 */
export function changeRows(
  session: Session,
  build: (settings: Settings) => RowChange | Promise<RowChange>,
  { signal, onProgress }: ActionOptions = {},
): CommandStep<Relation> {
  return session.command(async (engine) => engine.changeRows(await build(engine.settings)), {
    signal,
    onProgress,
  });
}

/** New values, perhaps after a condition. Python's keywords also work, in one object. */
export type ValuesArguments =
  | [values: Assignments]
  | [condition: ColumnOrSql | null, values: Assignments]
  | [
      { readonly condition?: ColumnOrSql | null } & (
        { readonly set: Assignments } | { readonly values: Assignments }
      ),
    ];

/** @internal */
export function conditionAndValues(given: ValuesArguments): {
  condition?: ColumnOrSql | null;
  values: Assignments;
} {
  const [first, second] = given;
  const named = (first ?? {}) as { condition?: ColumnOrSql; set?: unknown; values?: unknown };
  const inner = named.set ?? named.values;
  // The value of a column that is called `set` or `values` is never a mapping.
  const [condition, values] =
    given.length > 1
      ? [first, second]
      : isMapping(inner)
        ? [named.condition, inner]
        : [undefined, first];
  if (!isMapping(values)) throw wrongArgument('The new values', 'an object or a Map', values);
  return { condition: condition as ColumnOrSql | undefined, values: values as Assignments };
}
