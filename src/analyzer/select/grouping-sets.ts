import { SparkError } from '../../errors/spark-error.js';
import {
  caseWhen,
  copyOf,
  define,
  inList,
  literal,
  newColumn,
  passThrough,
} from '../../logical/build.js';
import type { AggregateCall, Column, Expression } from '../../logical/expression.js';
import { mapChildren } from '../../logical/expression-tree.js';
import { columnsReadBy } from '../../logical/free-columns.js';
import { checkExpansion } from '../../logical/limits.js';
import type { Definition, Expand, LogicalPlan } from '../../logical/logical.js';
import { sqlText } from '../../logical/sql-text.js';
import { type DataType, INT } from '../../types/data-type.js';
import { type Exact, toExact } from '../../types/exact.js';
import { replaceColumns } from '../columns.js';
import type { GroupingCall } from '../context.js';
import type { Grouping } from './grouping.js';

/**
 * Aggregates by several sets of keys in one pass. Each row is repeated for each set, with NULL for
 * the keys that the set lacks, and the set's number is one more key. That number keeps a NULL in
 * the data apart from a NULL that means "all", and two equal sets apart from each other.
 */
export class GroupingSets {
  readonly keyColumns: readonly Column[];
  readonly #setNumber = newColumn('grouping_set', INT, false);

  constructor(
    private readonly grouping: Grouping,
    private readonly sets: readonly ReadonlySet<number>[],
  ) {
    this.keyColumns = grouping.keys.map((key) => newColumn(sqlText(key), key.type, true));
  }

  /** `grouping(k)` is 1 where the set lacks `k`. `grouping_id()` has that bit for every key. */
  valueOf({ name, operands, type }: GroupingCall): Expression {
    const { keys } = this.grouping;
    const positions = operands.map((operand) => this.grouping.positionOf(operand));
    const keysText = keys.map((key) => sqlText(key)).join(', ');
    if (name === 'grouping') {
      const [position] = positions;
      if (position !== undefined) return this.#bySet(type, (set) => (set.has(position) ? 0 : 1));
      throw new SparkError(
        'GROUPING_COLUMN_MISMATCH',
        `grouping takes one of the keys (${keysText}), not ${sqlText(operands[0])}.`,
      );
    }
    const areAllKeys =
      positions.length === keys.length && positions.every((position, index) => position === index);
    if (operands.length > 0 && !areAllKeys) {
      throw new SparkError(
        'GROUPING_ID_COLUMN_MISMATCH',
        `grouping_id takes no arguments, or all the keys in order: ${keysText}.`,
      );
    }
    return this.#bySet(type, (set) => {
      const bits = keys.reduce((id, _, position) => id * 2n + (set.has(position) ? 0n : 1n), 0n);
      return toExact(BigInt.asIntN(type.kind === 'int' ? 32 : 64, bits));
    });
  }

  plan(input: LogicalPlan, aggregates: readonly Definition<AggregateCall>[]): LogicalPlan {
    const keys = this.grouping.keys.map((key) => define(sqlText(key), key));
    const carried = columnsReadBy(aggregates.map(({ expression }) => expression)).filter(
      (column) => !this.keyColumns.some(({ id }) => id === column.id),
    );
    checkExpansion(this.sets.length, keys.length + carried.length);
    const copies = new Map(carried.map((column) => [column.id, copyOf(column)]));
    const expand: Expand = {
      kind: 'expand',
      input: { kind: 'project', input, definitions: [...keys, ...carried.map(passThrough)] },
      columns: [...this.keyColumns, this.#setNumber, ...copies.values()],
      projections: this.sets.map((set, number) => [
        ...keys.map(({ column }, position) =>
          set.has(position) ? column : literal(null, column.type),
        ),
        literal(number, INT),
        ...carried,
      ]),
    };
    return {
      kind: 'aggregate',
      input: expand,
      keys: [...this.keyColumns, this.#setNumber].map(passThrough),
      aggregates: aggregates.map(({ column, expression }) => ({
        column,
        expression: mapChildren(expression, (child) => replaceColumns(child, copies)),
      })),
    };
  }

  #bySet(type: DataType, valueOf: (set: ReadonlySet<number>) => Exact): Expression {
    const setsByValue = new Map<Exact, Expression[]>();
    this.sets.forEach((set, number) => {
      const value = valueOf(set);
      setsByValue.set(value, [...(setsByValue.get(value) ?? []), literal(number, INT)]);
    });
    const [[, otherwise], ...branches] = [...setsByValue].map(
      ([value, numbers]) => [inList(this.#setNumber, numbers), literal(value, type)] as const,
    );
    return branches.length > 0 ? caseWhen(branches, otherwise) : otherwise;
  }
}
