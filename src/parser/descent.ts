/**
 * Keeps the parser's call stack short, however deeply a text nests.
 *
 * A rule's result depends only on where it starts. So when too many rules are open, the parse is
 * abandoned, an inner rule is parsed by itself on an empty stack, and the outer parse starts again
 * and finds that result waiting.
 */
import { MAX_NESTING } from '../errors/limits.js';

/** About a quarter of what the call stack holds. */
const MOST_ON_STACK = 160;

/** A rule, and the position of its first token. */
export interface RuleCall {
  readonly name: string;
  readonly start: number;
}

interface Parsed {
  readonly name: string;
  readonly end: number;
  readonly result: unknown;
}

/** Abandons a parse, in favour of the rule that is open at that depth. */
class Interruption extends Error {
  constructor(readonly depth: number) {
    super('A parse was interrupted outside Descent.run().');
  }
}

export class Descent {
  /** Outermost first, with those of the abandoned parses. */
  readonly #open: RuleCall[] = [];
  readonly #timesOpen = new Map<string, number>();
  /** By position, the outermost rule that began there. Kept from the first interruption on. */
  #parsed?: Map<number, Parsed>;
  /** How many of the open rules belong to abandoned parses. */
  #base = 0;

  /** Gives the result of `parse` for `root`, after giving it whatever inner rules it must. */
  run(root: RuleCall, parse: (call: RuleCall, isRoot: boolean) => unknown): unknown {
    const waiting = [{ call: root, depth: 0 }];
    for (;;) {
      const { call, depth } = waiting[waiting.length - 1];
      while (this.#open.length > depth) this.#close();
      this.#base = depth;
      try {
        const result = parse(call, waiting.length === 1);
        if (waiting.length === 1) return result;
        waiting.pop();
      } catch (error) {
        if (!(error instanceof Interruption)) throw error;
        this.#parsed ??= new Map();
        waiting.push({ call: this.#open[error.depth], depth: error.depth });
      }
    }
  }

  recall(name: string, start: number): Parsed | undefined {
    const parsed = this.#parsed?.get(start);
    return parsed?.name === name ? parsed : undefined;
  }

  /** Tells whether the rule nests within the limit. */
  enter(call: RuleCall): boolean {
    // Going back halfway leaves the inner rule room for a long list of shallow items.
    if (this.#open.length - this.#base === MOST_ON_STACK) {
      throw new Interruption(this.#base + MOST_ON_STACK / 2);
    }
    const times = this.#timesOpen.get(call.name) ?? 0;
    this.#open.push(call);
    this.#timesOpen.set(call.name, times + 1);
    return times <= MAX_NESTING;
  }

  leave(end: number, result: unknown): void {
    const { name, start } = this.#close();
    this.#parsed?.set(start, { name, end, result });
  }

  get innermost(): string {
    return this.#open[this.#open.length - 1].name;
  }

  isInside(name: string): boolean {
    return Boolean(this.#timesOpen.get(name));
  }

  #close(): RuleCall {
    const call = this.#open[this.#open.length - 1];
    this.#open.pop();
    this.#timesOpen.set(call.name, (this.#timesOpen.get(call.name) ?? 1) - 1);
    return call;
  }
}
