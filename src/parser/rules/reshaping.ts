import type { IToken } from 'chevrotain';
import type { Span } from '../../errors/span.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation, UnpivotRelation } from '../../syntax/relation.js';
import { atBareAlias, atJoinWord } from '../gates.js';
import { seesParameter } from '../other-syntax.js';
import type { SqlParser } from '../parser.js';
import { invalidQuery, operator } from '../terms.js';
import { TOKENS } from '../tokens.js';
import { callOf } from './calls.js';
import type { Modifier } from './queries.js';

type UnpivotColumns = Pick<UnpivotRelation, 'valueColumns' | 'nameColumn' | 'groups'>;

type UnpivotGroup = NonNullable<UnpivotRelation['groups']>[number];

/** A fraction of the rows, or a number of them. */
type SampleSize = number | Term;

/** How far Spark lets a fraction stray outside its range. */
const ROUNDING = 1e-6;

export function lateralViewRule(this: SqlParser): Modifier {
  const start = this.LA(1);
  this.CONSUME(TOKENS.LATERAL);
  this.CONSUME(TOKENS.VIEW);
  const outer = this.OPTION(() => this.CONSUME(TOKENS.OUTER)) !== undefined;
  const functionName = this.SUBRULE(this.qualifiedName);
  this.CONSUME(TOKENS['(']);
  const written = this.SUBRULE(this.argumentList);
  this.CONSUME(TOKENS[')']);
  const generator = this.ACTION(() => callOf(functionName, written, this.spanFrom(start)));
  const name = this.SUBRULE(this.identifier);
  const columnNames: string[] = [];
  this.OPTION2({
    GATE: () => atAlias(this),
    DEF: () => {
      this.OPTION3(() => this.CONSUME(TOKENS.AS));
      this.AT_LEAST_ONE_SEP({
        SEP: TOKENS[','],
        DEF: () => columnNames.push(this.SUBRULE2(this.identifier)),
      });
    },
  });
  const span = this.spanFrom(start);
  return (input) => ({ kind: 'lateralView', input, generator, outer, name, columnNames, span });
}

export function pivotRule(this: SqlParser): Modifier {
  const start = this.LA(1);
  this.CONSUME(TOKENS.PIVOT);
  this.CONSUME(TOKENS['(']);
  const aggregates = this.SUBRULE(this.namedExpressions);
  this.CONSUME(TOKENS.FOR);
  const columns: Term[] = [];
  this.OR([
    { ALT: () => columns.push(this.SUBRULE(this.pivotColumn)) },
    {
      ALT: () => {
        this.CONSUME2(TOKENS['(']);
        this.AT_LEAST_ONE_SEP({
          SEP: TOKENS[','],
          DEF: () => columns.push(this.SUBRULE2(this.pivotColumn)),
        });
        this.CONSUME(TOKENS[')']);
      },
    },
  ]);
  this.CONSUME(TOKENS.IN);
  this.CONSUME3(TOKENS['(']);
  const values = this.SUBRULE2(this.namedExpressions);
  this.CONSUME2(TOKENS[')']);
  this.CONSUME3(TOKENS[')']);
  const span = this.spanFrom(start);
  const column = columns.length === 1 ? columns[0] : operator('struct', columns, span);
  return (input) => ({ kind: 'pivot', input, aggregates, column, values, span });
}

export function pivotColumnRule(this: SqlParser): Term {
  const start = this.LA(1);
  const parts = [this.SUBRULE(this.identifier)];
  return { kind: 'name', parts, span: this.spanFrom(start) };
}

export function unpivotRule(this: SqlParser): Modifier {
  const start = this.CONSUME(TOKENS.UNPIVOT);
  const nulls = this.OPTION(() => {
    const word = this.OR(this.anyOf('INCLUDE', 'EXCLUDE'));
    this.CONSUME(TOKENS.NULLS);
    return word;
  });
  this.CONSUME(TOKENS['(']);
  const columns = this.OR2<UnpivotColumns>([
    { ALT: () => this.SUBRULE(this.unpivotIntoOne) },
    { ALT: () => this.SUBRULE(this.unpivotIntoSeveral) },
  ]);
  this.CONSUME(TOKENS[')']);
  const name = this.OPTION2({
    GATE: () => atAlias(this) && !atJoinWord(this),
    DEF: () => this.SUBRULE(this.alias),
  });
  const span = this.spanFrom(start);
  return (input) => {
    const includeNulls = nulls === 'INCLUDE';
    const unpivot: Relation = { kind: 'unpivot', input, ...columns, includeNulls, span };
    return name === undefined ? unpivot : { kind: 'alias', input: unpivot, name, span };
  };
}

export function unpivotIntoOneRule(this: SqlParser): UnpivotColumns {
  const valueColumns = [this.SUBRULE(this.identifier)];
  this.CONSUME(TOKENS.FOR);
  const nameColumn = this.SUBRULE2(this.identifier);
  const groups: UnpivotGroup[] = [];
  this.CONSUME(TOKENS.IN);
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const terms = [this.SUBRULE(this.unpivotColumn)];
      groups.push({
        terms,
        alias: this.OPTION({ GATE: () => atAlias(this), DEF: () => this.SUBRULE(this.alias) }),
      });
    },
  });
  this.CONSUME(TOKENS[')']);
  return { valueColumns, nameColumn, groups };
}

export function unpivotIntoSeveralRule(this: SqlParser): UnpivotColumns {
  const valueColumns = this.SUBRULE(this.nameList);
  this.CONSUME(TOKENS.FOR);
  const nameColumn = this.SUBRULE(this.identifier);
  const groups: UnpivotGroup[] = [];
  this.CONSUME(TOKENS.IN);
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => groups.push(this.SUBRULE(this.unpivotGroup)),
  });
  this.CONSUME(TOKENS[')']);
  return { valueColumns, nameColumn, groups };
}

export function unpivotGroupRule(this: SqlParser): UnpivotGroup {
  const terms: Term[] = [];
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => terms.push(this.SUBRULE(this.unpivotColumn)),
  });
  this.CONSUME(TOKENS[')']);
  const alias = this.OPTION({ GATE: () => atAlias(this), DEF: () => this.SUBRULE(this.alias) });
  return { terms, alias };
}

export function unpivotColumnRule(this: SqlParser): Term {
  const start = this.LA(1);
  const parts = this.SUBRULE(this.qualifiedName);
  return { kind: 'name', parts, span: this.spanFrom(start) };
}

export function sampleRule(this: SqlParser): Modifier {
  const start = this.LA(1);
  this.CONSUME(TOKENS.TABLESAMPLE);
  this.CONSUME(TOKENS['(']);
  const size = this.OPTION(() => this.SUBRULE(this.sampleSize, { ARGS: [start] }));
  this.CONSUME(TOKENS[')']);
  const seed = this.OPTION2(() => {
    this.CONSUME(TOKENS.REPEATABLE);
    this.CONSUME2(TOKENS['(']);
    const number = this.SUBRULE(this.wholeNumber);
    this.CONSUME2(TOKENS[')']);
    return number;
  });
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (size === undefined) throw unsupportedSample(span);
    if (typeof size !== 'number') return (input) => ({ kind: 'limit', input, count: size, span });
    if (!(size >= -ROUNDING && size <= 1 + ROUNDING))
      throw invalidQuery('A sample is 0 to 100 percent.', span);
    return (input) => ({ kind: 'sample', input, fraction: size, seed, span });
  });
}

/** Spark's grammar has samples by bytes and by a column's buckets too, but Spark runs neither. */
export function sampleSizeRule(this: SqlParser, start: IToken): SampleSize {
  return this.OR<SampleSize>([
    {
      GATE: () => this.sees(1, 'integer') || seesParameter(this, 1),
      ALT: () => {
        this.CONSUME(TOKENS.BUCKET);
        const taken = this.SUBRULE(this.wholeNumber);
        this.CONSUME(TOKENS.OUT);
        this.CONSUME(TOKENS.OF);
        const total = this.SUBRULE2(this.wholeNumber);
        if (this.at('ON')) throw unsupportedSample(this.spanFrom(start));
        return taken / total;
      },
    },
    {
      GATE: () => this.sees(this.at('-') ? 2 : 1, 'PERCENT'),
      ALT: () => {
        const sign = this.OPTION(() => this.CONSUME(TOKENS['-'])) ? -1 : 1;
        const percent = Number(this.CONSUME(TOKENS.number).image);
        this.CONSUME(TOKENS.PERCENT);
        return (sign * percent) / 100;
      },
    },
    {
      ALT: () => {
        const count = this.SUBRULE(this.expression);
        if (this.at('PERCENT') && count.kind === 'parameter')
          throw this.unsupported('a parameter as a percentage');
        if (this.at(')')) throw unsupportedSample(this.spanFrom(start));
        this.CONSUME(TOKENS.ROWS);
        return count;
      },
    },
  ]);
}

function atAlias(parser: SqlParser): boolean {
  return parser.at('AS') || atBareAlias(parser);
}

function unsupportedSample(span: Span): Error {
  return invalidQuery('TABLESAMPLE takes n PERCENT, n ROWS, or BUCKET n OUT OF m.', span);
}
