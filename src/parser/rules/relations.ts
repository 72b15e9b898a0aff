import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import type { AsOf, JoinRelation, Relation } from '../../syntax/relation.js';
import { ansiOption, atBareAlias, atJoinWord, atKeyword, atSubquery, atWords } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { atMapReduce, rejectWatermark } from '../other-syntax.js';
import { rowValues } from '../terms.js';
import { atCall } from './calls.js';
import type { Modifier, Rules } from './results.js';

interface Operand {
  readonly right: Relation;
  readonly lateral: boolean;
}

const TIME_TRAVEL = /^(for )?(version|timestamp|system_version|system_time) as of /i;

export const relationRules = {
  fromClause($) {
    $.expect('FROM');
    const items = $.list(() => ({ operand: joinOperand($), suffixes: suffixes($) }));
    const views = $.repeated(() => $.rule('lateralView'));
    return $.build((span) => {
      if (views.length > 0 && $.sees(0, 'PIVOT', 'UNPIVOT')) {
        const word = $.peek().tokenType.name;
        const message = `${word} cannot follow LATERAL VIEW. Put the latter in a subquery.`;
        throw new SparkError(`NOT_ALLOWED_IN_FROM.LATERAL_WITH_${word}`, message, { span });
      }
      const [first, ...rest] = items;
      let from = applyAll(first.operand.right, first.suffixes);
      for (const { operand, suffixes } of rest) from = commaJoin($, from, operand, suffixes);
      return applyAll(from, views);
    });
  },

  relationSuffix: ($) =>
    $.oneOf(
      () => $.rule('join'),
      () => $.rule('pivot'),
      () => $.rule('unpivot'),
    ),

  join($) {
    const isNatural = $.accept('NATURAL');
    const type = $.optional(() => $.rule('joinType')) ?? 'inner';
    $.expect('JOIN');
    const operand = joinOperand($);
    const written = $.optional(
      () => joinCriteria($),
      () => !isNatural,
    );
    return $.build((span): Modifier => {
      const criteria = isNatural ? ({ kind: 'natural' } as const) : written;
      return (left) => checked({ kind: 'join', type, left, ...operand, criteria, span });
    });
  },

  joinType: ($) =>
    $.oneOf<JoinRelation['type']>(
      () => lowerCase($.either('INNER', 'CROSS', 'SEMI', 'ANTI')),
      () => {
        $.expect('LEFT');
        const kind = $.optional(() => $.either('OUTER', 'SEMI', 'ANTI'));
        return kind === 'SEMI' || kind === 'ANTI' ? lowerCase(kind) : 'left';
      },
      () => {
        const side = $.either('RIGHT', 'FULL');
        $.accept('OUTER');
        return lowerCase(side);
      },
    ),

  primaryRelation($) {
    $.unsupported('streams', () => atStream($));
    return $.oneOf<Relation>(
      {
        when: () => atKeyword($, 'VALUES') && !atClauseAfterName($),
        parse: () => $.rule('inlineTable'),
      },
      { when: () => atSubquery($), parse: () => aliased($, sampled($, $.rule('subquery')), {}) },
      () =>
        aliased(
          $,
          sampled(
            $,
            $.parenthesized(() => joinedRelation($)),
          ),
        ),
      { when: () => atCall($), parse: () => aliased($, $.rule('tableFunction')) },
      () => aliased($, sampled($, namedTable($))),
    );
  },

  timeTravel($) {
    $.accept('FOR');
    return $.oneOf<AsOf>(
      () => {
        $.either('VERSION', 'SYSTEM_VERSION');
        $.expect('AS', 'OF');
        const version = $.oneOf(
          () => $.token('integer').image,
          () => $.rule('text'),
        );
        return { version };
      },
      () => {
        $.either('TIMESTAMP', 'SYSTEM_TIME');
        $.expect('AS', 'OF');
        return { timestamp: $.rule('valueExpression') };
      },
    );
  },

  inlineTable($) {
    $.expect('VALUES');
    const rows = $.list(() => $.rule('expression'));
    return aliased(
      $,
      $.build((span) => ({ kind: 'values', rows: rows.map(rowValues), span })),
    );
  },

  tableAlias($) {
    // In `VALUES (1) AS (a)`, the alias is the word AS itself.
    $.optional(
      () => $.expect('AS'),
      () => $.sees(1, 'name'),
    );
    $.build(() => {
      if (atJoinWord($)) throw $.syntaxError($.peek(), 'As an alias, this word needs backticks.');
    });
    return { name: $.rule('declaredName'), columnNames: $.optional(() => $.rule('nameList')) };
  },
} satisfies Partial<RuleDefinitions>;

/** `STREAM t` could be a table with an alias, but Spark reads it as a stream. */
function atStream($: Grammar): boolean {
  if (!atWords($, /^stream /i)) return false;
  return $.sees(1, '(') || ($.sees(1, 'name') && $.sees(2, '.', ',', ')', ';', 'end'));
}

function lowerCase<Word extends string>(word: Word): Lowercase<Word> {
  return String(word).toLowerCase() as Lowercase<Word>;
}

/** Tells a table that is called `values` from the keyword. */
function atClauseAfterName($: Grammar): boolean {
  return $.sees(1, 'WHERE', 'GROUP', 'ORDER', 'LIMIT', 'JOIN');
}

function applyAll(relation: Relation, modifiers: readonly Modifier[]): Relation {
  return modifiers.reduce((input, modify) => modify(input), relation);
}

function suffixes($: Grammar): Modifier[] {
  return $.repeated(() => $.rule('relationSuffix'));
}

function joinedRelation($: Grammar): Relation {
  const operand = joinOperand($);
  const modifiers = suffixes($);
  return $.build(() => applyAll(operand.right, modifiers));
}

function joinOperand($: Grammar): Operand {
  const lateral = $.accept('LATERAL');
  const canBeLateral = lateral && $.build(() => atSubquery($) || (atCall($) && !$.at('VALUES')));
  const right = $.rule('primaryRelation');
  return $.buildOr({ right, lateral }, () => {
    if (lateral && !canBeLateral) {
      const message = 'LATERAL needs a subquery or a table-valued function.';
      const condition = 'INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC';
      throw new SparkError(condition, message, { span: right.span });
    }
    return { right, lateral };
  });
}

/** Unlike the standard, Spark by default reads `a, b JOIN c` as `(a, b) JOIN c`. */
function commaJoin(
  $: Grammar,
  left: Relation,
  { right, lateral }: Operand,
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
  return ansiOption($.settings, 'relationPrecedence')
    ? { ...join, right: applyAll(right, modifiers) }
    : applyAll(join, modifiers);
}

function joinCriteria($: Grammar): JoinRelation['criteria'] {
  return $.oneOf<JoinRelation['criteria']>(
    () => {
      $.expect('ON');
      return { kind: 'on', condition: $.rule('expression') };
    },
    () => {
      $.expect('USING');
      return { kind: 'using', columns: $.rule('nameList') };
    },
  );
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

function namedTable($: Grammar): Relation {
  const name = $.rule('objectName');
  const asOf = $.optional(
    () => $.rule('timeTravel'),
    () => atWords($, TIME_TRAVEL),
  );
  $.unsupported('options on a table', () => $.at('WITH', '('));
  return $.build((span) => ({ kind: 'named', name, ...(asOf && { asOf }), span }));
}

function sampled($: Grammar, input: Relation): Relation {
  const sample = $.optional(
    () => $.rule('sample'),
    () => $.sees(1, '('),
  );
  return $.build(() => sample?.(input) ?? input);
}

function aliased($: Grammar, input: Relation, otherwise?: Rules['tableAlias']): Relation {
  rejectWatermark($);
  const written = $.optional(
    () => $.rule('tableAlias'),
    () => $.at('AS') || (atBareAlias($) && !atJoinWord($) && !atMapReduce($)),
  );
  const alias = written ?? otherwise;
  return $.build((span) => (alias ? { kind: 'alias', input, ...alias, span } : input));
}
