import { SparkError } from '../../../errors/spark-error.js';
import type { SchemaMode } from '../../../syntax/statement.js';
import { setting } from '../../../settings/settings.js';
import { atWords } from '../../gates.js';
import type { RuleDefinitions } from '../../grammar.js';
import { invalidQuery } from '../../terms.js';
import { merged, optionsOf } from '../properties.js';
import {
  commentClause,
  formatName,
  propertiesClause,
  rejectCollation,
  written,
} from './clauses.js';
import type { Clauses, Definition } from './results.js';

export const viewRules = {
  fileView($): Definition {
    const columns = $.optional(() => $.parenthesized(() => $.list(() => $.rule('field'))));
    const format = formatName($);
    const given = $.clause(['OPTIONS'], () => $.rule('properties'));
    return (view, span) => {
      const options = optionsOf(Object.entries(given ?? {}));
      return { kind: 'createFileView', ...view, columns, format, options, span };
    };
  },

  queryView($): Definition {
    const columns = $.optional(() =>
      $.parenthesized(() =>
        $.list(() => ({
          name: $.rule('declaredName'),
          comment: $.optional(() => commentClause($)),
        })),
      ),
    );
    const clauses = $.repeated(() =>
      $.oneOf<Clauses>(
        () => ({ comment: commentClause($) }),
        () => propertiesClause($),
        () => ({ schemaMode: $.rule('schemaMode') }),
      ),
    );
    rejectCollation($);
    $.build((span) => {
      if (!atWords($, /^partitioned on /i)) return;
      throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', 'A view has no partitions.', { span });
    });
    $.expect('AS');
    const { value: query, text: queryText } = written($, () => $.rule('query'));
    return (view, span) => {
      const { comment, properties, schemaMode } = merged(clauses, 'DUPLICATE_CLAUSES', span);
      if (view.lifetime !== 'permanent' && properties) {
        throw invalidQuery('A temporary view has no TBLPROPERTIES.', span);
      }
      const described = { columns, comment, properties, schemaMode };
      return { kind: 'createView', ...view, ...described, query, queryText, span };
    };
  },

  schemaMode($) {
    $.expect('WITH', 'SCHEMA');
    const mode = $.oneOf<SchemaMode>(
      () => $.either('BINDING', 'COMPENSATION', 'EVOLUTION'),
      () => ($.expect('TYPE', 'EVOLUTION'), 'TYPE EVOLUTION'),
    );
    return $.build((span) => {
      const key = 'spark.sql.legacy.viewSchemaBindingMode';
      if (setting($.settings, key)) return mode;
      throw new SparkError('FEATURE_NOT_ENABLED', `WITH SCHEMA needs ${key}=true.`, { span });
    });
  },
} satisfies Partial<RuleDefinitions>;
