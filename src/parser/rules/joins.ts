/** The FROM clause, and how it joins its relations. */
import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import type { JoinRelation, Relation } from '../../syntax/relation.js';
import { ansiOption, atSubquery } from '../gates.js';
import type { SqlParser } from '../parser.js';
import { TOKENS } from '../tokens.js';
import { atCall } from './calls.js';
import type { Modifier } from './queries.js';

export interface JoinOperand {
  readonly right: Relation;
  readonly lateral: boolean;
}

export function fromClauseRule(this: SqlParser): Relation {
  const start = this.CONSUME(TOKENS.FROM);
  const items: { operand: JoinOperand; suffixes: Modifier[] }[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () =>
      items.push({
        operand: this.SUBRULE(this.joinOperand),
        suffixes: this.SUBRULE(this.relationSuffixes),
      }),
  });
  const views: Modifier[] = [];
  this.MANY(() => views.push(this.SUBRULE(this.lateralView)));
  return this.ACTION(() => {
    if (views.length > 0 && this.sees(0, 'PIVOT', 'UNPIVOT')) {
      const word = this.peek().tokenType.name;
      const span = this.spanFrom(start);
      const message = `${word} cannot follow LATERAL VIEW. Put the latter in a subquery.`;
      throw new SparkError(`NOT_ALLOWED_IN_FROM.LATERAL_WITH_${word}`, message, { span });
    }
    const [first, ...rest] = items;
    let from = applyAll(first.operand.right, first.suffixes);
    for (const { operand, suffixes } of rest) from = commaJoin(this, from, operand, suffixes);
    return applyAll(from, views);
  });
}

export function joinOperandRule(this: SqlParser): JoinOperand {
  const lateral = this.OPTION(() => this.CONSUME(TOKENS.LATERAL)) !== undefined;
  const isMisplaced = lateral && !atSubquery(this) && !(atCall(this) && !this.at('VALUES'));
  const right = this.SUBRULE(this.primaryRelation);
  this.postponingErrors(() => {
    if (!isMisplaced) return;
    const message = 'LATERAL needs a subquery or a table-valued function.';
    const condition = 'INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC';
    throw new SparkError(condition, message, { span: right.span });
  });
  return { right, lateral };
}

export function relationSuffixesRule(this: SqlParser): Modifier[] {
  const suffixes: Modifier[] = [];
  this.MANY(() =>
    suffixes.push(
      this.OR<Modifier>([
        { ALT: () => this.SUBRULE(this.join) },
        { ALT: () => this.SUBRULE(this.pivot) },
        { ALT: () => this.SUBRULE(this.unpivot) },
      ]),
    ),
  );
  return suffixes;
}

export function joinRule(this: SqlParser): Modifier {
  const start = this.LA(1);
  const isNatural = this.OPTION(() => this.CONSUME(TOKENS.NATURAL)) !== undefined;
  const type = this.OPTION2(() => this.SUBRULE(this.joinType)) ?? 'inner';
  this.CONSUME(TOKENS.JOIN);
  const operand = this.SUBRULE(this.joinOperand);
  const written = this.OPTION3({
    GATE: () => !isNatural,
    DEF: () => this.SUBRULE(this.joinCriteria),
  });
  const criteria = isNatural ? ({ kind: 'natural' } as const) : written;
  const span = this.spanFrom(start);
  return (left) => checked({ kind: 'join', type, left, ...operand, criteria, span });
}

export function joinTypeRule(this: SqlParser): JoinRelation['type'] {
  const word = this.OR<Uppercase<JoinRelation['type']>>([
    { ALT: () => this.OR2(this.anyOf('INNER', 'CROSS')) },
    { ALT: () => this.SUBRULE(this.semiOrAnti) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.LEFT);
        const kind = this.OPTION(() =>
          this.OR3<'SEMI' | 'ANTI' | undefined>([
            { ALT: () => void this.CONSUME(TOKENS.OUTER) },
            { ALT: () => this.SUBRULE2(this.semiOrAnti) },
          ]),
        );
        return kind ?? 'LEFT';
      },
    },
    {
      ALT: () => {
        const side = this.OR4(this.anyOf('RIGHT', 'FULL'));
        this.OPTION2(() => this.CONSUME2(TOKENS.OUTER));
        return side;
      },
    },
  ]);
  return this.ACTION(() => word.toLowerCase() as Lowercase<typeof word>);
}

export function semiOrAntiRule(this: SqlParser): 'SEMI' | 'ANTI' {
  return this.OR(this.anyOf('SEMI', 'ANTI'));
}

export function joinCriteriaRule(this: SqlParser): JoinRelation['criteria'] {
  return this.OR<JoinRelation['criteria']>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.ON);
        return { kind: 'on', condition: this.SUBRULE(this.expression) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.USING);
        return { kind: 'using', columns: this.SUBRULE(this.nameList) };
      },
    },
  ]);
}

export function applyAll(relation: Relation, modifiers: readonly Modifier[]): Relation {
  return modifiers.reduce((input, modify) => modify(input), relation);
}

/** Unlike the standard, Spark by default reads `a, b JOIN c` as `(a, b) JOIN c`. */
function commaJoin(
  parser: SqlParser,
  left: Relation,
  { right, lateral }: JoinOperand,
  modifiers: readonly Modifier[],
): Relation {
  const join: JoinRelation = {
    kind: 'join',
    type: 'inner',
    left,
    right,
    lateral,
    span: right.span,
  };
  return ansiOption(parser.settings, 'relationPrecedence')
    ? { ...join, right: applyAll(right, modifiers) }
    : applyAll(join, modifiers);
}

function checked(join: JoinRelation): JoinRelation {
  const { type, lateral, criteria, span } = join;
  const reject = (condition: Condition, first: string, second: string): never => {
    const message = `A join cannot be both ${first} and ${second.toUpperCase()}.`;
    throw new SparkError(condition, message, { span });
  };
  if (criteria?.kind === 'natural' && (lateral || type === 'cross')) {
    reject('INCOMPATIBLE_JOIN_TYPES', 'NATURAL', lateral ? 'LATERAL' : type);
  }
  if (criteria?.kind === 'natural' && (type === 'semi' || type === 'anti')) {
    reject('INCOMPATIBLE_JOIN_TYPES', 'NATURAL', type);
  }
  if (lateral && criteria?.kind === 'using') {
    reject('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'LATERAL', 'USING');
  }
  if (lateral && type !== 'inner' && type !== 'cross' && type !== 'left') {
    reject('INVALID_LATERAL_JOIN_TYPE', 'LATERAL', type);
  }
  return join;
}
