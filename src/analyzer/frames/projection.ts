/** The steps that most transformations of a DataFrame end in. */
import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { define, passThrough } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { Definition } from '../../logical/logical.js';
import type { CallTerm, QualifiedName, Term } from '../../syntax/expression.js';
import { type Context, newPending } from '../context.js';
import { follow } from '../expressions/name.js';
import { type NamedColumn, Namespace, quoted } from '../namespace.js';
import type { Resolved } from '../resolved.js';
import { beneathSelect } from '../select/beneath.js';
import { type Block, planBlock } from '../select/block.js';
import type { Item } from '../select/select-list.js';

export function keptItem(named: NamedColumn): Item {
  return { ...named, expression: named.column };
}

export function newItem(name: string, expression: Expression): Item {
  return { ...define(name, expression), qualifier: [] };
}

/** A select list that is resolved already. A later sort or filter reaches what it leaves out. */
export function projected(items: readonly Item[], input: Resolved, context: Context): Resolved {
  const block: Block = { items, generators: [], pending: newPending() };
  const names = new Namespace(items);
  const { plan } = planBlock(input.plan, block);
  return withHiddenKeys(
    { plan, names, beneath: beneathSelect(block, input, names, context) },
    input,
  );
}

/** The keys that a join by name merged stay in reach, as in `a.join(b, 'k').drop('x').select(b.k)`. */
export function withHiddenKeys(output: Resolved, { names: { hidden } }: Resolved): Resolved {
  const { names, beneath } = output;
  if (hidden.length === 0 || !beneath || beneath.takesAggregates) return output;
  const keys = hidden.map(({ column }) => passThrough(column));
  const widen = (more: readonly Definition[]) => beneath.widen([...keys, ...more]);
  return {
    plan: widen([]),
    names: new Namespace(names.visible, hidden),
    beneath: { ...beneath, widen },
  };
}

/** Puts the result of `change`, where it gives one, in the place of each column. */
export function withChanged(
  input: Resolved,
  context: Context,
  change: (named: NamedColumn) => Expression | undefined,
): Resolved {
  const items = input.names.visible.map((named) => {
    const expression = change(named);
    return expression ? newItem(named.column.name, expression) : keptItem(named);
  });
  return projected(items, input, context);
}

/** The column, or the field of one, that a dotted name stands for. */
export function valueNamed(parts: QualifiedName, names: Namespace, context: Context): Expression {
  const match = names.find(parts, context.settings);
  if (!match) throw names.unresolved(parts);
  return follow(match, context);
}

export function notAmong(name: string, { columns }: Namespace): SparkError {
  const known = columns.map((column) => column.name);
  return new SparkError(
    'INVALID_QUERY',
    `There is no column ${quoted(name)} here.${didYouMean(name, known)}`,
  );
}

export function builtInCall(name: string, ...operands: Term[]): CallTerm {
  return { kind: 'call', name: [name], arguments: operands, operator: true };
}
