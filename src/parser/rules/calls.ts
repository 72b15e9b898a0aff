import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { CallTerm, NamedArgument, SortTerm, Term } from '../../syntax/expression.js';
import { INT } from '../../types/data-type.js';
import { atKeyword, atWords, countInside, followsName } from '../gates.js';
import type { SqlParser } from '../parser.js';
import { literalTerm, operator, stringLiteral } from '../terms.js';
import { TOKENS } from '../tokens.js';

const TIMESTAMP_FUNCTION = /^(timestampadd|date_?add|timestampdiff|date_?diff|timediff) \( /i;
const TIMESTAMP_UNIT =
  /^(year|quarter|month|week|day|dayofyear|hour|minute|(milli|micro)?second)$/i;

const TRIM_FUNCTIONS = { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' };

export function functionCallRule(this: SqlParser): CallTerm {
  const start = this.LA(1);
  const name = this.SUBRULE(this.qualifiedName);
  this.CONSUME(TOKENS['(']);
  const quantifier = this.OPTION({
    GATE: () => atKeyword(this, 'DISTINCT', 'ALL'),
    DEF: () => this.OR(this.anyOf('DISTINCT', 'ALL')),
  });
  const written = this.SUBRULE(this.argumentList);
  const ignoresInside = this.OPTION2({
    GATE: () => this.at('IGNORE', 'NULLS'),
    DEF: () => {
      this.CONSUME(TOKENS.IGNORE);
      this.CONSUME(TOKENS.NULLS);
      return true;
    },
  });
  this.CONSUME(TOKENS[')']);
  const withinGroup = this.OPTION3({
    GATE: () => this.at('WITHIN', 'GROUP'),
    DEF: () => this.SUBRULE(this.withinGroup),
  });
  const filter = this.OPTION4({
    GATE: () => this.at('FILTER', '(', 'WHERE'),
    DEF: () => this.SUBRULE(this.filterClause),
  });
  const ignoreNulls =
    this.OPTION5({
      GATE: () => this.sees(1, 'NULLS'),
      DEF: () => this.SUBRULE(this.nullTreatment),
    }) ?? ignoresInside;
  const over = this.OPTION6({
    GATE: () => atKeyword(this, 'OVER'),
    DEF: () => {
      this.CONSUME(TOKENS.OVER);
      return this.SUBRULE(this.window);
    },
  });
  return this.ACTION(() => {
    const call = {
      withinGroup,
      filter,
      ignoreNulls,
      over,
      ...callOf(name, written, this.spanFrom(start)),
    };
    if (ignoresInside) checkInnerNullTreatment(call);
    return quantifier === 'DISTINCT' ? { ...call, distinct: true } : countingRows(call);
  });
}

export function argumentListRule(this: SqlParser): (Term | NamedArgument)[] {
  const written: (Term | NamedArgument)[] = [];
  this.MANY_SEP({ SEP: TOKENS[','], DEF: () => written.push(this.SUBRULE(this.argument)) });
  return written;
}

export function argumentRule(this: SqlParser): Term | NamedArgument {
  const start = this.LA(1);
  return this.OR<Term | NamedArgument>([
    {
      GATE: () => this.sees(1, '=>'),
      ALT: () => {
        const name = this.SUBRULE(this.identifier);
        this.CONSUME(TOKENS['=>']);
        return { name, value: this.SUBRULE(this.expression) };
      },
    },
    {
      ALT: () => {
        const operand = this.SUBRULE2(this.expression);
        const alias = this.OPTION({
          GATE: () => this.at('AS') || this.sees(1, ',', ')'),
          DEF: () => this.SUBRULE(this.alias),
        });
        if (alias === undefined) return operand;
        return { kind: 'alias', operand, names: [alias], span: this.spanFrom(start) };
      },
    },
  ]);
}

export function withinGroupRule(this: SqlParser): SortTerm[] {
  this.CONSUME(TOKENS.WITHIN);
  this.CONSUME(TOKENS.GROUP);
  this.CONSUME(TOKENS['(']);
  this.CONSUME(TOKENS.ORDER);
  this.CONSUME(TOKENS.BY);
  const keys = this.SUBRULE(this.sortItems);
  this.CONSUME(TOKENS[')']);
  return keys;
}

export function filterClauseRule(this: SqlParser): Term {
  this.CONSUME(TOKENS.FILTER);
  this.CONSUME(TOKENS['(']);
  this.CONSUME(TOKENS.WHERE);
  const condition = this.SUBRULE(this.expression);
  this.CONSUME(TOKENS[')']);
  return condition;
}

/** Whether nulls are ignored. */
export function nullTreatmentRule(this: SqlParser): boolean {
  const word = this.OR(this.anyOf('IGNORE', 'RESPECT'));
  this.CONSUME(TOKENS.NULLS);
  return word === 'IGNORE';
}

export function castRule(this: SqlParser): Term {
  const start = this.LA(1);
  const isTry = this.OR(this.anyOf('CAST', 'TRY_CAST')) === 'TRY_CAST';
  this.CONSUME(TOKENS['(']);
  const operand = this.SUBRULE(this.expression);
  this.CONSUME(TOKENS.AS);
  const type = this.SUBRULE(this.dataType);
  this.CONSUME(TOKENS[')']);
  return { kind: 'cast', operand, type, isTry, span: this.spanFrom(start) };
}

export function extractRule(this: SqlParser): Term {
  const start = this.LA(1);
  this.CONSUME(TOKENS.EXTRACT);
  this.CONSUME(TOKENS['(']);
  const field = this.SUBRULE(this.identifier);
  this.CONSUME(TOKENS.FROM);
  const source = this.SUBRULE(this.valueExpression);
  this.CONSUME(TOKENS[')']);
  return operator('extract', [stringLiteral(field), source], this.spanFrom(start));
}

export function substringRule(this: SqlParser): Term {
  const start = this.LA(1);
  this.OR(this.anyOf('SUBSTRING', 'SUBSTR'));
  this.CONSUME(TOKENS['(']);
  const operands = [this.SUBRULE(this.valueExpression)];
  this.OR2(this.anyOf('FROM', ','));
  operands.push(this.SUBRULE2(this.valueExpression));
  this.OPTION(() => {
    this.OR3([{ ALT: () => this.CONSUME(TOKENS.FOR) }, { ALT: () => this.CONSUME2(TOKENS[',']) }]);
    operands.push(this.SUBRULE3(this.valueExpression));
  });
  this.CONSUME(TOKENS[')']);
  return operator('substring', operands, this.spanFrom(start));
}

export function trimRule(this: SqlParser): Term {
  const start = this.LA(1);
  this.CONSUME(TOKENS.TRIM);
  this.CONSUME(TOKENS['(']);
  const side = this.OPTION(() => this.OR(this.anyOf('BOTH', 'LEADING', 'TRAILING'))) ?? 'BOTH';
  const operands: Term[] = [];
  this.OPTION2({
    GATE: () => !this.at('FROM'),
    DEF: () => operands.push(this.SUBRULE(this.valueExpression)),
  });
  this.CONSUME(TOKENS.FROM);
  operands.push(this.SUBRULE2(this.valueExpression));
  this.CONSUME(TOKENS[')']);
  return this.ACTION(() => operator(TRIM_FUNCTIONS[side], operands, this.spanFrom(start)));
}

export function positionRule(this: SqlParser): Term {
  const start = this.LA(1);
  this.CONSUME(TOKENS.POSITION);
  this.CONSUME(TOKENS['(']);
  const wanted = this.SUBRULE(this.valueExpression);
  this.CONSUME(TOKENS.IN);
  const text = this.SUBRULE2(this.valueExpression);
  this.CONSUME(TOKENS[')']);
  return operator('locate', [wanted, text], this.spanFrom(start));
}

export function overlayRule(this: SqlParser): Term {
  const start = this.LA(1);
  this.CONSUME(TOKENS.OVERLAY);
  this.CONSUME(TOKENS['(']);
  const operands = [this.SUBRULE(this.valueExpression)];
  this.CONSUME(TOKENS.PLACING);
  operands.push(this.SUBRULE2(this.valueExpression));
  this.CONSUME(TOKENS.FROM);
  operands.push(this.SUBRULE3(this.valueExpression));
  this.OPTION(() => {
    this.CONSUME(TOKENS.FOR);
    operands.push(this.SUBRULE4(this.valueExpression));
  });
  this.CONSUME(TOKENS[')']);
  return operator('overlay', operands, this.spanFrom(start));
}

/** `timestampadd(DAY, 1, t)` and `timestampdiff(DAY, a, b)`, under any of their names. */
export function timestampArithmeticRule(this: SqlParser): Term {
  const start = this.CONSUME(TOKENS.name);
  this.CONSUME(TOKENS['(']);
  checkUnitUnquoted(this);
  const unit = stringLiteral(this.CONSUME2(TOKENS.name).image);
  this.CONSUME(TOKENS[',']);
  const first = this.SUBRULE(this.valueExpression);
  this.CONSUME2(TOKENS[',']);
  const second = this.SUBRULE2(this.valueExpression);
  this.CONSUME(TOKENS[')']);
  const name = /add$/i.test(start.image) ? 'timestampadd' : 'timestampdiff';
  return operator(name, [unit, first, second], this.spanFrom(start));
}

/** Whether a call comes next whose arguments `word` separates. With commas it is an ordinary call. */
export function atCallWith(parser: SqlParser, word: 'FROM' | 'IN' | 'PLACING'): boolean {
  return (
    parser.sees(1, '(') && countInside(parser, 1, word) > 0 && countInside(parser, 1, ',') === 0
  );
}

/** Whether a dotted name and a parenthesis come next. */
export function atCall(parser: SqlParser): boolean {
  let ahead = 1;
  while (parser.sees(ahead, '.') && parser.sees(ahead + 1, 'name')) ahead += 2;
  return parser.sees(ahead, '(');
}

/** Whether FROM or FOR stands in place of a comma. Either can be the name of a column too. */
export function atSubstring(parser: SqlParser): boolean {
  if (!parser.sees(1, '(')) return false;
  let ahead = parser.sees(2, '(') ? parser.beyondParentheses(2) : 3;
  while (!parser.sees(ahead, ')', 'end')) {
    const followsValue =
      !parser.sees(ahead - 1, ',', '.', 'DISTINCT') && !followsName(parser, ahead + 1);
    if (parser.sees(ahead, 'FROM', 'FOR') && followsValue) return true;
    ahead = parser.sees(ahead, '(') ? parser.beyondParentheses(ahead) : ahead + 1;
  }
  return false;
}

export function atTimestampArithmetic(parser: SqlParser): boolean {
  return (
    parser.sees(3, ',') &&
    atWords(parser, TIMESTAMP_FUNCTION) &&
    (parser.sees(2, 'string') || TIMESTAMP_UNIT.test(parser.peek(2).image)) &&
    countInside(parser, 1, ',') === 2
  );
}

export function callOf(
  name: readonly string[],
  written: readonly (Term | NamedArgument)[],
  span: Span,
): CallTerm {
  const positional = written.filter((argument) => 'kind' in argument);
  const named = written.filter((argument): argument is NamedArgument => !('kind' in argument));
  const misplaced = positional.find((argument, position) => argument !== written[position]);
  if (misplaced) {
    const message = 'An argument with no name cannot follow a named one.';
    throw new SparkError('UNEXPECTED_POSITIONAL_ARGUMENT', message, { span: misplaced.span });
  }
  const alias = positional.find(({ kind }) => kind === 'alias');
  if (alias && !isNamed(name, /^struct$/i)) {
    const message =
      'Syntax error: a comma may be missing. Only the arguments of struct take aliases.';
    throw new SparkError('PARSE_SYNTAX_ERROR', message, { span: alias.span });
  }
  const namedArguments = named.length > 0 ? named : undefined;
  return { kind: 'call', name, arguments: positional, namedArguments, span };
}

function isNamed(name: readonly string[], pattern: RegExp): boolean {
  return pattern.test(name.join('.'));
}

/** `count(*)` is `count(1)`. */
function countingRows(call: CallTerm): CallTerm {
  const only = call.arguments.length === 1 ? call.arguments[0] : undefined;
  const isPlainStar =
    only?.kind === 'star' && only.qualifier.length === 0 && !only.except && !only.pattern;
  if (!isPlainStar || !isNamed(call.name, /^count$/i)) return call;
  return { ...call, arguments: [literalTerm(1, INT, only.span)] };
}

function checkInnerNullTreatment(call: CallTerm): void {
  const isBare = call.arguments.length === 1 && !call.over && !call.filter && !call.withinGroup;
  if (isBare && isNamed(call.name, /^(first|last|any_value)$/i)) return;
  const message = 'Syntax error: IGNORE NULLS goes after the closing parenthesis.';
  throw new SparkError('PARSE_SYNTAX_ERROR', message, { span: call.span });
}

function checkUnitUnquoted(parser: SqlParser): void {
  if (!parser.at('string')) return;
  const message = 'Write the unit with no quotes, as in timestampadd(DAY, 1, t).';
  const span = parser.spanOf(parser.peek());
  throw new SparkError('INVALID_PARAMETER_VALUE.DATETIME_UNIT', message, { span });
}
