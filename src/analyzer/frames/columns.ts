/** Adding, dropping and renaming columns. */
import { SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../syntax/expression.js';
import type {
  DropRelation,
  RenameRelation,
  ToNamesRelation,
  WithColumnsRelation,
} from '../../syntax/frame.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { type NamedColumn, sameName } from '../namespace.js';
import type { Resolved } from '../resolved.js';
import { resolveSelect } from '../select/select.js';
import type { Item } from '../select/select-list.js';
import { resolveAppended } from './append.js';
import { findInFrame } from './pins.js';
import { keptItem, newItem, projected, withHiddenKeys } from './projection.js';

export function resolveWithColumns(
  { input: syntax, columns }: WithColumnsRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const appended = resolveAppended(columns, input, context);
  if (appended) return appended;
  const items: Term[] = [{ kind: 'star', qualifier: [], replace: columns }];
  return withHiddenKeys(
    resolveSelect({ kind: 'select', input: syntax, items }, input, context),
    input,
  );
}

export function resolveDrop(drop: DropRelation, input: Resolved, context: Context): Resolved {
  const scope = scopeOver(input.names, 'the select list', context);
  const dropped = new Set([
    ...drop.names.flatMap((name) => input.names.named(name, context.settings).map(idOf)),
    ...drop.terms.map((term) => idOfColumnNamed(term, scope)),
  ]);
  const kept = input.names.visible.filter((named) => !dropped.has(idOf(named)));
  return projected(kept.map(keptItem), input, context);
}

function idOf({ column }: NamedColumn): number {
  return column.id;
}

/** Anything but the name of a whole column drops nothing. */
function idOfColumnNamed(term: Term, scope: Scope): number | undefined {
  if (term.kind !== 'name') return undefined;
  const { parts, pin } = term;
  const lookup = pin && 'frameId' in pin ? findInFrame(parts, pin, scope) : parts;
  const match = lookup && scope.find(lookup, false);
  return match?.source.kind === 'column' && match.path.length === 0 ? match.source.id : undefined;
}

export function resolveRename(
  { renames }: RenameRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const items = input.names.visible.map((named) => {
    let name: string | undefined;
    for (const [from, to] of renames) {
      if (sameName(name ?? named.column.name, from, context.settings)) name = to;
    }
    return name === undefined ? keptItem(named) : renamed(named, name);
  });
  return projected(items, input, context);
}

export function resolveToNames(
  { names }: ToNamesRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const { visible } = input.names;
  if (names.length !== visible.length) {
    throw new SparkError(
      'ASSIGNMENT_ARITY_MISMATCH',
      `The names (${names.join(', ')}) do not fit ${visible.length} columns. Give one each.`,
    );
  }
  const items = visible.map((named, index) => renamed(named, names[index]));
  return projected(items, input, context);
}

function renamed({ column }: NamedColumn, name: string): Item {
  const item = newItem(name, column);
  return { ...item, column: { ...column, id: item.column.id, name, label: undefined } };
}
