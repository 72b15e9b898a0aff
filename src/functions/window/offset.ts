/** Window functions that read another row. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { INT, VOID } from '../../types/data-type.js';
import type { Behavior } from '../behavior.js';
import { requireType } from '../coercion/implicit.js';
import { windowFunction, type WindowDeclaration, type WindowPartition } from '../declaration.js';
import { positiveConstant } from '../positive-constant.js';

/** The rows that an offset counts: all of them, or those whose first argument is not NULL. */
interface CountedRows {
  /** How many come before `row`, which may be the partition's size. */
  before(row: number): number;
  /** The row with `index` counted ones before it, if there is one. */
  at(index: number): number | undefined;
}

function countedRows(partition: WindowPartition, ignoreNulls: boolean): CountedRows {
  const { size } = partition;
  if (!ignoreNulls) {
    return {
      before: (row) => row,
      at: (index) => (index >= 0 && index < size ? index : undefined),
    };
  }
  const rows: number[] = [];
  const counts = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    if (partition.argument(0, row) !== null) rows.push(row);
    counts[row + 1] = rows.length;
  }
  return { before: (row) => counts[row], at: (index) => rows[index] };
}

function shift(direction: -1 | 1): Behavior<WindowDeclaration> {
  return {
    parameters: [
      { name: 'input', type: 'any' },
      { name: 'offset', type: INT, constant: true, default: literal(1, INT) },
      { name: 'default', type: 'any', default: literal(null, VOID) },
    ],
    supportsIgnoreNulls: true,
    coerce: (call) => call.arguments.with(2, requireType(call, 2, call.types[0])),
    returns(call) {
      if (call.constant(1) !== null) return call.types[0];
      throw new SparkError('INVALID_QUERY', `The offset of \`${call.name}\` cannot be NULL.`);
    },
    nullable: ({ arguments: [input, , fallback] }) => input.nullable || fallback.nullable,
    bind(call) {
      const offset = direction * Number(call.constant(1));
      return (partition) => {
        const counted = countedRows(partition, call.ignoreNulls && offset !== 0);
        return (row) => {
          const origin = offset > 0 ? counted.before(row + 1) - 1 : counted.before(row);
          const source = counted.at(origin + offset);
          return source === undefined ? partition.argument(2, row) : partition.argument(0, source);
        };
      };
    },
  };
}

const ROWS = 'FROM VALUES (1, 10), (2, NULL), (3, 30) t(i, x)';

const lag = windowFunction({
  names: ['lag'],
  doc: 'The value `offset` rows before this one, or `default` if there is no such row.',
  examples: [
    [`SELECT lag(x) OVER (ORDER BY i) ${ROWS} ORDER BY i DESC LIMIT 1`, 'NULL'],
    [`SELECT lag(x) IGNORE NULLS OVER (ORDER BY i) ${ROWS} ORDER BY i DESC LIMIT 1`, '10'],
  ],
  ...shift(-1),
});

const lead = windowFunction({
  names: ['lead'],
  doc: 'The value `offset` rows after this one, or `default` if there is no such row.',
  examples: [[`SELECT lead(x, 3, 0) OVER (ORDER BY i) ${ROWS} ORDER BY i LIMIT 1`, '0']],
  ...shift(1),
});

const nthValue = windowFunction({
  names: ['nth_value'],
  parameters: [
    { name: 'input', type: 'any' },
    { name: 'offset', type: INT, constant: true },
  ],
  usesFrame: true,
  supportsIgnoreNulls: true,
  returns(call) {
    positiveConstant(call, 1);
    return call.types[0];
  },
  doc: 'The value in row `offset` of the frame, counted from 1, or NULL if the frame is shorter.',
  examples: [
    [`SELECT nth_value(x, 2) IGNORE NULLS OVER (ORDER BY i) ${ROWS} ORDER BY i DESC LIMIT 1`, '30'],
  ],
  display: (texts, { ignoreNulls }) =>
    `nth_value(${texts.join(', ')})${ignoreNulls ? ' ignore nulls' : ''}`,
  bind(call) {
    const skipped = positiveConstant(call, 1) - 1;
    return (partition) => {
      const counted = countedRows(partition, call.ignoreNulls);
      return (row) => {
        const source = counted.at(counted.before(partition.frameStart(row)) + skipped);
        const isInFrame = source !== undefined && source < partition.frameEnd(row);
        return isInFrame ? partition.argument(0, source) : null;
      };
    };
  },
});

export const offsetFunctions = [lag, lead, nthValue];
