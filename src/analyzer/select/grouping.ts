import type { Column, Expression, Subquery } from '../../logical/expression.js';
import { childrenOf } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { Namespace } from '../namespace.js';
import { familyOf, identityOf } from './key-identity.js';

/** The keys of an aggregation, and which expressions have one value for each of its groups. */
export class Grouping {
  /** Each once, in the order in which they were first written. */
  readonly keys: readonly Expression[];
  /** For ROLLUP, CUBE and GROUPING SETS: the positions of the keys in each set. */
  readonly sets?: readonly ReadonlySet<number>[];
  readonly #positions = new Map<string, number>();
  readonly #families: ReadonlySet<string>;
  readonly #inputIds: ReadonlySet<number>;

  constructor(
    written: readonly Expression[],
    input: Namespace,
    sets?: readonly (readonly Expression[])[],
  ) {
    const keys: Expression[] = [];
    const positionOfWritten = new Map<Expression, number>();
    for (const key of written) {
      const identity = identityOf(key);
      const position = this.#positions.get(identity) ?? keys.push(key) - 1;
      this.#positions.set(identity, position);
      positionOfWritten.set(key, position);
    }
    this.keys = keys;
    this.#families = new Set(keys.map(familyOf));
    this.#inputIds = new Set([...input.visible, ...input.hidden].map(({ column }) => column.id));
    this.sets = sets?.map(
      (set) =>
        new Set(set.flatMap((key) => positionOfWritten.get(key) ?? this.positionOf(key) ?? [])),
    );
  }

  isInput({ id }: Column): boolean {
    return this.#inputIds.has(id);
  }

  /** Which key the expression is, if it is one. */
  positionOf(expression: Expression): number | undefined {
    if (!this.#families.has(familyOf(expression))) return undefined;
    return this.#positions.get(identityOf(expression));
  }

  /**
   * A column of the input that the expression reads outside every key and aggregate; or a
   * subquery there that reads one, or that `isRefused`.
   */
  ungroupedPart(
    expression: Expression,
    isRefused?: (subquery: Subquery) => boolean,
  ): Expression | undefined {
    if (expression.kind === 'aggregate' || this.positionOf(expression) !== undefined) {
      return undefined;
    }
    if (expression.kind === 'column') {
      return this.isInput(expression) ? expression : undefined;
    }
    // Spark computes it from the input's rows, so it is a column of its own there.
    if (expression.kind === 'call' && expression.name === 'window_time') return expression;
    if (expression.kind === 'subquery') {
      const readsLoose = freeColumnsOf(expression.plan).some((read) => this.ungroupedPart(read));
      if (readsLoose || isRefused?.(expression)) return expression;
    }
    for (const child of childrenOf(expression)) {
      const part = this.ungroupedPart(child, isRefused);
      if (part) return part;
    }
    return undefined;
  }
}
