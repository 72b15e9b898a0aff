import { SparkError } from '../../errors/spark-error.js';
import type { NamedArgument, Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import { atSubquery } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { invalidQuery, operator } from '../terms.js';
import { callOf } from './calls.js';

/** The function is called for each row of its table, and gets that row as a struct. */
const WHOLE_ROW = operator('struct', [{ kind: 'star', qualifier: [] }]);

interface Argument {
  readonly written: Term | NamedArgument;
  readonly table?: Relation;
}

export const tableFunctionRules = {
  tableFunction($) {
    const name = $.rule('qualifiedName');
    const list = $.parenthesized(() => $.optional(() => $.list(() => argument($)))) ?? [];
    return $.build((span): Relation => {
      if (name.length > 1) {
        const message = 'A table-valued function takes a plain name, with no database.';
        throw new SparkError('INVALID_SQL_SYNTAX.INVALID_TABLE_VALUED_FUNC_NAME', message, {
          span,
        });
      }
      const tables = list.flatMap(({ table }) => table ?? []);
      if (tables.length > 1) {
        const message = 'A table-valued function takes one TABLE at most.';
        throw new SparkError('TABLE_VALUED_FUNCTION_TOO_MANY_TABLE_ARGUMENTS', message, { span });
      }
      const written = list.map((each) => each.written);
      return { kind: 'function', call: callOf(name, written, span), table: tables.at(0), span };
    });
  },

  tableArgument($) {
    $.expect('TABLE');
    $.build(() => {
      if ($.at('(')) return;
      const condition =
        'INVALID_SQL_SYNTAX.INVALID_TABLE_FUNCTION_IDENTIFIER_ARGUMENT_MISSING_PARENTHESES';
      throw new SparkError(condition, 'Write TABLE(name).', { span: $.spanOf($.peek()) });
    });
    const table = $.oneOf<Relation>(
      { when: () => atSubquery($), parse: () => $.rule('subquery') },
      () => {
        const name = $.parenthesized(() => $.rule('objectName'));
        return $.build((span) => ({ kind: 'named', name, span }));
      },
    );
    return $.build((span) => {
      if (!$.sees(0, 'PARTITION', 'DISTRIBUTE') && !$.at('WITH', 'SINGLE')) return table;
      throw invalidQuery('Only a Python function can take a partitioned TABLE.', span);
    });
  },
} satisfies Partial<RuleDefinitions>;

function argument($: Grammar): Argument {
  return $.oneOf<Argument>(
    {
      when: () => atTable($, 0),
      parse: () => ({ written: WHOLE_ROW, table: $.rule('tableArgument') }),
    },
    {
      when: () => $.sees(1, '=>') && atTable($, 2),
      parse() {
        const name = $.rule('identifier');
        $.expect('=>');
        return { written: { name, value: WHOLE_ROW }, table: $.rule('tableArgument') };
      },
    },
    () => ({ written: $.rule('argument') }),
  );
}

function atTable($: Grammar, ahead: number): boolean {
  if (!$.sees(ahead, 'TABLE')) return false;
  return $.sees(ahead + 1, '(') || ($.sees(ahead + 1, 'name') && $.sees(ahead + 2, ')', ',', '.'));
}
