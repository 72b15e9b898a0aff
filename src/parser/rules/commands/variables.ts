import { SparkError } from '../../../errors/spark-error.js';
import type { QualifiedName, Term } from '../../../syntax/expression.js';
import type { SetVariables, Statement } from '../../../syntax/statement.js';
import { VOID } from '../../../types/data-type.js';
import { atSubquery } from '../../gates.js';
import type { Grammar, RuleDefinitions } from '../../grammar.js';
import { literal } from '../../terms.js';

export const variableRules = {
  declare($) {
    $.expect('DECLARE');
    const replace = $.accept('OR', 'REPLACE');
    $.optional(
      () => $.either('VARIABLE', 'VAR'),
      () => $.sees(1, 'name') && !$.sees(1, 'DEFAULT'),
    );
    const names = variableNames($);
    const type = $.optional(
      () => $.rule('dataType'),
      () => !$.at('DEFAULT'),
    );
    const given = $.optional(() => {
      $.either('DEFAULT', '=');
      return $.rule('expression');
    });
    return $.buildOr<Statement>({ kind: 'set' }, (span) => {
      const operand = given ?? literal(null, VOID);
      const initial: Term = type ? { kind: 'cast', operand, type, isTry: false } : operand;
      if (type ?? given) return { kind: 'declare', names, replace, default: initial, span };
      const condition = 'INVALID_SQL_SYNTAX.VARIABLE_TYPE_OR_DEFAULT_REQUIRED';
      throw new SparkError(condition, 'A variable needs a type or a default.', { span });
    });
  },

  setVariables($) {
    $.expect('SET');
    $.either('VARIABLE', 'VAR');
    const assignment = $.oneOf<Pick<SetVariables, 'names' | 'query'>>(
      () => {
        const names = $.parenthesized(() => variableNames($));
        $.expect('=');
        return { names, query: $.rule('subquery') };
      },
      () => {
        const pairs = $.list(() => {
          const name = $.rule('objectName');
          $.expect('=');
          return { name, value: $.rule('expression') };
        });
        const items = $.build(() => pairs.map(({ name, value }) => selectItem(value, name)));
        const names = pairs.map(({ name }) => name);
        return { names, query: { kind: 'select', input: { kind: 'oneRow' }, items } };
      },
    );
    return $.build((span): Statement => ({ kind: 'setVariables', ...assignment, span }));
  },

  executeImmediate($) {
    $.expect('EXECUTE', 'IMMEDIATE');
    const text = $.rule('expression');
    const into = $.clause(['INTO'], () => variableNames($));
    const values = () => $.list(() => $.rule('namedExpression'));
    const isEnclosed = () => !atSubquery($) && $.sees($.beyondParentheses(0), 'end', ';');
    const using = $.clause(['USING'], () =>
      $.oneOf({ when: isEnclosed, parse: () => $.parenthesized(values) }, values),
    );
    return $.build((span): Statement => ({
      kind: 'executeImmediate',
      text,
      into,
      using: using ?? [],
      span,
    }));
  },
} satisfies Partial<RuleDefinitions>;

/** `SET var = 1` sets the setting `var`. */
export function atSetVariables($: Grammar): boolean {
  return $.sees(1, 'VARIABLE', 'VAR') && $.sees($.sees(2, '(') ? 3 : 2, 'name');
}

function variableNames($: Grammar): QualifiedName[] {
  return $.list(() => $.rule('objectName'));
}

/** As in Spark, a computed value takes its variable's name, and so the values after it read it. */
function selectItem(value: Term, name: QualifiedName): Term {
  return value.kind === 'name' ? value : { kind: 'alias', operand: value, names: name.slice(-1) };
}
