/** The code that reads constants and columns in a generated loop. */
import type { Expression } from '../../../logical/expression.js';
import type { DataType } from '../../../types/data-type.js';
import type { Exact } from '../../../types/exact.js';
import { representationOf, type Value } from '../../../types/value.js';
import { slotReaderOf } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import type {
  BytesVector,
  ConstantVector,
  DictionaryVector,
  FlatVector,
  NumberVector,
  Vector,
  WideVector,
} from '../../../vector/vector.js';
import { readNarrow, writeWide } from '../../../vector/wide.js';
import type { Position } from '../../plan.js';
import { DictionaryMemo } from './dictionary-memo.js';
import type { LoopSource } from './loop-source.js';
import { shapeOf } from './shape.js';

/** Two pieces of code: a value, and whether it is present. `value` means nothing when it is not. */
export interface Operand {
  readonly value: string;
  readonly valid: string;
}

/** A 64-bit integer as two signed 32-bit halves. */
export interface Words {
  readonly low: string;
  readonly high: string;
  readonly valid: string;
}

export const ALWAYS = 'true';

/** Ends a narrow loop before the current row has had any effect. */
export const GIVE_UP = 'return index;';

export function allValid(operands: readonly Pick<Operand, 'valid'>[]): string {
  const tests = new Set(operands.map(({ valid }) => valid).filter((valid) => valid !== ALWAYS));
  return tests.size === 0 ? ALWAYS : `(${[...tests].join(' && ')})`;
}

/** The value as a body takes it: `null` for NULL. */
export function valueOrNull({ value, valid }: Operand): string {
  return valid === ALWAYS ? value : `(${valid} ? ${value} : null)`;
}

/** What stands in a NULL's variable. A number stays a number, so that V8 need not box it. */
export function placeholderOf(type: DataType): string {
  const representation = representationOf(type);
  if (representation === 'boolean') return 'false';
  return representation === 'bytes' || representation === 'object' ? 'null' : '0';
}

export function constantCode(
  source: LoopSource,
  type: DataType,
  sample: Value,
  fetch: (batch: Batch) => Value,
): Operand {
  if (sample === null) return { value: placeholderOf(type), valid: 'false' };
  return {
    value: source.input(`${representationOf(type)} ${typeof sample}`, fetch),
    valid: ALWAYS,
  };
}

export function constantWords(source: LoopSource, fetch: (batch: Batch) => Value): Words {
  const words = source.input('words', (batch) => {
    const value = fetch(batch) as Exact | null;
    const halves = Int32Array.of(0, 0, +(value !== null));
    writeWide(halves, 2, 0, value ?? 0);
    return halves;
  });
  const [low, high] = [0, 1].map((at) => source.invariant(`${words}[${at}]`));
  return { low, high, valid: source.invariant(`${words}[2] !== 0`) };
}

/** Writes code for the column at one position, for batches in which it has the shape of `sample`. */
export class ColumnCode {
  constructor(
    private readonly source: LoopSource,
    private readonly position: Position,
    readonly sample: Vector,
  ) {}

  read(narrow: boolean): Operand {
    const { source, sample } = this;
    if (sample.form === 'constant') {
      if (narrow && typeof sample.value === 'bigint') source.line(GIVE_UP);
      return constantCode(source, sample.type, sample.value, (batch) => this.#constant(batch));
    }
    if (sample.form === 'wide' && narrow) {
      const words = this.#part((vector: WideVector) => vector.words);
      const value = source.variable(
        `${source.callable(readNarrow)}(${words}, ${sample.width}, row)`,
      );
      source.line(`if (${value} !== ${value}) ${GIVE_UP}`);
      return { value, valid: this.validity() };
    }
    if (sample.form === 'numbers') {
      const slot = `${this.#part((vector: NumberVector) => vector.values)}[row]`;
      const value = source.variable(sample.type.kind === 'boolean' ? `${slot} !== 0` : slot);
      return { value, valid: this.validity() };
    }
    const read = this.#part((vector: FlatVector, batch) => slotReaderOf(vector, batch.rowCount));
    return { value: source.variable(`${read}(row)`), valid: this.validity() };
  }

  validity(): string {
    if (this.sample.form === 'constant') return String(this.sample.value !== null);
    if (this.sample.validity === null) return ALWAYS;
    return this.source.variable(
      `${this.#part((vector: FlatVector) => vector.validity)}[row] !== 0`,
    );
  }

  words(): Words {
    const { source, sample } = this;
    if (sample.form === 'constant') return constantWords(source, (batch) => this.#constant(batch));
    const valid = this.validity();
    if (sample.form === 'wide') {
      const words = this.#part((vector: WideVector) => vector.words);
      const [low, high] = [0, 1].map((at) => source.variable(`${words}[2 * row + ${at}]`));
      return { low, high, valid };
    }
    const { value } = this.read(false);
    const high = source.variable(`Math.floor(${value} / ${2 ** 32}) | 0`);
    return { low: source.variable(`${value} | 0`), high, valid };
  }

  /** The arguments of an `onBytes` body, if the column holds bytes. */
  bytes(): Operand | undefined {
    const { form } = this.sample;
    if (form !== 'bytes' && form !== 'dictionary') return undefined;
    const entries = (vector: BytesVector | DictionaryVector) =>
      vector.form === 'bytes' ? vector : vector.dictionary;
    const bytes = this.#part((vector: BytesVector) => entries(vector).bytes);
    const offsets = this.#part((vector: BytesVector) => entries(vector).offsets);
    const entry = form === 'bytes' ? 'row' : this.source.variable(this.#code());
    return {
      value: `${bytes}, ${offsets}[${entry}], ${offsets}[${entry} + 1]`,
      valid: this.validity(),
    };
  }

  /** Names the value, or `null`, of an expression that reads only this dictionary column. */
  remembered(expression: Expression): string {
    const { source } = this;
    const memo = new DictionaryMemo(expression);
    const results = this.#part((vector: DictionaryVector) => memo.resultsFor(vector.dictionary));
    const slot = source.variable(`${this.validity()} ? ${this.#code()} + 1 : 0`);
    const result = source.variable(`${results}[${slot}]`);
    source.line(
      `if (${result} === undefined) ${result} = ${source.input('memo', () => memo)}.fill(${slot});`,
    );
    return result;
  }

  #constant({ columns }: Batch): Value {
    return (columns[this.position] as ConstantVector).value;
  }

  #code(): string {
    return `${this.#part((vector: DictionaryVector) => vector.codes)}[row]`;
  }

  #part(pick: (vector: never, batch: Batch) => unknown): string {
    return this.source.input(shapeOf(this.sample), (batch) =>
      pick(batch.columns[this.position] as never, batch),
    );
  }
}
