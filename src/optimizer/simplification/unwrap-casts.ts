import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { DataType } from '../../types/data-type.js';
import { toExact } from '../../types/exact.js';

/** The values of an exact numeric type: the integers from `lowest` to `highest`, over 10^scale. */
interface ExactRange {
  readonly lowest: bigint;
  readonly highest: bigint;
  readonly scale: number;
}

const INTEGER_BITS: Partial<Record<DataType['kind'], bigint>> = {
  tinyint: 8n,
  smallint: 16n,
  int: 32n,
  bigint: 64n,
};

/**
 * `CAST(a AS BIGINT) < 5L` is `a < 5`, when the cast loses nothing and the narrower type holds the
 * constant. It saves a cast for each row, and lets the column's statistics apply.
 */
export function unwrapCast(node: Expression): Expression {
  if ((node.kind !== 'comparison' && node.kind !== 'in') || node.arguments[0].kind !== 'cast')
    return node;
  const [cast, ...constants] = node.arguments;
  const [operand] = cast.arguments;
  const narrow = rangeOf(operand.type);
  const wide = rangeOf(cast.type);
  if (!narrow || !wide || wide.scale < narrow.scale) return node;
  const factor = 10n ** BigInt(wide.scale - narrow.scale);
  if (!holds(wide, narrow.lowest * factor) || !holds(wide, narrow.highest * factor)) return node;

  const narrowed: Expression[] = [];
  for (const constant of constants) {
    const value = constant.kind === 'literal' ? constant.value : null;
    if (typeof value !== 'number' && typeof value !== 'bigint') return node;
    const unscaled = BigInt(value) / factor;
    if (unscaled * factor !== BigInt(value) || !holds(narrow, unscaled)) return node;
    narrowed.push(literal(toExact(unscaled), operand.type));
  }
  return unwrapCast({ ...node, arguments: [operand, ...narrowed] });
}

function rangeOf(type: DataType): ExactRange | undefined {
  if (type.kind === 'decimal') {
    const highest = 10n ** BigInt(type.precision) - 1n;
    return { lowest: -highest, highest, scale: type.scale };
  }
  const bits = INTEGER_BITS[type.kind];
  if (bits === undefined) return undefined;
  return { lowest: -(2n ** (bits - 1n)), highest: 2n ** (bits - 1n) - 1n, scale: 0 };
}

function holds({ lowest, highest }: ExactRange, value: bigint): boolean {
  return value >= lowest && value <= highest;
}
