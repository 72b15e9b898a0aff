import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { CallTerm, NamedArgument, SortTerm, Term } from '../../syntax/expression.js';
import { withFields } from '../../syntax/with-fields.js';
import { INT } from '../../types/data-type.js';
import { atKeyword, atWords, countInside, followsName } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { literal, operator, stringLiteral } from '../terms.js';

const TIMESTAMP_FUNCTION = /^(timestampadd|date_?add|timestampdiff|date_?diff|timediff) \( /i;
const TIMESTAMP_UNIT =
  /^(year|quarter|month|week|day|dayofyear|hour|minute|(milli|micro)?second)$/i;

const TRIM_FUNCTIONS = { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' };

export const callRules = {
  functionCall($) {
    const name = $.rule('qualifiedName');
    $.expect('(');
    const quantifier = $.optional(
      () => $.either('DISTINCT', 'ALL'),
      () => atKeyword($, 'DISTINCT', 'ALL'),
    );
    const written = $.optional(() => $.list(() => $.rule('argument')));
    const ignoresInside = $.accept('IGNORE', 'NULLS');
    $.expect(')');
    const withinGroup = $.clause(['WITHIN', 'GROUP'], () => $.parenthesized(() => orderBy($)));
    const filter = $.clause(['FILTER', '(', 'WHERE'], () => filterCondition($));
    const ignoreNulls = nullTreatment($) ?? (ignoresInside || undefined);
    const over = $.optional(
      () => {
        $.expect('OVER');
        return $.rule('window');
      },
      () => atKeyword($, 'OVER'),
    );
    return $.build((span) => {
      const call = withFields(callOf(name, written ?? [], span), {
        withinGroup,
        filter,
        ignoreNulls,
        over,
      });
      if (ignoresInside) checkInnerNullTreatment(call);
      return quantifier === 'DISTINCT' ? { ...call, distinct: true } : countingRows(call);
    });
  },

  argument($) {
    return $.oneOf<Term | NamedArgument>(
      {
        when: () => $.sees(1, '=>'),
        parse() {
          const name = $.rule('identifier');
          $.expect('=>');
          return { name, value: $.rule('expression') };
        },
      },
      () => {
        const operand = $.rule('expression');
        const alias = $.optional(
          () => {
            $.accept('AS');
            return $.rule('declaredName');
          },
          () => $.at('AS') || $.sees(1, ',', ')'),
        );
        return $.build((span): Term =>
          alias === undefined ? operand : { kind: 'alias', operand, names: [alias], span },
        );
      },
    );
  },

  cast($) {
    const isTry = $.either('CAST', 'TRY_CAST') === 'TRY_CAST';
    $.expect('(');
    const operand = $.rule('expression');
    $.expect('AS');
    const type = $.rule('dataType');
    $.expect(')');
    return $.build((span): Term => ({ kind: 'cast', operand, type, isTry, span }));
  },

  extract($) {
    $.expect('EXTRACT', '(');
    const field = $.rule('identifier');
    $.expect('FROM');
    return closeCall($, 'extract', [stringLiteral(field), $.rule('valueExpression')]);
  },

  substring($) {
    $.either('SUBSTRING', 'SUBSTR');
    $.expect('(');
    const text = $.rule('valueExpression');
    $.either('FROM', ',');
    const start = $.rule('valueExpression');
    const length = $.optional(() => {
      $.either('FOR', ',');
      return $.rule('valueExpression');
    });
    return closeCall($, 'substring', [text, start, length]);
  },

  trim($) {
    $.expect('TRIM', '(');
    const side = $.optional(() => $.either('BOTH', 'LEADING', 'TRAILING'));
    const characters = $.optional(
      () => $.rule('valueExpression'),
      () => !$.at('FROM'),
    );
    $.expect('FROM');
    const name = $.build(() => TRIM_FUNCTIONS[side ?? 'BOTH']);
    return closeCall($, name, [characters, $.rule('valueExpression')]);
  },

  position($) {
    $.expect('POSITION', '(');
    const wanted = $.rule('valueExpression');
    $.expect('IN');
    return closeCall($, 'locate', [wanted, $.rule('valueExpression')]);
  },

  overlay($) {
    $.expect('OVERLAY', '(');
    const text = $.rule('valueExpression');
    $.expect('PLACING');
    const replacement = $.rule('valueExpression');
    $.expect('FROM');
    const start = $.rule('valueExpression');
    const length = $.clause(['FOR'], () => $.rule('valueExpression'));
    return closeCall($, 'overlay', [text, replacement, start, length]);
  },

  /** `timestampadd(DAY, 1, t)` and `timestampdiff(DAY, a, b)`, under any of their names. */
  timestampArithmetic($) {
    const name = /add$/i.test($.token('name').image) ? 'timestampadd' : 'timestampdiff';
    $.expect('(');
    $.build(() => checkUnitUnquoted($));
    const unit = stringLiteral($.token('name').image);
    $.expect(',');
    const first = $.rule('valueExpression');
    $.expect(',');
    return closeCall($, name, [unit, first, $.rule('valueExpression')]);
  },
} satisfies Partial<RuleDefinitions>;

/** The calls with a syntax of their own. Written with commas, most of them are ordinary calls. */
export function specialCalls($: Grammar): { when: () => boolean; parse: () => Term }[] {
  const holds = (word: 'FROM' | 'IN' | 'PLACING') => () =>
    $.sees(1, '(') && countInside($, 1, word) > 0 && countInside($, 1, ',') === 0;
  return [
    { when: () => $.sees(1, '('), parse: () => $.rule('cast') },
    { when: holds('FROM'), parse: () => $.rule('extract') },
    { when: () => atSubstring($), parse: () => $.rule('substring') },
    { when: holds('FROM'), parse: () => $.rule('trim') },
    { when: holds('IN'), parse: () => $.rule('position') },
    { when: holds('PLACING'), parse: () => $.rule('overlay') },
    { when: () => atTimestampArithmetic($), parse: () => $.rule('timestampArithmetic') },
  ];
}

/** Whether a dotted name and a parenthesis come next. */
export function atCall($: Grammar): boolean {
  let ahead = 1;
  while ($.sees(ahead, '.') && $.sees(ahead + 1, 'name')) ahead += 2;
  return $.sees(ahead, '(');
}

/** `name(arguments)`, with none of the clauses that an aggregate can have. */
export function plainCall($: Grammar): CallTerm {
  const name = $.rule('qualifiedName');
  const written = $.parenthesized(() => $.optional(() => $.list(() => $.rule('argument'))));
  return $.build((span) => callOf(name, written ?? [], span));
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
  return { ...call, arguments: [literal(1, INT, only.span)] };
}

function checkInnerNullTreatment(call: CallTerm): void {
  const isBare = call.arguments.length === 1 && !call.over && !call.filter && !call.withinGroup;
  if (isBare && isNamed(call.name, /^(first|last|any_value)$/i)) return;
  const message = 'Syntax error: IGNORE NULLS goes after the closing parenthesis.';
  throw new SparkError('PARSE_SYNTAX_ERROR', message, { span: call.span });
}

function orderBy($: Grammar): SortTerm[] {
  $.expect('ORDER', 'BY');
  return $.list(() => $.rule('sortItem'));
}

function filterCondition($: Grammar): Term {
  const condition = $.rule('expression');
  $.expect(')');
  return condition;
}

function nullTreatment($: Grammar): boolean | undefined {
  return $.optional(
    () => {
      const ignores = $.either('IGNORE', 'RESPECT') === 'IGNORE';
      $.expect('NULLS');
      return ignores;
    },
    () => $.sees(1, 'NULLS'),
  );
}

/** Whether FROM or FOR stands in place of a comma. Either can be the name of a column too. */
function atSubstring($: Grammar): boolean {
  if (!$.sees(1, '(')) return false;
  let ahead = $.sees(2, '(') ? $.beyondParentheses(2) : 3;
  while (!$.sees(ahead, ')', 'end')) {
    const followsValue = !$.sees(ahead - 1, ',', '.', 'DISTINCT') && !followsName($, ahead + 1);
    if ($.sees(ahead, 'FROM', 'FOR') && followsValue) return true;
    ahead = $.sees(ahead, '(') ? $.beyondParentheses(ahead) : ahead + 1;
  }
  return false;
}

function closeCall($: Grammar, name: string, operands: readonly (Term | undefined)[]): Term {
  $.expect(')');
  const present = operands.filter((operand) => operand !== undefined);
  return $.build((span) => operator(name, present, span));
}

function atTimestampArithmetic($: Grammar): boolean {
  return (
    $.sees(3, ',') &&
    atWords($, TIMESTAMP_FUNCTION) &&
    ($.sees(2, 'string') || TIMESTAMP_UNIT.test($.peek(2).image)) &&
    countInside($, 1, ',') === 2
  );
}

function checkUnitUnquoted($: Grammar): void {
  if (!$.at('string')) return;
  const message = 'Write the unit with no quotes, as in timestampadd(DAY, 1, t).';
  const span = $.spanOf($.peek());
  throw new SparkError('INVALID_PARAMETER_VALUE.DATETIME_UNIT', message, { span });
}
