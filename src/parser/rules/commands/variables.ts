import type { IToken } from 'chevrotain';
import { SparkError } from '../../../errors/spark-error.js';
import type { QualifiedName, Term } from '../../../syntax/expression.js';
import type { SetVariables, Statement } from '../../../syntax/statement.js';
import { VOID } from '../../../types/data-type.js';
import { atSubquery } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { literalTerm } from '../../terms.js';
import { TOKENS } from '../../tokens.js';

export function declareRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.DECLARE);
  const replace =
    this.OPTION({
      GATE: () => this.at('OR', 'REPLACE'),
      DEF: () => {
        this.CONSUME(TOKENS.OR);
        this.CONSUME(TOKENS.REPLACE);
        return true;
      },
    }) ?? false;
  this.OPTION2({
    GATE: () => this.sees(1, 'name') && !this.sees(1, 'DEFAULT'),
    DEF: () => this.OR(this.anyOf('VARIABLE', 'VAR')),
  });
  const names = this.SUBRULE(this.variableNames);
  const type = this.OPTION3({
    GATE: () => !this.at('DEFAULT'),
    DEF: () => this.SUBRULE(this.dataType),
  });
  const given = this.OPTION4(() => {
    this.OR2(this.anyOf('DEFAULT', '='));
    return this.SUBRULE(this.expression);
  });
  const span = this.spanFrom(start);
  this.postponingErrors(() => {
    if (type ?? given) return;
    const condition = 'INVALID_SQL_SYNTAX.VARIABLE_TYPE_OR_DEFAULT_REQUIRED';
    throw new SparkError(condition, 'A variable needs a type or a default.', { span });
  });
  const operand = given ?? literalTerm(null, VOID);
  const initial: Term = type ? { kind: 'cast', operand, type, isTry: false } : operand;
  return { kind: 'declare', names, replace, default: initial, span };
}

export function setVariablesRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.SET);
  this.OR(this.anyOf('VARIABLE', 'VAR'));
  return this.SUBRULE(this.variableAssignments, { ARGS: [start] });
}

export function assignmentsRule(this: SqlParser, start: IToken): Statement {
  const assignment = this.OR<Pick<SetVariables, 'names' | 'query'>>([
    {
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        const names = this.SUBRULE(this.variableNames);
        this.CONSUME(TOKENS[')']);
        this.CONSUME(TOKENS['=']);
        return { names, query: this.SUBRULE(this.subquery) };
      },
    },
    {
      ALT: () => {
        const names: QualifiedName[] = [];
        const items: Term[] = [];
        this.AT_LEAST_ONE_SEP({
          SEP: TOKENS[','],
          DEF: () => {
            const name = this.SUBRULE(this.objectName);
            this.CONSUME2(TOKENS['=']);
            const value = this.SUBRULE(this.expression);
            names.push(name);
            this.ACTION(() => items.push(selectItem(value, name)));
          },
        });
        return { names, query: { kind: 'select', input: { kind: 'oneRow' }, items } };
      },
    },
  ]);
  return this.ACTION(() => ({ kind: 'setVariables', ...assignment, span: this.spanFrom(start) }));
}

export function executeImmediateRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.CONSUME(TOKENS.EXECUTE);
  this.CONSUME(TOKENS.IMMEDIATE);
  const text = this.SUBRULE(this.expression);
  const into = this.OPTION(() => {
    this.CONSUME(TOKENS.INTO);
    return this.SUBRULE(this.variableNames);
  });
  const using = this.OPTION2(() => {
    this.CONSUME(TOKENS.USING);
    return this.OR<Term[]>([
      {
        GATE: () => !atSubquery(this) && this.sees(this.beyondParentheses(0), 'end', ';'),
        ALT: () => {
          this.CONSUME(TOKENS['(']);
          const values = this.SUBRULE(this.namedExpressions);
          this.CONSUME(TOKENS[')']);
          return values;
        },
      },
      { ALT: () => this.SUBRULE2(this.namedExpressions) },
    ]);
  });
  return { kind: 'executeImmediate', text, into, using: using ?? [], span: this.spanFrom(start) };
}

export function variableNamesRule(this: SqlParser): QualifiedName[] {
  const names: QualifiedName[] = [];
  this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => names.push(this.SUBRULE(this.objectName)) });
  return names;
}

/** `SET var = 1` sets the setting `var`. */
export function atSetVariables(parser: SqlParser): boolean {
  return parser.sees(1, 'VARIABLE', 'VAR') && parser.sees(parser.sees(2, '(') ? 3 : 2, 'name');
}

/** As in Spark, a computed value takes its variable's name, and so the values after it read it. */
function selectItem(value: Term, name: QualifiedName): Term {
  return value.kind === 'name' ? value : { kind: 'alias', operand: value, names: name.slice(-1) };
}
