import { evaluateConstant } from '../../functions/evaluate.js';
import { callFunction } from '../../functions/resolve.js';
import { literal } from '../../logical/build.js';
import { STRING } from '../../types/data-type.js';
import type { Context } from '../context.js';

/** Whether a regular expression, in Java's syntax, matches the whole of a column's name. */
export function matchesName(pattern: string, name: string, context: Context): boolean {
  const whole = `${context.settings.caseSensitive ? '' : '(?i)'}\\A(?:${pattern})\\z`;
  const operands = [literal(name, STRING), literal(whole, STRING)];
  return evaluateConstant(callFunction('rlike', operands, context.environment)) === true;
}
