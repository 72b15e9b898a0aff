import type { Expression } from '../../logical/expression.js';
import { conjunctsOf } from '../../logical/expression-tree.js';
import type { Scan } from '../../logical/logical.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { Value } from '../../types/value.js';
import type { Stream } from '../plan.js';
import { streamOf } from './streams.js';

const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

type ColumnTest = Omit<ScanFilter, 'ordinal'> & { readonly subject: Expression };

/** A scan that tells its source what `condition`, which is checked after it, says of its columns. */
export function planScan({ table, columns, ordinals }: Scan, condition: Expression): Stream {
  const filters = conjunctsOf(condition).flatMap((conjunct): ScanFilter[] => {
    const found = testOf(conjunct);
    if (!found) return [];
    const { subject, test, values } = found;
    const at = columns.findIndex(({ id }) => subject.kind === 'column' && subject.id === id);
    return at < 0 ? [] : [{ ordinal: ordinals[at], test, values }];
  });
  return streamOf({ kind: 'scan', table, ordinals, filters }, columns);
}

function testOf(condition: Expression): ColumnTest | undefined {
  const [first, ...rest] = condition.arguments;
  switch (condition.kind) {
    case 'isNull':
      return { subject: first, test: 'isNull', values: [] };
    case 'not':
      if (first.kind !== 'isNull') return undefined;
      return { subject: first.arguments[0], test: 'isNotNull', values: [] };
    case 'in':
      return against(first, 'in', rest);
    case 'comparison': {
      const { operator } = condition;
      const isEquality = operator === '=' || operator === '<=>';
      return first.kind === 'literal'
        ? against(rest[0], isEquality ? 'in' : MIRRORED[operator], [first])
        : against(first, isEquality ? 'in' : operator, rest);
    }
    default:
      return undefined;
  }
}

function against(
  subject: Expression,
  test: ScanFilter['test'],
  operands: readonly Expression[],
): ColumnTest | undefined {
  const values = operands.map((item): Value => (item.kind === 'literal' ? item.value : null));
  return values.length === 0 || values.includes(null) ? undefined : { subject, test, values };
}
