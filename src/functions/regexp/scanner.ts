/** The characters of a Java pattern, under the flags that are in force where they stand. */
import { SparkError } from '../../errors/spark-error.js';
import { codeOf, type Folding } from './character-set.js';

const QUOTATION = /\\Q([^]*?)(?:\\E|$)|\\[^]/g;
const BLANKS_AND_COMMENTS = /(?:[ \t-\r]|#.*)*/y;

export class Scanner {
  /** The letters of the inline flags, as in `(?im)`. */
  flags: ReadonlySet<string> = new Set();
  readonly #written: string;
  readonly #text: string;
  #offset = 0;

  constructor(pattern: string) {
    this.#written = pattern;
    this.#text = pattern.replace(QUOTATION, (escape, quoted?: string) =>
      quoted === undefined
        ? escape
        : Array.from(quoted, (character) => `\\x{${codeOf(character).toString(16)}}`).join(''),
    );
  }

  get folding(): Folding {
    if (!this.flags.has('i')) return 'none';
    return this.flags.has('u') ? 'unicode' : 'ascii';
  }

  /** Whether one of the strings comes next. */
  sees(...options: readonly string[]): boolean {
    if (this.flags.has('x')) this.match(BLANKS_AND_COMMENTS);
    return options.some((option) => this.#text.startsWith(option, this.#offset));
  }

  atEnd(): boolean {
    return this.sees('') && this.#offset >= this.#text.length;
  }

  accept(expected: string): boolean {
    if (!this.sees(expected)) return false;
    this.#offset += expected.length;
    return true;
  }

  /** Takes what a sticky expression matches right here, even if it is blank. */
  match(expression: RegExp): RegExpExecArray | undefined {
    expression.lastIndex = this.#offset;
    const match = expression.exec(this.#text) ?? undefined;
    this.#offset += match?.[0].length ?? 0;
    return match;
  }

  /** Takes the next character, even if it is blank. */
  take(): string {
    return (this.match(/[^]/uy) ?? this.fail('it ends too early'))[0];
  }

  fail(reason: string): never {
    throw new SparkError(
      'INVALID_PARAMETER_VALUE.PATTERN',
      `'${this.#written}' is not a valid regular expression: ${reason}.`,
    );
  }
}
