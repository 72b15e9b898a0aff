import type { Condition } from '../../errors/conditions.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { traitsOf } from '../../types/collation/names.js';
import { BINARY } from '../../types/data-type.js';
import type { CallSite, Parameter } from '../declaration.js';
import { Library } from '../library.js';

export const library = new Library(() => import('./algorithms.js'));

export function sketchParameter(name: string, strict = false): Parameter {
  return { name, type: BINARY, strict };
}

/** Spark hashes ICU's own sort key, which JavaScript does not give out. */
export function refuseIcuText({ name, types: [type] }: CallSite): void {
  if (type.kind === 'string' && type.collation && traitsOf(type.collation).locale) {
    throw notImplemented(`\`${name}\` of text with a collation of ICU`);
  }
}

interface SizeRule {
  readonly most: number;
  readonly notConstant: Condition;
  readonly outOfRange: Condition;
}

/** The base-2 logarithm of a sketch's size. */
export function lgSizeAt(call: CallSite, index: number, rule: SizeRule): number {
  const size = call.constant(index);
  if (size === undefined)
    throw new SparkError(rule.notConstant, `The size of \`${call.name}\` must be a constant.`);
  return checkedLgSize(size as number | null, call, rule);
}

export function checkedLgSize(
  size: number | null,
  { name }: CallSite,
  { most, outOfRange }: SizeRule,
): number {
  if (size !== null && size >= 4 && size <= most) return size;
  throw new SparkError(
    outOfRange,
    `The size of \`${name}\` must be from 4 to ${most}, not ${size}.`,
  );
}
