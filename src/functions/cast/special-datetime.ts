/** Words such as `'today'` mean a date only in a constant, never in a column's data. */
import { literal } from '../../logical/build.js';
import { isConstant } from '../../logical/expression-tree.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Settings } from '../../settings/settings.js';
import { type DataType, STRING, TIMESTAMP } from '../../types/data-type.js';
import { readSpecialValue } from '../../types/datetime-literal.js';
import { formatDate, formatLocalTimestamp } from '../../types/datetime-text.js';
import type { Exact } from '../../types/exact.js';
import { isDatetime } from '../coercion/widen.js';
import { scalar } from '../declaration.js';

/** What a cast to `type` takes in the place of `expression`, if that can be such a word. */
export function specialDatetime(
  expression: Expression,
  type: DataType,
  settings: Settings,
  now: Exact = Date.now() * 1000,
): Expression | undefined {
  if (expression.type.kind !== 'string' || !isDatetime(type) || !isConstant(expression))
    return undefined;
  const label = sqlText(expression);
  if (expression.kind !== 'literal') {
    const operands = [expression, literal(null, type), literal(now, TIMESTAMP)];
    const { nullable } = expression;
    const [name] = spellDatetime.names;
    return {
      kind: 'call',
      name,
      type: STRING,
      nullable,
      deterministic: true,
      settings,
      label,
      arguments: operands,
    };
  }
  if (typeof expression.value !== 'string') return undefined;
  const value = readSpecialValue(expression.value, type, { timeZone: settings.timeZone, now });
  return value === undefined ? undefined : { ...literal(value, type), label };
}

export const spellDatetime = scalar({
  names: ['spell_datetime'],
  internal: true,
  doc: 'The date or timestamp that a word such as `today` means, as text. Other text is unchanged.',
  examples: [],
  parameters: [
    { name: 'text', type: STRING },
    { name: 'nullOfType', type: 'any' },
    { name: 'now', type: TIMESTAMP },
  ],
  returns: STRING,
  acceptsNulls: true,
  bind:
    ({ types: [, type], settings: { timeZone } }) =>
    (text: string | null, _: null, now: Exact) => {
      const value = text === null ? undefined : readSpecialValue(text, type, { timeZone, now });
      if (value === undefined) return text;
      return type.kind === 'date' ? formatDate(Number(value)) : `${formatLocalTimestamp(value)}Z`;
    },
});
