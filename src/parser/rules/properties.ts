import type { Span } from '../../errors/span.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../syntax/expression.js';
import type { Properties } from '../../syntax/statement.js';
import type { Options } from '../../syntax/snapshot.js';
import { stringValue } from '../literals/string.js';
import { rejectParameter } from '../other-syntax.js';
import type { SqlParser } from '../parser.js';
import { invalidQuery, repeatedIn } from '../terms.js';
import { TOKENS } from '../tokens.js';

export function propertiesRule(this: SqlParser): Properties {
  const start = this.CONSUME(TOKENS['(']);
  const entries: Properties[] = [];
  this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => entries.push(this.SUBRULE(this.property)) });
  this.CONSUME(TOKENS[')']);
  return this.ACTION(() => merged(entries, 'DUPLICATE_KEY', this.spanFrom(start)));
}

/** `t WITH (header = true)`: options for one read or write of a table. */
export function optionalOptionsRule(this: SqlParser): Options | undefined {
  return this.OPTION({
    GATE: () => this.at('WITH', '('),
    DEF: () => {
      this.CONSUME(TOKENS.WITH);
      const properties = this.SUBRULE(this.properties);
      return this.ACTION(() => optionsOf(Object.entries(properties)));
    },
  });
}

export function propertyRule(this: SqlParser): Properties {
  const key = this.SUBRULE(this.propertyKey);
  this.OPTION(() => this.CONSUME(TOKENS['=']));
  rejectParameter(this);
  rejectMissingValue(this, key);
  const value = this.OR<string>([
    { ALT: () => this.SUBRULE(this.text) },
    { ALT: () => this.CONSUME(TOKENS.number).image },
    { ALT: () => (this.OR2(this.anyOf('TRUE', 'FALSE')) === 'TRUE' ? 'true' : 'false') },
  ]);
  return this.ACTION(() => ({ [key]: value }));
}

/** Unlike other properties, these take expressions, and the last value of a key counts. */
export function tableOptionsRule(this: SqlParser): Options {
  const entries: [string, string][] = [];
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const key = this.SUBRULE(this.propertyKey);
      this.OPTION(() => this.CONSUME(TOKENS['=']));
      rejectMissingValue(this, key);
      const value = this.SUBRULE(this.expression);
      this.ACTION(() => entries.push([key, optionText(value)]));
    },
  });
  this.CONSUME(TOKENS[')']);
  return optionsOf(entries);
}

export function propertyKeyRule(this: SqlParser): string {
  return this.OR<string>([
    {
      ALT: () => {
        const parts = this.SUBRULE(this.qualifiedName);
        return this.ACTION(() => parts.join('.'));
      },
    },
    {
      ALT: () => {
        // Strings side by side are a key and its value here, and not one string.
        const { image } = this.CONSUME(TOKENS.string);
        return this.ACTION(() => stringValue(image, this.settings));
      },
    },
  ]);
}

export function optionsOf(entries: readonly (readonly [string, string])[]): Options {
  return Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]));
}

/** Joins parts of which no two may set the same key. */
export function merged<Part extends object>(
  parts: readonly Part[],
  condition: 'DUPLICATE_KEY' | 'DUPLICATE_CLAUSES' | 'CREATE_TABLE_COLUMN_DESCRIPTOR_DUPLICATE',
  span: Span,
): Part {
  const entries = parts.flatMap((part) => Object.entries(part));
  const repeated = repeatedIn(entries, ([key]) => key);
  if (!repeated) return Object.fromEntries(entries) as Part;
  throw new SparkError(condition, `The same part is given twice: ${repeated[0]}.`, { span });
}

function rejectMissingValue(parser: SqlParser, key: string): void {
  if (parser.sees(0, ',', ')'))
    throw invalidQuery(`${key} needs a value.`, parser.spanOf(parser.peek()));
}

function optionText(term: Term): string {
  if (term.kind === 'literal' && term.span) {
    const { sql, start, end } = term.span;
    const written = sql.slice(start, end);
    if (term.type.kind === 'string' || typeof term.value === 'boolean') return String(term.value);
    if (/^-?[\d.]+$/.test(written)) return written;
  }
  throw notImplemented('expressions as the values of options', term.span);
}
