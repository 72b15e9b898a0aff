/** Reads the syntax of `java.util.regex.Pattern`, as of Java 17. */
import { notImplemented } from '../../errors/spark-error.js';
import { complement, EVERYTHING, ranges } from './character-set.js';
import { UNICODE_WORD } from './named-classes.js';
import { parseCharacter } from './parse-class.js';
import { Scanner } from './scanner.js';
import { contains, type Node, type Tree } from './tree.js';

const NOTHING: Node = { kind: 'sequence', parts: [] };
const LINE_ENDS = '\n\r\x85\u2028\u2029';
const LINE_END = `[${LINE_ENDS}]`;
const NOT_INSIDE_CRLF = '(?!(?<=\r)\n)';
const MOST_REPEATS = 2 ** 31 - 1;
const DEEPEST_NESTING = 500;

function lineStart(flags: ReadonlySet<string>): string {
  if (!flags.has('m')) return '^';
  return flags.has('d') ? '(?<=^|\n)(?!$)' : `(?<=^|${LINE_END})${NOT_INSIDE_CRLF}(?!$)`;
}

/** Without the flag `m`, `$` still matches before a line end that ends the text. */
function lineEnd(flags: ReadonlySet<string>, anyLine: boolean): string {
  const then = anyLine ? '' : '$';
  if (flags.has('d')) return `(?=$|\n${then})`;
  return `(?=$|${NOT_INSIDE_CRLF}(?:\r\n|${LINE_END})${then})`;
}

/** Unlike `\w`, `\b` always knows the letters of all scripts, and their accents. */
function wordBoundary(flags: ReadonlySet<string>): string {
  const word = flags.has('U') ? UNICODE_WORD : String.raw`\p{L}\p{Nd}_`;
  const before = String.raw`[${word}]|[\p{L}\p{Nd}]\p{Mn}{1,30}`;
  return String.raw`(?:(?<=${before})(?![${word}\p{Mn}])|(?=[${word}])(?<!${before}))`;
}

class Parser extends Scanner {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();
  #depth = 0;

  choice(): Node {
    const parts = [this.#sequence()];
    while (this.accept('|')) parts.push(this.#sequence());
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  #sequence(): Node {
    const parts: Node[] = [];
    while (!this.atEnd() && !this.sees('|', ')')) {
      const flags = this.sees('(') && this.match(/\(\?([a-zA-Z]*(?:-[a-zA-Z]*)?)\)/y);
      if (flags) this.#setFlags(flags[1]);
      else parts.push(this.#quantified(this.#atom()));
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  #setFlags(letters: string): void {
    const flags = new Set(this.flags);
    const [on, off = ''] = letters.replaceAll('U', 'Uu').split('-');
    if (/[^idmsuxUc]/.test(on + off)) this.fail(`(?${letters}) has an unknown flag`);
    if (on.includes('c')) throw notImplemented('canonical equivalence in a pattern');
    for (const flag of on) flags.add(flag);
    for (const flag of off) flags.delete(flag);
    this.flags = flags;
  }

  #bounds(): readonly [min: number, max: number] | undefined {
    if (this.accept('?')) return [0, 1];
    if (this.accept('*')) return [0, Infinity];
    if (this.accept('+')) return [1, Infinity];
    if (!this.accept('{')) return undefined;
    const counts = this.flags.has('x') ? /(\d+)\s*(?:,\s*(\d*)\s*)?\}/y : /(\d+)(?:,(\d*))?\}/y;
    const [, min, max = min] = this.match(counts) ?? this.fail('a { starts no count of repeats');
    if (Number(max || min) > MOST_REPEATS || Number(max || min) < Number(min)) {
      this.fail('a count of repeats is out of range');
    }
    return [Number(min), max === '' ? Infinity : Number(max)];
  }

  #quantified(body: Node): Node {
    const bounds = this.#bounds();
    if (!bounds) return body;
    const [min, max] = bounds;
    const repeat: Node = { kind: 'repeat', body, min, max, lazy: this.accept('?') };
    return !repeat.lazy && this.accept('+') ? { kind: 'atomic', body: repeat } : repeat;
  }

  #atom(): Node {
    if (this.sees('*', '+', '?')) this.fail(`a ${this.take()} has nothing to repeat`);
    if (this.sees('{')) return NOTHING;
    if (this.accept('(')) return this.#group();
    if (this.accept('.')) {
      const ends = this.flags.has('d') ? '\n' : LINE_ENDS;
      return { kind: 'set', set: this.flags.has('s') ? EVERYTHING : complement(ranges(...ends)) };
    }
    const source = this.#assertion();
    if (source) return { kind: 'assertion', source };
    return this.#longEscape() ?? { kind: 'set', set: parseCharacter(this) };
  }

  #assertion(): string | undefined {
    const { flags } = this;
    if (this.sees('\\X', '\\b{g}')) throw notImplemented('grapheme clusters in a pattern');
    if (this.accept('^')) return lineStart(flags);
    if (this.accept('$')) return lineEnd(flags, flags.has('m'));
    if (this.accept('\\A')) return '^';
    if (this.accept('\\Z')) return lineEnd(flags, false);
    if (this.accept('\\z')) return '$';
    if (this.accept('\\b')) return wordBoundary(flags);
    return this.accept('\\B') ? `(?!${wordBoundary(flags)})` : undefined;
  }

  /** An escape that need not match exactly one character. */
  #longEscape(): Node | undefined {
    if (this.accept('\\G')) return { kind: 'previousEnd' };
    if (this.accept('\\R')) return parsePattern('\\r\\n|\\v').root;
    const group = this.#referredGroup();
    return group === undefined ? group : { kind: 'backReference', group, folding: this.folding };
  }

  /** Further digits belong to the number only while that many groups have been opened. */
  #referredGroup(): number | undefined {
    if (this.accept('\\k<')) {
      const name = this.#groupName();
      return this.groupNames.get(name) ?? this.fail(`there is no group named ${name}`);
    }
    const first = this.match(/\\([1-9])/y);
    if (!first) return undefined;
    let group = Number(first[1]);
    const extend = (digit: string): boolean =>
      Number(group + digit) <= this.groupCount && this.accept(digit);
    for (let digit; (digit = [...'0123456789'].find(extend));) group = Number(group + digit);
    return group;
  }

  #groupName(): string {
    return (this.match(/([a-z][a-z\d]*)>/iy) ?? this.fail('the name of a group is illegal'))[1];
  }

  #group(): Node {
    if (++this.#depth > DEEPEST_NESTING) this.fail('its groups are nested too deeply');
    const { flags } = this;
    const node = this.#groupContent();
    if (!this.accept(')')) this.fail('a ( is not closed');
    this.flags = flags;
    this.#depth--;
    return node;
  }

  #groupContent(): Node {
    if (!this.accept('?'))
      return { kind: 'capture', group: ++this.groupCount, body: this.choice() };
    if (this.accept('>')) return { kind: 'atomic', body: this.choice() };
    const look = this.match(/(<?)([=!])/y);
    if (look) return this.#look(look[1] === '<', look[2] === '!');
    if (this.accept('<')) {
      const name = this.#groupName();
      if (this.groupNames.has(name)) this.fail(`two groups are named ${name}`);
      this.groupNames.set(name, ++this.groupCount);
      return { kind: 'capture', group: this.groupCount, body: this.choice() };
    }
    const flags = this.match(/([a-zA-Z]*(?:-[a-zA-Z]*)?):/y) ?? this.fail('a (? is illegal');
    this.#setFlags(flags[1]);
    return this.choice();
  }

  #look(behind: boolean, negated: boolean): Node {
    const body = this.choice();
    const isUnbounded = (node: Node): boolean =>
      node.kind === 'backReference' ||
      (node.kind === 'repeat' && node.max === Infinity && node.body.kind !== 'set');
    if (behind && contains(body, isUnbounded)) this.fail('a look-behind has no greatest length');
    return { kind: 'look', body, behind, negated };
  }
}

export function parsePattern(pattern: string): Tree {
  const parser = new Parser(pattern);
  const root = parser.choice();
  if (!parser.atEnd()) parser.fail('a ) closes nothing');
  return { root, groupCount: parser.groupCount, groupNames: parser.groupNames };
}
