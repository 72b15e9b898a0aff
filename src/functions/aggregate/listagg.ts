import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { fingerprint } from '../../logical/expression-tree.js';
import { joinWithinHeap } from '../../platform/heap.js';
import type { Ordering } from '../../syntax/expression.js';
import { callText, sortKeyText } from '../../syntax/name-text.js';
import { concatenateBytes } from '../../types/bytes.js';
import { type Comparator, comparatorFor } from '../../types/compare.js';
import { BINARY, type DataType, STRING, VOID } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { requireType } from '../coercion/implicit.js';
import { aggregate, type CallSite } from '../declaration.js';
import { accumulatorOf, keepValue } from './group-state.js';
import { invalidWithinGroup } from './within-group.js';

/** The value, the delimiter, then the sort keys. */
type Row = readonly Value[];
const FIRST_KEY = 2;

function coerce(call: CallSite): Expression[] {
  const keyAt = call.arguments.length - call.orderings.length;
  const value = requireType(call, 0, [STRING, BINARY]);
  const hasDelimiter = keyAt > 1 && call.types[1].kind !== 'void';
  const delimiter = hasDelimiter ? requireType(call, 1, [STRING, BINARY]) : call.arguments[1];
  if (hasDelimiter && delimiter.type.kind !== value.type.kind) {
    const message = `The values and the delimiter of \`${call.name}\` must both be text or both binary.`;
    throw new SparkError('DATATYPE_MISMATCH.DATA_DIFF_TYPES', message);
  }
  const keys = call.orderings.map((_, index) => requireType(call, keyAt + index, 'orderable'));
  if (call.distinct && keys.some((key) => fingerprint(key) !== fingerprint(value))) {
    const message = `With DISTINCT, \`${call.name}\` can only be sorted by its own value.`;
    throw invalidWithinGroup('MISMATCH_WITH_DISTINCT_INPUT', message);
  }
  return [value, delimiter, ...keys];
}

function keyComparator(type: DataType, { ascending, nullsFirst }: Ordering): Comparator {
  const compare = comparatorFor(type);
  return (a, b) => {
    if (a !== null && b !== null) return ascending ? compare(a, b) : compare(b, a);
    return (Number(a === null) - Number(b === null)) * (nullsFirst ? -1 : 1);
  };
}

function joinBytes(parts: readonly Uint8Array[], delimiter: Uint8Array): Uint8Array {
  return concatenateBytes(
    parts.flatMap((part, index) => (index === 0 ? [part] : [delimiter, part])),
  );
}

export const listagg = aggregate({
  names: ['listagg', 'string_agg'],
  parameters: [
    { name: 'expr', type: 'any' },
    { name: 'delimiter', type: 'any', constant: true, default: literal(null, VOID) },
  ],
  withinGroup: 'optional',
  acceptsNulls: true,
  coerce,
  returns: ({ types }) => types[0],
  doc: 'The values that are not NULL, joined by the delimiter.',
  examples: [
    [
      "SELECT listagg(x, '-') WITHIN GROUP (ORDER BY x) FROM VALUES ('b'), (NULL), ('a') t(x)",
      'a-b',
    ],
  ],
  display(texts, { name, distinct, orderings }) {
    const call = callText(
      orderings.length > 0 ? 'listagg' : name,
      texts.slice(0, FIRST_KEY),
      distinct,
    );
    const keys = orderings.map((order, index) => sortKeyText(texts[FIRST_KEY + index], order));
    return keys.length === 0 ? call : `${call} WITHIN GROUP (ORDER BY ${keys.join(', ')})`;
  },
  bind({ type, types, orderings }) {
    const keys = orderings.map((order, index) => keyComparator(types[FIRST_KEY + index], order));
    const compareRows = (a: Row, b: Row): number =>
      keys.reduce(
        (order, compare, at) => order || compare(a[FIRST_KEY + at], b[FIRST_KEY + at]),
        0,
      );
    return accumulatorOf<Row[]>({
      empty: () => [],
      add: (rows, ...row: Value[]) => row[0] !== null && keepValue(rows, row),
      merge: (rows, later) => later.forEach((row) => keepValue(rows, row)),
      result(rows) {
        if (rows.length === 0) return null;
        const values = rows.toSorted(compareRows).map(([value]) => value);
        const delimiter = rows[0][1];
        return type.kind === 'binary'
          ? joinBytes(values as Uint8Array[], (delimiter as Uint8Array | null) ?? new Uint8Array())
          : joinWithinHeap(values as string[], (delimiter as string | null) ?? '');
      },
    });
  },
});
