import { type Batch, positionsOf, selectRows } from '../../../vector/batch.js';
import type { BytesVector, DictionaryVector, Vector } from '../../../vector/vector.js';
import { Scratch } from '../scratch.js';

const MOST_COMBINATIONS = 2 ** 14;
/** Fewer rows than this do not repay a table for new dictionaries. */
const LEAST_ROWS = 256;
const UNKNOWN = -1;

/**
 * Remembers the id of each combination of codes, for keys that are all in small dictionaries. Only
 * the first row with a combination is then looked up by its values.
 */
export class DictionaryKeys {
  #dictionaries: readonly BytesVector[] = [];
  #idOfCombination = new Int32Array(0);
  readonly #combinations = new Scratch();
  readonly #unknown = new Scratch();
  readonly #firstRows = new Scratch();

  /** `lookUp` gives the ids of some rows, none negative. */
  constructor(private readonly lookUp: (keys: Batch) => Int32Array) {}

  /** Writes the id of each row, unless the keys are in other forms. Tells whether it did. */
  identify(keys: Batch, ids: Int32Array): boolean {
    const { columns } = keys;
    if (keys.rowCount < LEAST_ROWS || !columns.every(isDictionary) || !this.#adopt(columns)) {
      return false;
    }
    const rows = positionsOf(keys);
    const combinations = this.#combinations.ofLength(rows.length);
    for (let at = 0; at < columns.length; at++)
      appendDigit(combinations, columns[at], rows, at === 0);
    if (!translate(combinations, this.#idOfCombination, ids)) {
      this.#learn(keys, combinations);
      translate(combinations, this.#idOfCombination, ids);
    }
    return true;
  }

  /** Makes the table that of these columns' dictionaries, if they are small enough. */
  #adopt(columns: readonly DictionaryVector[]): boolean {
    if (columns.every(({ dictionary }, at) => dictionary === this.#dictionaries[at])) return true;
    const count = columns.reduce((product, column) => product * radixOf(column), 1);
    if (count > MOST_COMBINATIONS) return false;
    this.#dictionaries = columns.map(({ dictionary }) => dictionary);
    this.#idOfCombination = new Int32Array(count).fill(UNKNOWN);
    return true;
  }

  #learn(keys: Batch, combinations: Int32Array): void {
    const rows = positionsOf(keys);
    const table = this.#idOfCombination;
    const firstRows = this.#firstRows.ofLength(rows.length);
    const unknown = this.#unknown.ofLength(rows.length);
    let count = 0;
    for (let index = 0; index < rows.length; index++) {
      if (table[combinations[index]] !== UNKNOWN) continue;
      table[combinations[index]] = 0;
      unknown[count] = combinations[index];
      firstRows[count++] = rows[index];
    }
    const ids = this.lookUp(selectRows(keys, firstRows.subarray(0, count)));
    for (let at = 0; at < count; at++) table[unknown[at]] = ids[at];
  }
}

function isDictionary(vector: Vector): vector is DictionaryVector {
  return vector.form === 'dictionary';
}

/** A column's digit is its code, or one past the last code for NULL. */
function radixOf({ dictionary }: DictionaryVector): number {
  return dictionary.length + 1;
}

function appendDigit(
  combinations: Int32Array,
  column: DictionaryVector,
  rows: Int32Array,
  isFirst: boolean,
): void {
  const { codes, validity } = column;
  const radix = radixOf(column);
  const shift = isFirst ? 0 : radix;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const digit = validity === null || validity[row] !== 0 ? codes[row] : radix - 1;
    combinations[index] = Math.imul(combinations[index], shift) + digit;
  }
}

/** Tells whether every combination was known. */
function translate(combinations: Int32Array, table: Int32Array, ids: Int32Array): boolean {
  let signs = 0;
  for (let index = 0; index < combinations.length; index++) {
    const id = table[combinations[index]];
    ids[index] = id;
    signs |= id;
  }
  return signs >= 0;
}
