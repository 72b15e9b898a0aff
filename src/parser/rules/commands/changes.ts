/** The statements that change a table's rows. */
import { SparkError } from '../../../errors/spark-error.js';
import type { Term } from '../../../syntax/expression.js';
import type { Statement } from '../../../syntax/statement.js';
import { foldName } from '../../../settings/settings.js';
import { atSubquery, atWords } from '../../gates.js';
import type { Grammar, RuleDefinitions } from '../../grammar.js';
import { invalidQuery, repeatedIn } from '../../terms.js';
import { atLiteral, startsQuantity } from '../literals.js';
import { optionsOf } from '../properties.js';
import { selectTail } from '../select.js';
import { formatName, optionalPartition, rejectHiveFormat, remainingText } from './clauses.js';
import type { InsertTarget } from './results.js';

export const changeRules = {
  insertTarget($) {
    $.expect('INSERT');
    const overwrite = $.either('INTO', 'OVERWRITE') === 'OVERWRITE';
    return $.oneOf({ when: () => overwrite && atDirectory($), parse: () => directory($) }, () =>
      table($, overwrite),
    );
  },

  multiInsert($) {
    const from = $.rule('fromClause');
    const insert = () => {
      const target = $.rule('insertTarget');
      const select = selectTail($, $.rule('selectList'), from);
      const finish = $.rule('resultClauses');
      return $.build(() => ({ ...target, query: finish(select) }));
    };
    const inserts = [insert(), ...$.repeated(insert)];
    return { kind: 'multiInsert', inserts };
  },

  /** Spark refuses these for any table of files, so all but the table's name is left unread. */
  rowChange($) {
    const operation = $.oneOf(
      () => ($.expect('DELETE', 'FROM'), 'DELETE'),
      () => ($.expect('UPDATE'), 'UPDATE'),
      () => {
        $.expect('MERGE');
        $.accept('WITH', 'SCHEMA', 'EVOLUTION');
        $.expect('INTO');
        return 'MERGE';
      },
    );
    const name = $.rule('objectName');
    remainingText($);
    return $.build((span): Statement => ({
      kind: 'alterTable',
      name,
      change: { kind: 'refused', operation },
      span,
    }));
  },

  truncate($) {
    $.expect('TRUNCATE', 'TABLE');
    const name = $.rule('objectName');
    const partition = optionalPartition($);
    return $.build((span): Statement => ({ kind: 'truncate', name, partition, span }));
  },

  partitionValues($) {
    $.expect('PARTITION');
    const values = $.parenthesized(() =>
      $.list(() => ({
        column: $.rule('identifier'),
        value: $.clause(['='], () => partitionValue($)),
      })),
    );
    return $.build((span) => {
      const repeated = repeatedIn(values, ({ column }) => foldName(column, $.settings));
      if (!repeated) return values;
      const message = `PARTITION names \`${repeated.column}\` twice.`;
      throw new SparkError('DUPLICATE_KEY', message, { span });
    });
  },
} satisfies Partial<RuleDefinitions>;

/** Whether a FROM clause comes next, and then INSERT. */
export function atMultiInsert($: Grammar): boolean {
  let ahead = 1;
  while (!$.sees(ahead, 'end', 'SELECT')) {
    if ($.sees(ahead, 'INSERT') && $.sees(ahead + 1, 'INTO', 'OVERWRITE')) return true;
    ahead = $.sees(ahead, '(') ? $.beyondParentheses(ahead) : ahead + 1;
  }
  return false;
}

function atDirectory($: Grammar): boolean {
  return (
    $.at('LOCAL', 'DIRECTORY') || ($.at('DIRECTORY') && $.sees(1, 'string', 'USING', ':', '?'))
  );
}

function directory($: Grammar): InsertTarget {
  $.accept('LOCAL');
  $.expect('DIRECTORY');
  const given = $.optional(() => $.rule('text'));
  rejectHiveFormat($);
  const format = formatName($);
  const written = $.clause(['OPTIONS'], () => $.rule('properties'));
  return $.build((span) => {
    const { path = given, ...options } = optionsOf(Object.entries(written ?? {}));
    if (!path || (given !== undefined && path !== given)) {
      throw invalidQuery(
        "Name the directory once: after DIRECTORY, or as the option 'path'.",
        span,
      );
    }
    return { kind: 'insertDirectory', path, format, options, span };
  });
}

function table($: Grammar, overwrite: boolean): InsertTarget {
  $.accept('TABLE');
  const name = $.rule('objectName');
  $.unsupported('options in INSERT', () => $.at('WITH', '('));
  const partition = optionalPartition($);
  const ifNotExists = $.accept('IF', 'NOT', 'EXISTS');
  const byName = $.accept('BY', 'NAME');
  const columnNames = $.optional(
    () => $.rule('nameList'),
    () => !byName && !atSubquery($),
  );
  return $.build((span) => {
    if (ifNotExists && !overwrite) {
      const message = 'IF NOT EXISTS goes only with INSERT OVERWRITE.';
      throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', message, { span });
    }
    if (ifNotExists && (partition.length === 0 || partition.some(({ value }) => !value))) {
      throw invalidQuery('IF NOT EXISTS needs a value for each partition column.', span);
    }
    if (atWords($, /^replace where /i)) {
      throw invalidQuery('A table of files has no REPLACE WHERE. Use INSERT OVERWRITE.', span);
    }
    const placement = { partition, ifNotExists, columnNames, byName };
    return { kind: 'insert', table: name, overwrite, ...placement, span };
  });
}

function partitionValue($: Grammar): Term {
  $.build(() => {
    if (!$.at('DEFAULT')) return;
    const condition = 'REF_DEFAULT_VALUE_IS_NOT_ALLOWED_IN_PARTITION';
    throw new SparkError(condition, 'A partition has no default value.', {
      span: $.spanOf($.peek()),
    });
  });
  return $.oneOf(
    { when: () => startsQuantity($, 1), parse: () => $.rule('interval') },
    { when: () => atLiteral($), parse: () => $.rule('literal') },
    () => $.rule('parameter'),
  );
}
