/** Which collation wins where strings meet: that of COLLATE, else a column's, else a literal's. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Settings } from '../../settings/settings.js';
import { collationsIn, INDETERMINATE, isCollated } from '../../types/collation/names.js';
import { mapStrings, stringType } from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';

const [DEFAULT, IMPLICIT, EXPLICIT] = [0, 1, 2];

/** These build a value from keys, or names, and values in turn. */
const PAIRED = new Set(['map', 'named_struct']);

/** The strength of each string type inside the expression's type. */
function strengthsOf(expression: Expression): number[] {
  const { length } = collationsIn(expression.type);
  const all = (strength: number): number[] => Array<number>(length).fill(strength);
  if (length === 0 || expression.kind === 'literal') return all(DEFAULT);
  if (expression.kind === 'column' || expression.kind === 'subquery') return all(IMPLICIT);
  const name = expression.kind === 'call' ? expression.name : '';
  if (name === 'collate') return all(EXPLICIT);
  const parts = expression.arguments.map(strengthsOf);
  if (expression.kind === 'cast' && !expression.implicit)
    return all(parts[0].length > 0 ? IMPLICIT : DEFAULT);
  const values = PAIRED.has(name) ? parts.filter((_, at) => at % 2 === 1) : parts;
  if (name.endsWith('struct') && values.flat().length === length) return values.flat();
  return all(parts.flat().reduce((a, b) => Math.max(a, b), DEFAULT));
}

/** The operands, with the same collations in the same places. */
export function unifyCollations(
  operands: readonly Expression[],
  settings: Settings,
): readonly Expression[] {
  if (!operands.some(({ type }) => isCollated(type))) return operands;
  const claims = operands.map((operand) => ({
    collations: collationsIn(operand.type),
    strengths: strengthsOf(operand),
  }));
  const winnerAt = (place: number): string | undefined => {
    const strongest = claims.reduce(
      (most, { strengths }) => Math.max(most, strengths[place] ?? DEFAULT),
      DEFAULT,
    );
    const rivals = new Set(
      claims
        .filter(({ strengths }) => strengths[place] === strongest)
        .map(({ collations }) => collations[place]),
    );
    if (strongest === DEFAULT && rivals.size > 1) rivals.delete(undefined);
    if (rivals.size === 1) return [...rivals][0];
    if (strongest !== EXPLICIT) return INDETERMINATE;
    const names = [...rivals].map((name) => name ?? 'UTF8_BINARY').join(' and ');
    throw new SparkError(
      'COLLATION_MISMATCH.EXPLICIT',
      `COLLATE asks for both ${names}. Keep one of them.`,
    );
  };
  const count = claims.reduce((most, { collations }) => Math.max(most, collations.length), 0);
  const winners = Array.from({ length: count }, (_, place) => winnerAt(place));
  return operands.map((operand) => recollated(operand, winners, settings));
}

/** `collations` has one for each string type inside the operand's type. */
export function recollated(
  operand: Expression,
  collations: readonly (string | undefined)[],
  settings: Settings,
): Expression {
  let place = 0;
  const type = mapStrings(operand.type, () => stringType(collations[place++]));
  if (operand.kind !== 'literal' || operand.type.kind !== 'string')
    return castTo(operand, type, settings);
  const [collation] = collations;
  if (collation === operand.type.collation) return operand;
  const isNamed =
    collation !== undefined && typeof operand.value === 'string' && operand.label === undefined;
  return {
    ...operand,
    type,
    label: isNamed ? `'${sqlText(operand)}' collate ${collation}` : operand.label,
  };
}
