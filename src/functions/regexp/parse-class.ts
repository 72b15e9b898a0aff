/** The parts of a Java pattern that stand for one character. */
import { notImplemented } from '../../errors/spark-error.js';
import {
  type CharacterSet,
  codeOf,
  complement,
  intersection,
  LAST_CODE_POINT,
  union,
  withOtherCases,
} from './character-set.js';
import { namedClass, shorthandClass } from './named-classes.js';
import type { Scanner } from './scanner.js';

const CONTROL_ESCAPES: Partial<Record<string, number>> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };

function numberAt(scanner: Scanner, digits: RegExp, radix: number): number {
  const [text] = scanner.match(digits) ?? scanner.fail('an escape lacks its digits');
  const code = parseInt(text.replace('{', ''), radix);
  return code <= LAST_CODE_POINT ? code : scanner.fail('a code point is too large');
}

function unicodeEscape(scanner: Scanner): number {
  const unit = numberAt(scanner, /[\da-f]{4}/iy, 16);
  const low = unit >> 10 === 0xd800 >> 10 && scanner.match(/\\u([dD][c-fC-F][\da-fA-F]{2})/y);
  return low ? codeOf(String.fromCharCode(unit, parseInt(low[1], 16))) : unit;
}

function property(scanner: Scanner): CharacterSet {
  const name = scanner.match(/\{([^}]*)\}/y)?.[1] ?? scanner.take();
  const options = { unicode: scanner.flags.has('U'), ignoreCase: scanner.flags.has('i') };
  return namedClass(name, options) ?? scanner.fail(`there is no character property ${name}`);
}

/** What follows a backslash. */
function escaped(scanner: Scanner): number | CharacterSet {
  const letter = scanner.take();
  switch (letter) {
    case '0':
      return numberAt(scanner, /[0-3][0-7]{2}|[0-7]{1,2}/y, 8);
    case 'x':
      return numberAt(scanner, /[\da-f]{2}|\{[\da-f]+\}/iy, 16);
    case 'u':
      return unicodeEscape(scanner);
    case 'c':
      return codeOf(scanner.take()) ^ 0x40;
    case 'p':
      return property(scanner);
    case 'P':
      return complement(property(scanner));
    case 'N':
      throw notImplemented('character names in a pattern');
    default:
      if (!/[a-zA-Z\d]/.test(letter)) return codeOf(letter);
      return (
        CONTROL_ESCAPES[letter] ??
        shorthandClass(letter, scanner.flags.has('U')) ??
        scanner.fail(`\\${letter} has no meaning here`)
      );
  }
}

function member(scanner: Scanner): number | CharacterSet {
  return scanner.accept('\\') ? escaped(scanner) : codeOf(scanner.take());
}

function rangeOrMember(scanner: Scanner): CharacterSet {
  const first = member(scanner);
  if (typeof first !== 'number') return first;
  const last = !scanner.sees('-]', '-[') && scanner.accept('-') ? member(scanner) : first;
  if (typeof last !== 'number' || last < first) scanner.fail('a range of characters is illegal');
  return withOtherCases([[first, last]], scanner.folding);
}

/** After `[`. A `^` negates all of the class. */
function bracketed(scanner: Scanner): CharacterSet {
  const negated = scanner.match(/\^/y);
  const set = classMembers(scanner);
  scanner.accept(']');
  return negated ? complement(set) : set;
}

/** Up to the closing bracket. `&&` binds more loosely than a union. */
function classMembers(scanner: Scanner): CharacterSet {
  let members: CharacterSet[] = [];
  do {
    if (scanner.atEnd()) scanner.fail('a [ is not closed');
    if (scanner.accept('&&')) {
      const sides = [members, rightOperand(scanner)].filter((side) => side.length > 0);
      if (sides.length === 0) scanner.fail('a class is empty');
      members = [sides.map((side) => union(...side)).reduce(intersection)];
    } else {
      members.push(scanner.accept('[') ? bracketed(scanner) : rangeOrMember(scanner));
    }
  } while (!scanner.sees(']'));
  return union(...members);
}

/** A `&` right after the `&&`, or after a class in brackets, ends it: `[w&&&]` has both characters. */
function rightOperand(scanner: Scanner): CharacterSet[] {
  const members: CharacterSet[] = [];
  while (!scanner.sees(']', '&')) {
    members.push(scanner.accept('[') ? bracketed(scanner) : classMembers(scanner));
  }
  return members;
}

/** A literal character, an escape or a class in brackets. */
export function parseCharacter(scanner: Scanner): CharacterSet {
  if (scanner.accept('[')) return bracketed(scanner);
  const found = member(scanner);
  return typeof found === 'number' ? withOtherCases([[found, found]], scanner.folding) : found;
}
