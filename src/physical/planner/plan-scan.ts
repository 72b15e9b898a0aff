import { conjunctsOf } from '../../logical/expression-tree.js';
import type { AggregateCall, Expression } from '../../logical/expression.js';
import type { FieldUse } from '../../logical/field-use.js';
import type { Aggregate, Scan } from '../../logical/logical.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { ScanHints } from '../../logical/scan-hints.js';
import { isNested } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Stream } from '../plan.js';
import { FieldUses } from './field-uses.js';
import { streamOf } from './streams.js';

const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

type ColumnTest = Omit<ScanFilter, 'ordinal'> & { readonly subject: Expression };

/** A scan that tells its source what `condition`, which is checked after it, says of its columns. */
export function planScan(
  { table, columns, ordinals }: Scan,
  condition: Expression,
  hints: ScanHints,
): Stream {
  const filters = conjunctsOf(condition).flatMap((conjunct): ScanFilter[] => {
    const found = testOf(conjunct);
    if (!found) return [];
    const { subject, test, values } = found;
    const at = columns.findIndex(({ id }) => subject.kind === 'column' && subject.id === id);
    return at < 0 ? [] : [{ ordinal: ordinals[at], test, values }];
  });
  return streamOf({ kind: 'scan', table, ordinals, filters, hints }, columns);
}

/** `above` is the aggregate that takes the scan's rows, if one does. */
export function scanHints(
  scan: Scan,
  above: Aggregate | undefined,
  uses: () => FieldUses,
): ScanHints {
  const { table, columns, ordinals } = scan;
  if (table.storage.kind !== 'files') return {};
  const fields = new Map<number, FieldUse>();
  for (const [at, column] of columns.entries())
    if (isNested(column.type)) fields.set(ordinals[at], uses().of(column));
  const wantsOnlyExtremes =
    above?.keys.length === 0 &&
    above.aggregates.every(({ expression }) => isExtremeOfColumn(expression));
  return { fields, wantsOnlyExtremes };
}

function isExtremeOfColumn({ name, user, filter, arguments: [operand] }: AggregateCall): boolean {
  return (name === 'min' || name === 'max') && !user && !filter && operand.kind === 'column';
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
