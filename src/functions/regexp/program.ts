/** A pattern as instructions for `Backtracker`. */
import { SparkError } from '../../errors/spark-error.js';
import type { CharacterSet, Folding } from './character-set.js';
import { canBeEmpty, contains, longestMatch, type Node, type Repeat, type Tree } from './tree.js';

export type Instruction =
  | { readonly op: 'set'; readonly set: CharacterSet }
  | { readonly op: 'assertion'; readonly expression: RegExp }
  | { readonly op: 'backReference'; readonly group: number; readonly folding: Folding }
  | { readonly op: 'previousEnd' | 'accept' }
  /** Notes the position in a register. */
  | { readonly op: 'mark'; readonly register: number }
  /** Sets a group to the text since a mark. */
  | { readonly op: 'capture'; readonly register: number; readonly group: number }
  | (Branch & { target: number });

type Branch =
  | { readonly op: 'jump' }
  /** Tries the next instruction and then the target, or the reverse if it is lazy. */
  | { readonly op: 'fork'; readonly lazy: boolean; readonly memo: number | undefined }
  /** Leaves a loop whose round matched nothing since a mark. */
  | { readonly op: 'leaveIfEmpty'; readonly register: number }
  /** Each runs the instructions that follow, up to their `accept`, and goes on at the target. */
  | { readonly op: 'atomic' }
  | { readonly op: 'lookAhead'; readonly negated: boolean }
  | { readonly op: 'lookBehind'; readonly negated: boolean; readonly reach: number };

/** Counted repeats are written out, so a short pattern can make a long program. */
const MOST_INSTRUCTIONS = 1_000_000;

export class Program {
  readonly instructions: Instruction[] = [];
  readonly groupCount: number;
  /** The start and the end of each group come first. */
  registerCount: number;
  /** How many forks have an outcome that depends on the position alone. */
  memoCount = 0;
  #canMemoize: boolean;

  constructor({ root, groupCount }: Tree) {
    this.groupCount = groupCount;
    this.registerCount = 2 * (groupCount + 1);
    this.#canMemoize = !contains(
      root,
      ({ kind }) => kind === 'backReference' || kind === 'previousEnd',
    );
    this.#compile({ kind: 'capture', group: 0, body: root });
    this.#emit({ op: 'accept' });
  }

  #emit(instruction: Instruction): void {
    if (this.instructions.push(instruction) <= MOST_INSTRUCTIONS) return;
    throw new SparkError('INVALID_ARGUMENT', 'The regular expression repeats too many times.');
  }

  /** Emits a branch. Calling the result makes the next instruction its target. */
  #branch(branch: Branch): () => void {
    const instruction = { ...branch, target: 0 };
    this.#emit(instruction);
    return () => (instruction.target = this.instructions.length);
  }

  #fork(lazy: boolean): () => void {
    return this.#branch({
      op: 'fork',
      lazy,
      memo: this.#canMemoize ? this.memoCount++ : undefined,
    });
  }

  #mark(): number {
    this.#emit({ op: 'mark', register: this.registerCount });
    return this.registerCount++;
  }

  #compile(node: Node): void {
    switch (node.kind) {
      case 'set':
        return this.#emit({ op: 'set', set: node.set });
      case 'assertion':
        return this.#emit({ op: 'assertion', expression: new RegExp(node.source, 'uy') });
      case 'previousEnd':
        return this.#emit({ op: 'previousEnd' });
      case 'backReference':
        return this.#emit({ op: 'backReference', group: node.group, folding: node.folding });
      case 'sequence':
        return node.parts.forEach((part) => this.#compile(part));
      case 'choice':
        return this.#choice(node.parts);
      case 'repeat':
        return this.#repeat(node);
      case 'capture': {
        const register = this.#mark();
        this.#compile(node.body);
        return this.#emit({ op: 'capture', register, group: node.group });
      }
      case 'atomic':
        return this.#nested({ op: 'atomic' }, node.body);
      case 'look': {
        const { body, negated, behind } = node;
        if (!behind) return this.#nested({ op: 'lookAhead', negated }, body);
        return this.#nested({ op: 'lookBehind', negated, reach: 2 * longestMatch(body) }, body);
      }
    }
  }

  #nested(branch: Branch, body: Node): void {
    const land = this.#branch(branch);
    const couldMemoize = this.#canMemoize;
    this.#canMemoize &&= branch.op !== 'lookBehind';
    this.#compile(body);
    this.#canMemoize = couldMemoize;
    this.#emit({ op: 'accept' });
    land();
  }

  #choice(parts: readonly Node[]): void {
    const exits = parts.slice(0, -1).map((part) => {
      const landNext = this.#fork(false);
      this.#compile(part);
      const exit = this.#branch({ op: 'jump' });
      landNext();
      return exit;
    });
    this.#compile(parts[parts.length - 1]);
    for (const land of exits) land();
  }

  #repeat({ body, min, max, lazy }: Repeat): void {
    const mayBeEmpty = canBeEmpty(body);
    const exits: (() => void)[] = [];
    const round = (): void => {
      const register = mayBeEmpty ? this.#mark() : undefined;
      this.#compile(body);
      if (register !== undefined) exits.push(this.#branch({ op: 'leaveIfEmpty', register }));
    };
    for (let count = 0; count < min; count++) round();
    const loop = this.instructions.length;
    for (let count = max === Infinity ? 1 : max - min; count > 0; count--) {
      exits.push(this.#fork(lazy));
      round();
    }
    if (max === Infinity) this.#emit({ op: 'jump', target: loop });
    for (const land of exits) land();
  }
}
