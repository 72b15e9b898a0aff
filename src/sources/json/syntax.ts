/**
 * A JSON parser for what `JSON.parse` loses or refuses and Spark keeps or accepts: the digits of
 * numbers, the text of each value, repeated keys, single quotes and `NaN`.
 */
import type { OptionReader } from '../options.js';

/** `text` is the value as the file spells it. */
export type Json = { readonly text: string } & (
  | { readonly kind: 'null' | 'boolean' | 'integer' | 'fraction' | 'nonFinite' }
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'array'; readonly items: readonly Json[] }
  | { readonly kind: 'object'; readonly keys: readonly string[]; readonly items: readonly Json[] }
);

/** The departures from standard JSON that are allowed. */
export interface Leniency {
  readonly comments: boolean;
  readonly bareKeys: boolean;
  readonly singleQuotes: boolean;
  readonly leadingZeros: boolean;
  readonly nonFinite: boolean;
  readonly anyEscape: boolean;
  readonly controlCharacters: boolean;
}

export function leniencyOf(options: OptionReader): Leniency {
  return {
    comments: options.flag('allowComments') ?? false,
    bareKeys: options.flag('allowUnquotedFieldNames') ?? false,
    singleQuotes: options.flag('allowSingleQuotes') ?? true,
    leadingZeros: options.flag('allowNumericLeadingZeros') ?? false,
    nonFinite: options.flag('allowNonNumericNumbers') ?? true,
    anyEscape: options.flag('allowBackslashEscapingAnyCharacter') ?? false,
    controlCharacters: options.flag('allowUnquotedControlChars') ?? false,
  };
}

/** The first value in the text, or a description of what is wrong. Spark ignores what follows. */
export function parseJson(text: string, leniency: Leniency): Json | string {
  try {
    return new JsonParser(text, leniency).value(0);
  } catch (error) {
    if (error instanceof SyntaxError) return error.message;
    throw error;
  }
}

const DEEPEST_NESTING = 1000;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /[+-]?[A-Za-z]+/y;
const BARE_KEY = /[\p{L}\p{N}_$@#*+-]+/uy;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const CODE_UNIT = /u[\dA-Fa-f]{4}/y;
const ESCAPES = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }));
const SPACE = 0x20;
const BACKSLASH = 0x5c;

function isWhiteSpace(code: number): boolean {
  return code <= SPACE && (code === SPACE || code === 0x09 || code === 0x0a || code === 0x0d);
}

class JsonParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly leniency: Leniency,
  ) {}

  value(depth: number): Json {
    if (depth > DEEPEST_NESTING) throw this.expected('less nesting');
    const first = this.peek();
    const start = this.at;
    if (first === '{' || first === '[') return this.container(first === '{', depth);
    if (this.isQuote(first)) {
      const value = this.string();
      return { kind: 'string', value, text: this.text.slice(start, this.at) };
    }
    return this.number() ?? this.word();
  }

  private container(isObject: boolean, depth: number): Json {
    const start = this.at++;
    const close = isObject ? '}' : ']';
    const keys: string[] = [];
    const items: Json[] = [];
    if (!this.accept(close)) {
      do {
        if (isObject) keys.push(this.key());
        items.push(this.value(depth + 1));
      } while (this.accept(','));
      if (!this.accept(close)) throw this.expected(`a comma or ${close}`);
    }
    const text = this.text.slice(start, this.at);
    return isObject ? { kind: 'object', keys, items, text } : { kind: 'array', items, text };
  }

  private key(): string {
    const isQuoted = this.isQuote(this.peek());
    if (!isQuoted && !this.leniency.bareKeys) throw this.expected('a name in quotes');
    const key = isQuoted ? this.string() : this.match(BARE_KEY);
    if (key === undefined || !this.accept(':')) throw this.expected('a name and a colon');
    return key;
  }

  private string(): string {
    const { text } = this;
    const quote = text.charCodeAt(this.at++);
    let value = '';
    for (let from = this.at; this.at < text.length;) {
      const code = text.charCodeAt(this.at++);
      if (code === quote) {
        const rest = text.slice(from, this.at - 1);
        // Only an escape can leave half of a surrogate pair, which UTF-8 cannot hold.
        return value === '' ? rest : (value + rest).replace(/\p{Surrogate}/gu, '?');
      }
      if (code < SPACE && !this.leniency.controlCharacters) throw this.expected('an escape');
      if (code !== BACKSLASH) continue;
      value += text.slice(from, this.at - 1) + this.escape();
      from = this.at;
    }
    throw this.expected('a closing quote');
  }

  private escape(): string {
    const unit = this.match(CODE_UNIT);
    if (unit !== undefined) return String.fromCharCode(parseInt(unit.slice(1), 16));
    const character = this.text.charAt(this.at++);
    const isItself = character === '\\' || character === '/' || this.isQuote(character);
    const meaning = ESCAPES.get(character);
    if (meaning !== undefined || isItself || this.leniency.anyEscape) return meaning ?? character;
    throw this.expected('a valid escape');
  }

  private number(): Json | undefined {
    const text = this.match(NUMBER);
    if (text === undefined) return undefined;
    if (!this.leniency.leadingZeros && /^-?0\d/.test(text)) throw this.expected('no leading zero');
    return { kind: /[.eE]/.test(text) ? 'fraction' : 'integer', text };
  }

  private word(): Json {
    const start = this.at;
    const text = this.match(WORD) ?? '';
    if (text === 'null') return { kind: 'null', text };
    if (text === 'true' || text === 'false') return { kind: 'boolean', text };
    if (this.leniency.nonFinite && NON_FINITE.has(text)) return { kind: 'nonFinite', text };
    this.at = start;
    throw this.expected('a value');
  }

  /** The next character after white space and comments, or the empty string at the end. */
  private peek(): string {
    do {
      while (isWhiteSpace(this.text.charCodeAt(this.at))) this.at++;
    } while (this.leniency.comments && this.match(COMMENT) !== undefined);
    return this.text.charAt(this.at);
  }

  private accept(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.at++;
    return isNext;
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(start, (this.at = pattern.lastIndex));
  }

  private isQuote(character: string): boolean {
    return character === '"' || (character === "'" && this.leniency.singleQuotes);
  }

  private expected(what: string): SyntaxError {
    return new SyntaxError(`expected ${what} near character ${this.at + 1}`);
  }
}

/** Spark's spellings of the doubles that JSON lacks, in quotes or not. */
export const NON_FINITE: ReadonlyMap<string, number> = new Map([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['+Infinity', Infinity],
  ['+INF', Infinity],
  ['-Infinity', -Infinity],
  ['-INF', -Infinity],
]);
