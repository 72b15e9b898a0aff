/** Reads a pattern into its elements, and rejects the patterns that Spark rejects. */
import { SparkError } from '../../errors/spark-error.js';
import { type Element, hasLegacyPatterns, type TemporalKind } from './element.js';
import { elementOf } from './letters.js';
import { isLegacyPattern } from './legacy-syntax.js';

type Purpose = 'format' | 'parse';

/** Either literal text, or pattern letters and punctuation. */
interface Piece {
  readonly text: string;
  readonly isQuoted: boolean;
}

const INVALID = 'INVALID_DATETIME_PATTERN.WITH_SUGGESTION';
const CHANGED_MEANING = 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION';

type FaultName =
  | `INVALID_DATETIME_PATTERN.${'WITH_SUGGESTION' | 'ILLEGAL_CHARACTER' | 'LENGTH'}`
  | 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN';

class Fault extends Error {
  readonly condition: FaultName;

  constructor(reason: string, condition: FaultName = INVALID) {
    super(reason);
    this.condition = condition;
  }
}

export function readPattern(pattern: string, purpose: Purpose, kind: TemporalKind): Element[] {
  const unquoted = pattern.split("'").filter((_, index) => index % 2 === 0);
  try {
    for (const text of unquoted) checkLetters(text, purpose);
    const hasEra = unquoted.some((text) => text.includes('G'));
    const parsesFraction = purpose === 'parse' && pattern.includes('S');
    return elementsOf(parsesFraction ? loosePieces(pattern) : piecesOf(pattern), hasEra);
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    // Spark names the error differently if its legacy parser takes the pattern.
    const oldCondition = isLegacyPattern(pattern) ? CHANGED_MEANING : fault.condition;
    const condition = hasLegacyPatterns(kind) ? oldCondition : INVALID;
    throw new SparkError(condition, `'${pattern}' is not a datetime pattern: ${fault.message}.`);
  }
}

function checkLetters(text: string, purpose: Purpose): void {
  const weekBased = /[YWwuec]/.exec(text);
  if (weekBased) {
    throw new Fault(
      `the week-based letter ${weekBased[0]} is not allowed. Use \`extract\``,
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN',
    );
  }
  const illegal = (purpose === 'parse' ? /[ABnNpEFqQ]/ : /[ABnNp]/).exec(text);
  if (illegal) {
    const reason = `the letter ${illegal[0]} cannot be used to ${purpose}`;
    throw new Fault(reason, 'INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER');
  }
  const tooLong = /([GMLEQq])\1{4}|y{7}/.exec(text);
  if (tooLong) throw new Fault(`${tooLong[0]} is too long`, 'INVALID_DATETIME_PATTERN.LENGTH');
}

/** Two quotes stand for one, inside quoted text or outside it. */
function piecesOf(pattern: string): Piece[] {
  return [...pattern.matchAll(/'((?:[^']|'')*)('?)|[^']+/g)].map(([text, quoted, closing]) => {
    if (quoted === undefined) return { text, isQuoted: false };
    if (closing === '') throw new Fault('a quote is not closed');
    return { text: quoted === '' ? "'" : quoted.replaceAll("''", "'"), isQuoted: true };
  });
}

/** To parse with a pattern that has an `S`, Spark lets a quote stay open, and ignores quotes at the pattern's end. */
function loosePieces(pattern: string): Piece[] {
  const parts = pattern.split("'");
  while (parts.at(-1) === '') parts.pop();
  return parts.map((text, index) =>
    text === '' && index > 0 ? { text: "'", isQuoted: true } : { text, isQuoted: index % 2 === 1 },
  );
}

function elementsOf(pieces: readonly Piece[], hasEra: boolean): Element[] {
  const whole: Element[] = [];
  const enclosing: Element[][] = [];
  let section = whole;
  for (const { text, isQuoted } of pieces) {
    if (isQuoted) {
      section.push({ kind: 'literal', text });
      continue;
    }
    for (const [token, letter] of text.matchAll(/([A-Za-z])\1*|[^A-Za-z[\]{}#]+|./g)) {
      if (token === '[') {
        const elements: Element[] = [];
        section.push({ kind: 'optional', elements });
        enclosing.push(section);
        section = elements;
      } else if (token === ']') {
        const outer = enclosing.pop();
        if (!outer) throw new Fault('a ] has no [ before it');
        section = outer;
      } else {
        section.push(letter ? lettersOf(token, hasEra) : punctuationOf(token));
      }
    }
  }
  return whole;
}

function lettersOf(run: string, hasEra: boolean): Element {
  const element = elementOf(run[0], run.length, hasEra);
  if (!element) throw new Fault(`${run} has no meaning. Put literal text in single quotes`);
  return element;
}

function punctuationOf(text: string): Element {
  if ('{}#'.includes(text)) throw new Fault(`${text} is reserved. Put it in single quotes`);
  return { kind: 'literal', text };
}
