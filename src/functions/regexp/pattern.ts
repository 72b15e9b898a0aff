/** Java's regular expressions: native where that is the same and safe, and else interpreted. */
import { Backtracker, type PatternMatch, widthAt } from './backtracker.js';
import { nativeExpression } from './native.js';
import { parsePattern } from './parse.js';
import { Program } from './program.js';
import type { Tree } from './tree.js';
import { longestSafeText } from './worst-case.js';

export { parseReplacement } from './replacement.js';

/** Runtimes refuse to compile much longer patterns. */
const LONGEST_NATIVE_PATTERN = 10_000;

export class Pattern {
  readonly tree: Tree;
  readonly #native: RegExp | undefined;
  readonly #longestNativeText: number;
  #program: Program | undefined;

  constructor(source: string) {
    this.tree = parsePattern(source);
    const { root } = this.tree;
    this.#native = source.length > LONGEST_NATIVE_PATTERN ? undefined : nativeExpression(root);
    this.#longestNativeText = this.#native ? longestSafeText(root) : -1;
  }

  test(text: string): boolean {
    const native = this.#nativeFor(text, 0);
    return native ? native.test(text) : this.first(text) !== null;
  }

  first(text: string): PatternMatch | null {
    const native = this.#nativeFor(text, 0);
    return native ? (native.exec(text) as PatternMatch | null) : this.#backtracker(text).find(0);
  }

  /** Visits the matches in order, until `visit` gives `false`. */
  each(text: string, visit: (match: PatternMatch) => unknown): void {
    let backtracker: Backtracker | undefined;
    for (let from = 0; from <= text.length;) {
      const native = this.#nativeFor(text, from);
      const match = native
        ? (native.exec(text) as PatternMatch | null)
        : (backtracker ??= this.#backtracker(text)).find(from);
      if (!match || visit(match) === false) return;
      from = match.index + (match[0].length || widthAt(text, match.index));
    }
  }

  /** As Java's `split`, which keeps empty parts, except before an empty match at the start. */
  split(text: string, mostParts = Infinity): string[] {
    const parts: string[] = [];
    let start = 0;
    this.each(text, (match) => {
      if (parts.length + 1 >= mostParts) return false;
      const end = match.index + match[0].length;
      if (end > 0) parts.push(text.slice(start, match.index));
      start = end;
      return true;
    });
    parts.push(text.slice(start));
    return parts;
  }

  #nativeFor(text: string, from: number): RegExp | undefined {
    if (!this.#native || text.length > this.#longestNativeText) return undefined;
    this.#native.lastIndex = from;
    return this.#native;
  }

  #backtracker(text: string): Backtracker {
    return new Backtracker((this.#program ??= new Program(this.tree)), text);
  }
}
