/** Names that are tied to a DataFrame, as `df.col('x')` is, or to one resolved column. */
import { SparkError } from '../../errors/spark-error.js';
import type { NameTerm, QualifiedName } from '../../syntax/expression.js';
import type { FramePin } from '../../syntax/frame.js';
import type { Scope } from '../context.js';
import {
  identityOfColumn,
  type Lookup,
  lookupById,
  type NamedColumn,
  quoted,
} from '../namespace.js';
import type { FrameUse } from './uses.js';

/** A term for exactly this column. */
export function pinnedName(named: NamedColumn): NameTerm {
  return { kind: 'name', parts: [named.column.name], pin: { columnId: identityOfColumn(named) } };
}

/** What to ask a scope for, to get the column that a term names. */
export function lookupOf({ parts, pin }: NameTerm, scope: Scope): Lookup {
  if (!pin) return parts;
  if ('columnId' in pin) return lookupById(pin.columnId, parts);
  const lookup = findInFrame(parts, pin, scope);
  if (lookup) return lookup;
  throw missing(parts, scope);
}

/** The lookup of a DataFrame's column, unless that is out of reach. */
export function findInFrame(parts: QualifiedName, pin: FramePin, scope: Scope): Lookup | undefined {
  const { frames, settings, outer } = scope.context;
  const candidates = frames.of(pin.frameId).map((use) => {
    const match = use.names.find(parts, settings);
    if (match?.source.kind !== 'column') throw use.names.unresolved(parts);
    const { id, name } = match.source;
    return { use, lookup: lookupById(match.origin ?? id, [name, ...match.path]) };
  });
  const places = [
    (lookup: Lookup) => scope.input.find(lookup, settings),
    (lookup: Lookup) => scope.find(lookup, scope.insideAggregate ?? false),
    (lookup: Lookup) => outer?.scope.find(lookup, false),
  ];
  for (const find of places) {
    const reached = candidates.filter(({ lookup }) => find(lookup));
    if (reached.length > 0) return theMeant(reached, parts, pin, scope).lookup;
  }
  return undefined;
}

/** What `df.col('*')` stands for. */
export function columnsOfFrame(pin: FramePin, scope: Scope): NamedColumn[] {
  const { hidden, visible } = scope.input;
  const reachable = new Map(
    [...hidden, ...visible].map((named) => [identityOfColumn(named), named]),
  );
  const candidates = scope.context.frames.of(pin.frameId).flatMap((use) => {
    const columns = use.names.visible.flatMap(
      (named) => reachable.get(identityOfColumn(named)) ?? [],
    );
    return columns.length === use.names.visible.length ? [{ use, columns }] : [];
  });
  if (candidates.length === 0) throw missing(['*'], scope);
  return theMeant(candidates, ['*'], pin, scope).columns;
}

/** In `df.join(df.filter(…))` both sides hold `df`, but only the left one is `df` itself. */
function theMeant<Candidate extends { readonly use: FrameUse }>(
  candidates: readonly Candidate[],
  parts: QualifiedName,
  { side }: FramePin,
  { context }: Scope,
): Candidate {
  if (candidates.length === 1) return candidates[0];
  if (side && candidates.length === 2) return candidates[side === 'left' ? 0 : 1];
  const sides = candidates.filter(({ use }) => context.frames.isSide(use));
  if (sides.length === 1) return sides[0];
  throw new SparkError(
    'AMBIGUOUS_COLUMN_REFERENCE',
    `${quoted(parts)} belongs to a DataFrame that this join reads more than once. ` +
      "Give each side an alias, and name the column with it: F.col('a.x').",
  );
}

function missing(parts: QualifiedName, { input, context }: Scope): SparkError {
  const name = parts.slice(-1);
  const hasNamesake = input.named(name[0], context.settings).length > 0;
  const problem = `${quoted(parts)} was taken from a DataFrame whose column is not in this input.`;
  return hasNamesake
    ? new SparkError(
        'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_APPEAR_IN_OPERATION',
        `${problem} For the other column of that name, use F.col('${name[0]}').`,
      )
    : new SparkError('MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT', problem);
}
