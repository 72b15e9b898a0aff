/**
 * A JSON parser for what `JSON.parse` loses or refuses and Spark keeps or accepts: the digits of
 * numbers, the text of each value, repeated keys, single quotes and `NaN`.
 */
import type { OptionReader } from '../records/options.js';

/** `text` is the value as the input spells it. */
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
  options.refuse({ maxNestingDepth: [String(DEEPEST_NESTING)], maxNumLen: [], maxStringLen: [] });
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

/** Standard JSON. */
export const STRICT: Leniency = {
  comments: false,
  bareKeys: false,
  singleQuotes: false,
  leadingZeros: false,
  nonFinite: false,
  anyEscape: false,
  controlCharacters: false,
};

/** The first value in the text, or a description of what is wrong. Spark ignores what follows. */
export function parseJson(text: string, leniency: Leniency): Json | string {
  const cursor = new JsonCursor(text, leniency);
  try {
    return cursor.value();
  } catch (error) {
    if (error instanceof JsonFault) return error.message;
    throw error;
  }
}

export interface JsonSequence {
  /** The values up to any fault, each with the position at which it starts. */
  readonly values: readonly { readonly json: Json; readonly start: number }[];
  readonly fault?: JsonFault;
}

/** The first value in the text, and the objects and arrays that follow it, with or without commas. */
export function parseJsonSequence(text: string, leniency: Leniency): JsonSequence {
  const cursor = new JsonCursor(text, leniency);
  const values: { json: Json; start: number }[] = [];
  try {
    do {
      const json = cursor.value();
      values.push({ json, start: cursor.position - json.text.length });
    } while (cursor.hasDocument());
    return { values };
  } catch (error) {
    if (error instanceof JsonFault) return { values, fault: error };
    throw error;
  }
}

/** What a cursor throws where the text is not JSON. */
export class JsonFault extends Error {
  constructor(
    readonly expected: string,
    readonly position: number,
  ) {
    super(`expected ${expected} near character ${position + 1}`);
  }
}

const DEEPEST_NESTING = 1000;
const WORD = /[+-]?\w+/y;
const BARE_KEY = /[\p{L}\p{N}_$@#*+-]+/uy;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const CODE_UNIT = /u[\dA-Fa-f]{4}/y;
const ESCAPES = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }));
const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const UPPER_E = 0x45;
const LEFT_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const RIGHT_BRACKET = 0x5d;
const LOWER_E = 0x65;
const LEFT_BRACE = 0x7b;
const RIGHT_BRACE = 0x7d;
const END = -1;

function isWhiteSpace(code: number): boolean {
  return code <= SPACE && (code === SPACE || code === 0x09 || code === 0x0a || code === 0x0d);
}

/**
 * Walks through JSON text, and builds only the values that are asked for. Inside an object or an
 * array: `for (let more = cursor.enter(); more; more = cursor.advance())`.
 */
export class JsonCursor {
  private at = 0;
  /** The brackets that will close the values that have been entered. */
  private readonly closers: number[] = [];

  constructor(
    private readonly text: string,
    private readonly leniency: Leniency,
  ) {}

  get position(): number {
    return this.at;
  }

  /** Passes over a comma, if there is one, and says whether an object or an array is next. */
  hasDocument(): boolean {
    this.accept(COMMA);
    return this.next() === LEFT_BRACE || this.next() === LEFT_BRACKET;
  }

  /** The next character after white space and comments, or the empty string at the end. */
  peek(): string {
    const code = this.next();
    return code === END ? '' : String.fromCharCode(code);
  }

  /** Steps into the object or array that is next, and says whether it has a first item. */
  enter(): boolean {
    if (this.closers.length >= DEEPEST_NESTING) {
      throw this.expected(`at most ${DEEPEST_NESTING} levels of nesting`);
    }
    const closer = this.next() === LEFT_BRACE ? RIGHT_BRACE : RIGHT_BRACKET;
    this.at++;
    if (this.accept(closer)) return false;
    this.closers.push(closer);
    return true;
  }

  /** After an item, steps to the next one or out of the object or array, and says which. */
  advance(): boolean {
    if (this.accept(COMMA)) return true;
    const closer = this.closers.pop() ?? RIGHT_BRACKET;
    if (!this.accept(closer)) throw this.expected(`a comma or ${String.fromCharCode(closer)}`);
    return false;
  }

  key(): string {
    const isQuoted = this.isQuote(this.next());
    if (!isQuoted && !this.leniency.bareKeys) throw this.expected('a name in quotes');
    const key = isQuoted ? this.string(true) : this.match(BARE_KEY);
    if (key === undefined || !this.accept(COLON)) throw this.expected('a name and a colon');
    return key;
  }

  /** Passes over a key like `key`, and tells whether it is this one. Most need no string for that. */
  isKey(name: string): boolean {
    const start = this.at;
    if (this.codeAt(start) !== QUOTE) return this.key() === name;
    let isSame = true;
    let at = start + 1;
    for (let code; (code = this.codeAt(at)) !== QUOTE; at++) {
      if (code < SPACE || code === BACKSLASH) return this.key() === name;
      isSame &&= at - start <= name.length && code === name.charCodeAt(at - start - 1);
    }
    this.at = at + 1;
    if (!this.accept(COLON)) throw this.expected('a name and a colon');
    return isSame && at - start - 1 === name.length;
  }

  value(): Json {
    const first = this.next();
    const { text, at: start } = this;
    if (this.isQuote(first)) {
      const value = this.string(true);
      return { kind: 'string', value, text: text.slice(start, this.at) };
    }
    if (first !== LEFT_BRACE && first !== LEFT_BRACKET) {
      const kind = this.number() ?? this.word();
      return { kind, text: text.slice(start, this.at) };
    }
    const keys: string[] = [];
    const items: Json[] = [];
    for (let more = this.enter(); more; more = this.advance()) {
      if (first === LEFT_BRACE) keys.push(this.key());
      items.push(this.value());
    }
    const whole = text.slice(start, this.at);
    return first === LEFT_BRACE
      ? { kind: 'object', keys, items, text: whole }
      : { kind: 'array', items, text: whole };
  }

  /** Passes over a value, and checks its syntax. */
  skip(): void {
    const first = this.next();
    if (first === LEFT_BRACE || first === LEFT_BRACKET) {
      for (let more = this.enter(); more; more = this.advance()) {
        if (first === LEFT_BRACE) this.isKey('');
        this.skip();
      }
    } else if (this.isQuote(first)) this.string(false);
    else if (!this.number()) this.word();
  }

  /** The code of the character that `peek` gives. */
  private next(): number {
    const code = this.codeAt(this.at);
    return code > SPACE && !this.leniency.comments ? code : this.nextAfterSpace();
  }

  private nextAfterSpace(): number {
    do {
      while (isWhiteSpace(this.codeAt(this.at))) this.at++;
    } while (this.leniency.comments && this.match(COMMENT) !== undefined);
    return this.codeAt(this.at);
  }

  /** Reading past the end gives NaN, and V8 then compiles every read for doubles. */
  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : END;
  }

  private string(isWanted: boolean): string {
    const { text } = this;
    const quote = text.charCodeAt(this.at);
    let value = '';
    let from = this.at + 1;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (
        code !== quote &&
        code !== BACKSLASH &&
        (code >= SPACE || this.leniency.controlCharacters)
      )
        continue;
      this.at = at + 1;
      if (code < SPACE) throw this.expected('an escape');
      const plain = isWanted ? text.slice(from, at) : '';
      // Only an escape can leave half of a surrogate pair, which UTF-8 cannot hold.
      if (code === quote)
        return value === '' ? plain : (value + plain).replace(/\p{Surrogate}/gu, '?');
      const escaped = this.escape();
      if (isWanted) value += plain + escaped;
      from = this.at;
      at = from - 1;
    }
    this.at = text.length;
    throw this.expected('a closing quote');
  }

  private escape(): string {
    const unit = this.match(CODE_UNIT);
    if (unit !== undefined) return String.fromCharCode(parseInt(unit.slice(1), 16));
    const character = this.text.charAt(this.at++);
    const isItself =
      character === '\\' || character === '/' || this.isQuote(character.charCodeAt(0));
    const meaning = ESCAPES.get(character);
    if (meaning !== undefined || isItself || this.leniency.anyEscape) return meaning ?? character;
    throw this.expected('a valid escape');
  }

  private number(): 'integer' | 'fraction' | undefined {
    const { text } = this;
    const lead = this.codeAt(this.at);
    const first = lead === MINUS ? this.at + 1 : this.at;
    const wholeEnd = this.endOfDigits(first);
    if (wholeEnd === first) return undefined;
    const isZero = (lead === MINUS ? this.codeAt(first) : lead) === ZERO;
    if (isZero && wholeEnd > first + 1 && !this.leniency.leadingZeros) {
      throw this.expected('no leading zero');
    }
    this.at = wholeEnd;
    if (this.codeAt(this.at) === POINT) this.digitsAfter(1);
    const mark = this.codeAt(this.at);
    if (mark === LOWER_E || mark === UPPER_E) {
      this.digitsAfter(text[this.at + 1] === '+' || text[this.at + 1] === '-' ? 2 : 1);
    }
    // Nothing closes a number that stands alone, so it must not run into other text.
    if (
      this.closers.length === 0 &&
      this.at < text.length &&
      !isWhiteSpace(text.charCodeAt(this.at))
    ) {
      throw this.expected('the end of the number');
    }
    return this.at === wholeEnd ? 'integer' : 'fraction';
  }

  private digitsAfter(marks: number): void {
    const start = this.at + marks;
    this.at = this.endOfDigits(start);
    if (this.at === start) throw this.expected('a digit');
  }

  private endOfDigits(start: number): number {
    let at = start;
    for (let code = this.codeAt(at); code >= ZERO && code <= ZERO + 9;) code = this.codeAt(++at);
    return at;
  }

  private word(): 'null' | 'boolean' | 'nonFinite' {
    const start = this.at;
    const text = this.match(WORD) ?? '';
    if (text === 'null') return 'null';
    if (text === 'true' || text === 'false') return 'boolean';
    if (this.leniency.nonFinite && NON_FINITE.has(text)) return 'nonFinite';
    this.at = start;
    throw this.expected('a value');
  }

  private accept(code: number): boolean {
    const isNext = this.next() === code;
    if (isNext) this.at++;
    return isNext;
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(start, (this.at = pattern.lastIndex));
  }

  private isQuote(code: number): boolean {
    return code === QUOTE || (code === APOSTROPHE && this.leniency.singleQuotes);
  }

  private expected(what: string): JsonFault {
    return new JsonFault(what, this.at);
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
