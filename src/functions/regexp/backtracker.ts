/**
 * Searches one text in Java's order of preference. It remembers where a fork has failed, which makes
 * most catastrophic patterns linear, and it counts its steps, which stops the rest.
 */
import { SparkError } from '../../errors/spark-error.js';
import { foldCase, type Folding, has } from './character-set.js';
import type { Instruction, Program } from './program.js';

/** The text of each group, from the whole match at 0, as in the result of `RegExp.exec`. */
export type PatternMatch = readonly [string, ...(string | undefined)[]] & {
  readonly index: number;
};

type Fork = Extract<Instruction, { op: 'fork' }>;

const BASE_STEPS = 10_000_000;
const STEPS_PER_CHARACTER = 100;
const STACK_LIMIT = 30_000_000;
const MOST_MEMO_BITS = 2 ** 30;
const FAILED = -1;

export class Backtracker {
  readonly #program: Program;
  readonly #text: string;
  readonly #registers: Int32Array;
  /** Pairs: a fork and its position, or the complement of a register and its earlier value. */
  readonly #stack: number[] = [];
  /** A bit for each fork and position, set once the preferred option has failed there. */
  readonly #failures: Uint8Array | undefined;
  #stepsLeft: number;
  #previousEnd = 0;

  constructor(program: Program, text: string) {
    this.#program = program;
    this.#text = text;
    this.#stepsLeft = BASE_STEPS + STEPS_PER_CHARACTER * text.length;
    this.#registers = new Int32Array(program.registerCount);
    const bits = program.memoCount * (text.length + 1);
    this.#failures = bits <= MOST_MEMO_BITS ? new Uint8Array((bits >> 3) + 1) : undefined;
  }

  find(from: number): PatternMatch | null {
    const text = this.#text;
    this.#registers.fill(FAILED);
    this.#stack.length = 0;
    for (let index = from; index <= text.length; index += widthAt(text, index)) {
      const end = this.#run(0, index);
      if (end === FAILED) continue;
      this.#previousEnd = end;
      const groups = Array.from({ length: this.#program.groupCount }, (_, n) => this.#group(n + 1));
      return Object.assign([text.slice(index, end), ...groups] as const, { index });
    }
    return null;
  }

  #group(group: number): string | undefined {
    if (group > this.#program.groupCount || this.#registers[2 * group] === FAILED) return undefined;
    return this.#text.slice(this.#registers[2 * group], this.#registers[2 * group + 1]);
  }

  /** Gives the position at which `accept` is reached. */
  #run(entry: number, start: number, requiredEnd?: number): number {
    const { instructions } = this.#program;
    const stack = this.#stack;
    const floor = stack.length;
    let counter = entry;
    let position = start;
    for (;;) {
      if (--this.#stepsLeft < 0 || stack.length > STACK_LIMIT) throw tooCostly();
      const instruction = instructions[counter++];
      switch (instruction.op) {
        case 'accept':
          if (position === (requiredEnd ?? position)) return this.#commit(floor, position);
          position = FAILED;
          break;
        case 'fork': {
          const hasFailed = this.#hasFailed(instruction, position);
          if (!hasFailed) stack.push(counter - 1, position);
          if (instruction.lazy !== hasFailed) counter = instruction.target;
          break;
        }
        case 'leaveIfEmpty':
          if (this.#registers[instruction.register] === position) counter = instruction.target;
          break;
        default:
          position = this.#advance(instruction, counter, position);
          if ('target' in instruction) counter = instruction.target;
      }
      while (position === FAILED) {
        if (stack.length === floor) return FAILED;
        const value = stack.pop() as number;
        const place = stack.pop() as number;
        if (place < 0) this.#registers[~place] = value;
        else {
          const fork = instructions[place] as Fork;
          this.#noteFailure(fork, value);
          counter = fork.lazy ? place + 1 : fork.target;
          position = value;
        }
      }
    }
  }

  /** Carries out an instruction that makes no decision, and gives the position after it. */
  #advance(instruction: Instruction, next: number, position: number): number {
    switch (instruction.op) {
      case 'set': {
        const code = this.#text.codePointAt(position);
        if (code === undefined || !has(instruction.set, code)) return FAILED;
        return position + (code > 0xffff ? 2 : 1);
      }
      case 'assertion':
        instruction.expression.lastIndex = position;
        return instruction.expression.test(this.#text) ? position : FAILED;
      case 'previousEnd':
        return position === this.#previousEnd ? position : FAILED;
      case 'backReference':
        return this.#after(this.#group(instruction.group), position, instruction.folding);
      case 'mark':
        this.#write(instruction.register, position);
        return position;
      case 'capture':
        this.#write(2 * instruction.group, this.#registers[instruction.register]);
        this.#write(2 * instruction.group + 1, position);
        return position;
      case 'atomic':
        return this.#run(next, position);
      case 'lookAhead':
        return (this.#run(next, position) === FAILED) === instruction.negated ? position : FAILED;
      case 'lookBehind':
        return this.#endsAt(next, position, instruction.reach) === instruction.negated
          ? FAILED
          : position;
      default:
        return position;
    }
  }

  #endsAt(entry: number, end: number, reach: number): boolean {
    for (let start = end; start >= Math.max(end - reach, 0); start--) {
      if (widthAt(this.#text, start - 1) === 1 && this.#run(entry, start, end) === end) return true;
    }
    return false;
  }

  #after(expected: string | undefined, position: number, folding: Folding): number {
    if (expected === undefined || position + expected.length > this.#text.length) return FAILED;
    for (let index = 0; index < expected.length; index++, this.#stepsLeft--) {
      const found = foldCase(this.#text.charCodeAt(position + index), folding);
      if (found !== foldCase(expected.charCodeAt(index), folding)) return FAILED;
    }
    return position + expected.length;
  }

  #write(register: number, value: number): void {
    this.#stack.push(~register, this.#registers[register]);
    this.#registers[register] = value;
  }

  /** Drops the forks of a run that has succeeded, but keeps what undoes its captures. */
  #commit(floor: number, position: number): number {
    const stack = this.#stack;
    let kept = floor;
    for (let index = floor; index < stack.length; index += 2) {
      if (stack[index] >= 0) continue;
      stack[kept++] = stack[index];
      stack[kept++] = stack[index + 1];
    }
    stack.length = kept;
    return position;
  }

  #hasFailed({ memo }: Fork, position: number): boolean {
    if (memo === undefined || !this.#failures) return false;
    const bit = position * this.#program.memoCount + memo;
    return (this.#failures[bit >> 3] & (1 << (bit & 7))) !== 0;
  }

  #noteFailure({ memo }: Fork, position: number): void {
    if (memo === undefined || !this.#failures) return;
    const bit = position * this.#program.memoCount + memo;
    this.#failures[bit >> 3] |= 1 << (bit & 7);
  }
}

/** How many UTF-16 units the character at an offset takes. */
export function widthAt(text: string, offset: number): number {
  return (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
}

function tooCostly(): SparkError {
  return new SparkError(
    'INVALID_ARGUMENT',
    'The regular expression backtracks too much on this text. Make its repeats possessive, as in a++.',
  );
}
