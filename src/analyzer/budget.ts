/** Keeps what the analyzer builds in proportion to what was written. */
import { MAX_STATEMENT_LENGTH } from '../errors/limits.js';
import type { Expression } from '../logical/expression.js';
import {
  checkColumnCount,
  growsTooLarge,
  MAX_COLUMNS,
  MAX_REPEATED_NODES,
  repeatsTooMuch,
} from '../logical/limits.js';
import { nodeCountOf, NODES_PER_OPERATOR } from '../logical/size.js';
import type { DataType } from '../types/data-type.js';
import type { Namespace } from './namespace.js';

/** Casts and rewrites make several nodes of a written one, and some clauses are resolved twice. */
const NODES_PER_WRITTEN_NODE = 16;

export class Budget {
  readonly #limit: number;
  readonly #sizes = new Map<Expression, number>();
  #spent = 0;

  constructor(writtenNodes: number) {
    this.#limit = NODES_PER_WRITTEN_NODE * writtenNodes + MAX_REPEATED_NODES;
  }

  get spent(): number {
    return this.#spent;
  }

  /**
   * `nullif(a, b)` holds `a` twice, and later passes visit both, so an expression costs its size as
   * a tree. `before` is what had been spent before its operands were resolved.
   */
  chargeExpression(expression: Expression, before: number): void {
    this.#spendUpTo(Math.max(this.#spent + 1, before + nodeCountOf(expression, this.#sizes)));
    if (fieldCountOf(expression.type) > MAX_COLUMNS) {
      throw growsTooLarge(`A type has more than ${MAX_COLUMNS} fields`, 'Keep fewer of them.');
    }
    if ((expression.label?.length ?? 0) > MAX_STATEMENT_LENGTH) {
      throw growsTooLarge("A column's name is longer than a statement may be", 'Use aliases.');
    }
  }

  chargeRelation({ visible, hidden }: Namespace): void {
    this.#spendUpTo(this.#spent + NODES_PER_OPERATOR);
    checkColumnCount(visible.length + hidden.length);
  }

  chargeCopy(nodeCount: number): void {
    this.#spendUpTo(this.#spent + nodeCount);
  }

  #spendUpTo(total: number): void {
    this.#spent = total;
    if (total > this.#limit) throw repeatsTooMuch();
  }
}

const fieldCounts = new WeakMap<DataType, number>();

function fieldCountOf(type: DataType): number {
  if (type.kind === 'array') return fieldCountOf(type.element);
  if (type.kind !== 'map' && type.kind !== 'struct') return 0;
  let count = fieldCounts.get(type);
  if (count === undefined) {
    const parts =
      type.kind === 'map' ? [type.key, type.value] : type.fields.map((field) => field.type);
    count = parts.reduce((sum, part) => sum + fieldCountOf(part), parts.length);
    fieldCounts.set(type, count);
  }
  return count;
}
