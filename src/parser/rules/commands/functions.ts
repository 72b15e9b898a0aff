/** CREATE FUNCTION. */
import type { Span } from '../../../errors/span.js';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Term } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import type { ColumnDefinition, CreateFunction } from '../../../syntax/statement.js';
import type { DataType, Field } from '../../../types/data-type.js';
import { atWords, startsQuery } from '../../gates.js';
import type { Grammar, RuleDefinitions } from '../../grammar.js';
import { invalidQuery } from '../../terms.js';
import { merged } from '../properties.js';
import { commentClause, written } from './clauses.js';
import type { Characteristics, Definition } from './results.js';
import { COLUMN_CONSTRAINT, GENERATED } from './tables.js';

interface Returns {
  readonly isTable?: boolean;
  readonly columns?: readonly Field[];
  readonly type?: DataType;
}

type Returned = { readonly query: Relation } | { readonly term: Term };

export const functionRules = {
  functionDefinition($): Definition {
    $.unsupported('functions that are Java classes', () => $.at('AS', 'string'));
    const parameters = $.parenthesized(() => $.optional(() => $.list(() => parameter($)))) ?? [];
    const returns = $.optional(
      () => returnsClause($),
      () => !$.sees(1, 'NULL'),
    );
    const clauses = $.repeated(() => $.rule('functionCharacteristic'));
    $.expect('RETURN');
    const { value, text: bodyText } = written($, () =>
      $.oneOf<Returned>(
        { when: () => startsQuery($, 0), parse: () => ({ query: $.rule('query') }) },
        () => ({ term: $.rule('expression') }),
      ),
    );
    return ({ name, lifetime, onConflict }, span) => {
      const { comment, dataAccess } = merged(clauses, 'DUPLICATE_CLAUSES', span);
      const body = bodyOf(returns ?? {}, value, span);
      const header = { name, isTemporary: lifetime !== 'permanent', onConflict, parameters };
      return { kind: 'createFunction', ...header, body, bodyText, comment, dataAccess, span };
    };
  },

  functionCharacteristic($) {
    $.build((span) => {
      if (!atWords($, /^(specific|no sql|modifies sql|called on|returns null|sql security) /i))
        return;
      throw invalidQuery('A SQL function cannot have this clause.', span);
    });
    return $.oneOf<Characteristics>(
      () => ({ comment: commentClause($) }),
      () => ($.expect('CONTAINS', 'SQL'), { dataAccess: 'CONTAINS SQL' }),
      () => ($.expect('READS', 'SQL', 'DATA'), { dataAccess: 'READS SQL DATA' }),
      () => {
        const deterministic = !$.accept('NOT');
        $.expect('DETERMINISTIC');
        return { deterministic };
      },
      () => {
        $.expect('LANGUAGE');
        const language = $.rule('identifier');
        return $.build((span) => {
          if (language.toUpperCase() === 'SQL') return { language };
          throw notImplemented(`functions in ${language}`, span);
        });
      },
    );
  },
} satisfies Partial<RuleDefinitions>;

function parameter($: Grammar): ColumnDefinition {
  const definition = $.rule('columnDefinition');
  return $.build(() => {
    const isGenerated = atWords($, GENERATED);
    if (!isGenerated && !atWords($, COLUMN_CONSTRAINT)) return definition;
    const fault = isGenerated ? 'GENERATED_COLUMNS_AS_PARAMETERS' : 'COLUMN_CONSTRAINTS';
    throw new SparkError(
      `INVALID_SQL_SYNTAX.CREATE_FUNC_WITH_${fault}`,
      'A parameter has a name and a type, and at most a DEFAULT and a COMMENT.',
      { span: $.spanOf($.peek()) },
    );
  });
}

function returnsClause($: Grammar): Returns {
  $.expect('RETURNS');
  return $.oneOf<Returns>(
    {
      when: () => $.at('TABLE'),
      parse: () => {
        $.expect('TABLE');
        const columns = $.optional(() => $.parenthesized(() => $.list(() => $.rule('field'))));
        return { isTable: true, columns };
      },
    },
    () => ({ type: $.rule('dataType') }),
  );
}

function bodyOf(returns: Returns, returned: Returned, span: Span): CreateFunction['body'] {
  const { isTable, columns, type } = returns;
  if (!isTable) {
    const term = 'term' in returned ? returned.term : scalarOf(returned.query);
    return { kind: 'scalar', term, type };
  }
  if ('query' in returned) return { kind: 'table', query: returned.query, columns };
  const condition = 'USER_DEFINED_FUNCTIONS.SQL_TABLE_UDF_BODY_MUST_BE_A_QUERY';
  throw new SparkError(condition, 'A function that RETURNS TABLE must RETURN a query.', { span });
}

function scalarOf(query: Relation): Term {
  return { kind: 'subquery', mode: 'scalar', query, operands: [], span: query.span };
}
