import { compileExpression, type Evaluator } from '../../../functions/evaluate.js';
import type { Expression } from '../../../logical/expression.js';
import type { Value } from '../../../types/value.js';
import { type Reader, readerOf } from '../../../vector/access.js';
import type { BytesVector } from '../../../vector/vector.js';

/**
 * Remembers the value of an expression of one dictionary column for each entry. An entry is
 * worked out when a row first needs it, so one that no row reaches cannot raise an error.
 */
export class DictionaryMemo {
  readonly #evaluate: Evaluator;
  #argument: Value = null;
  #dictionary: BytesVector | undefined;
  #read: Reader = () => null;
  #results: (Value | undefined)[] = [];

  constructor(expression: Expression) {
    this.#evaluate = compileExpression(expression, () => () => this.#argument);
  }

  /** The results so far: that for NULL at zero, and that for each entry at its code plus one. */
  resultsFor(dictionary: BytesVector): (Value | undefined)[] {
    if (dictionary !== this.#dictionary) {
      this.#dictionary = dictionary;
      this.#read = readerOf(dictionary);
      this.#results = new Array<Value | undefined>(dictionary.length + 1).fill(undefined);
    }
    return this.#results;
  }

  fill(slot: number): Value {
    this.#argument = slot === 0 ? null : this.#read(slot - 1);
    return (this.#results[slot] = this.#evaluate());
  }
}
