import { SparkError } from '../../../errors/spark-error.js';
import type { Relation } from '../../../syntax/relation.js';
import type { Explain, Lifetime, Statement } from '../../../syntax/statement.js';
import { withFields } from '../../../syntax/with-fields.js';
import type { Grammar, RuleDefinitions } from '../../grammar.js';
import { rejectMapReduce, rejectOtherStatement } from '../../other-syntax.js';
import { invalidQuery } from '../../terms.js';
import { atMultiInsert } from './changes.js';
import { DATABASE_WORDS } from './clauses.js';
import type { Definition, Header } from './results.js';
import { atSetVariables } from './variables.js';

export const statementRules = {
  singleStatement($) {
    const statement = $.rule('statement');
    $.repeated(() => $.expect(';'));
    return statement;
  },

  statement($) {
    $.build(() => rejectOtherStatement($));
    rejectMapReduce($);
    return $.oneOf<Statement>(
      () => queryOrChange($),
      { when: () => $.sees(1, ...DATABASE_WORDS), parse: () => $.rule('createDatabase') },
      () => $.rule('create'),
      { when: () => $.sees(1, ...DATABASE_WORDS), parse: () => $.rule('dropDatabase') },
      () => $.rule('drop'),
      () => $.rule('alter'),
      () => $.rule('comment'),
      () => $.rule('repair'),
      () => $.rule('truncate'),
      {
        when: () => $.at('USE') || ($.sees(1, 'CATALOG') && $.sees(2, 'name', 'string')),
        parse: () => $.rule('use'),
      },
      () => $.rule('show'),
      () => $.rule('describe'),
      () => $.rule('declare'),
      { when: () => atSetVariables($), parse: () => $.rule('setVariables') },
      () => $.rule('executeImmediate'),
      { when: () => $.at('SET', 'TIME', 'ZONE'), parse: () => $.rule('setTimeZone') },
      () => $.rule('setSetting'),
      () => $.rule('resetSetting'),
      () => $.rule('cache'),
      () => $.rule('uncache'),
      () => $.rule('refresh'),
      () => $.rule('analyze'),
      () => $.rule('explain'),
    );
  },

  create($) {
    const verb = $.either('CREATE', 'REPLACE');
    const replace = $.accept('OR', 'REPLACE') || verb === 'REPLACE';
    const lifetime = $.optional(() => temporaryLifetime($)) ?? 'permanent';
    const { target, define } = $.oneOf(
      { when: () => verb === 'CREATE', parse: () => view($, lifetime, replace) },
      {
        when: () => verb === 'CREATE' && lifetime !== 'globalTemporary',
        parse: () => routine($, lifetime, replace),
      },
      () => table($, lifetime, replace),
    );
    return $.build((span) => define(target, span));
  },

  drop($) {
    $.expect('DROP');
    const isTemporary = $.optional(() => $.either('TEMPORARY', 'TEMP')) !== undefined;
    const object = $.oneOf<string>(
      { when: () => !isTemporary, parse: () => $.either('TABLE', 'VIEW') },
      { when: () => isTemporary, parse: () => $.either('VARIABLE', 'VAR') },
      () => $.either('FUNCTION'),
    );
    const ifExists = $.accept('IF', 'EXISTS');
    const name = $.rule('objectName');
    $.optional(
      () => $.expect('PURGE'),
      () => object === 'TABLE',
    );
    return $.build((span): Statement => {
      const target = { name, ifExists, span };
      if (object === 'FUNCTION') return { kind: 'dropFunction', isTemporary, ...target };
      if (isTemporary) return { kind: 'dropVariable', ...target };
      return { kind: 'drop', object: object === 'TABLE' ? 'table' : 'view', ...target };
    });
  },

  explain($) {
    $.expect('EXPLAIN');
    const word = $.optional(
      () => $.either('EXTENDED', 'FORMATTED', 'COST', 'CODEGEN', 'ANALYZE'),
      () => !$.sees(1, 'TABLE', 'TABLES') || !$.at('ANALYZE'),
    );
    const statement = $.rule('statement');
    return $.build((span): Explain => {
      if (word === 'ANALYZE' && statement.kind !== 'query') {
        throw invalidQuery('EXPLAIN ANALYZE runs its statement, and takes only a query.', span);
      }
      const mode = (word?.toLowerCase() ?? 'simple') as Explain['mode'];
      return { kind: 'explain', mode, statement, span };
    });
  },
} satisfies Partial<RuleDefinitions>;

/** The statements that can follow a WITH clause. */
function queryOrChange($: Grammar): Statement {
  const withTables = $.optional(() => $.rule('withClause'));
  rejectMapReduce($);
  const statement = $.oneOf<Statement>(
    { when: () => atMultiInsert($), parse: () => $.rule('multiInsert') },
    () => ({ kind: 'query', query: $.rule('queryBody') }),
    () => ({ ...$.rule('insertTarget'), query: $.rule('query') }),
    () => $.rule('rowChange'),
  );
  const within = <Part extends { readonly query: Relation }>(part: Part): Part => ({
    ...part,
    query: withTables?.(part.query) ?? part.query,
  });
  return $.build((span) => {
    if (statement.kind === 'multiInsert') {
      return { ...statement, inserts: statement.inserts.map(within), span };
    }
    const { kind } = statement;
    const hasQuery = kind === 'query' || kind === 'insert' || kind === 'insertDirectory';
    return hasQuery ? withFields(within(statement), { span }) : statement;
  });
}

interface Creation {
  readonly target: Header;
  readonly define: Definition;
}

function view($: Grammar, lifetime: Lifetime, replace: boolean): Creation {
  $.expect('VIEW');
  const target = relationHeader($, lifetime, replace);
  const readsFiles = (): boolean =>
    lifetime !== 'permanent' && $.sees($.at('(') ? $.beyondParentheses(0) : 0, 'USING');
  const define = $.oneOf({ when: readsFiles, parse: () => $.rule('fileView') }, () =>
    $.rule('queryView'),
  );
  return { target, define };
}

function routine($: Grammar, lifetime: Lifetime, replace: boolean): Creation {
  $.expect('FUNCTION');
  const ifNotExists = $.accept('IF', 'NOT', 'EXISTS');
  const name = $.rule('objectName');
  const target = $.build((span): Header => {
    const invalid = (fault: string, message: string) =>
      new SparkError(`INVALID_SQL_SYNTAX.${fault}`, message, { span });
    if (ifNotExists && replace) {
      const message = 'IF NOT EXISTS cannot go with OR REPLACE.';
      throw invalid('CREATE_ROUTINE_WITH_IF_NOT_EXISTS_AND_REPLACE', message);
    }
    if (lifetime !== 'permanent' && ifNotExists) {
      const message = 'IF NOT EXISTS cannot go with TEMPORARY.';
      throw invalid('CREATE_TEMP_FUNC_WITH_IF_NOT_EXISTS', message);
    }
    if (lifetime !== 'permanent' && name.length > 1) {
      const fault = name.length > 2 ? 'MULTI_PART_NAME' : 'CREATE_TEMP_FUNC_WITH_DATABASE';
      throw invalid(fault, 'A temporary function belongs to no database: use a plain name.');
    }
    return { name, lifetime, onConflict: onConflict(replace, ifNotExists) };
  });
  return { target, define: $.rule('functionDefinition') };
}

function table($: Grammar, lifetime: Lifetime, replace: boolean): Creation {
  const isExternal = $.accept('EXTERNAL');
  const word = $.token('TABLE');
  $.build(() => {
    if (lifetime === 'globalTemporary' || (replace && lifetime === 'temporary')) {
      throw $.syntaxError(word, 'Expected VIEW.');
    }
    if (replace && $.at('IF', 'NOT')) {
      throw $.syntaxError($.peek(1), 'IF NOT EXISTS cannot go with OR REPLACE.');
    }
  });
  const target = relationHeader($, lifetime, replace);
  const rest = $.oneOf(
    { when: () => lifetime === 'permanent' && !replace, parse: () => $.rule('tableLike') },
    () => $.rule('tableDefinition'),
  );
  const define: Definition = (header, span) => {
    const statement = rest(header, span);
    if (!isExternal || statement.kind !== 'createTable' || statement.location) return statement;
    throw invalidQuery('CREATE EXTERNAL TABLE needs a LOCATION.', span);
  };
  return { target, define };
}

function temporaryLifetime($: Grammar): Lifetime {
  const isGlobal = $.accept('GLOBAL');
  $.either('TEMPORARY', 'TEMP');
  return isGlobal ? 'globalTemporary' : 'temporary';
}

function relationHeader($: Grammar, lifetime: Lifetime, replace: boolean): Header {
  const ifNotExists = $.accept('IF', 'NOT', 'EXISTS');
  const name = $.rule('objectName');
  return $.build((span) => {
    if (ifNotExists && (replace || lifetime !== 'permanent')) {
      const other = replace ? 'OR REPLACE' : 'TEMPORARY';
      throw invalidQuery(`IF NOT EXISTS cannot go with ${other}.`, span);
    }
    if (lifetime !== 'permanent' && name.length > 1) {
      const condition =
        name.length > 2 ? 'IDENTIFIER_TOO_MANY_NAME_PARTS' : 'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS';
      const message = 'A temporary view belongs to no database: use a plain name.';
      throw new SparkError(condition, message, { span });
    }
    return { name, lifetime, onConflict: onConflict(replace, ifNotExists) };
  });
}

function onConflict(replace: boolean, ifNotExists: boolean): Header['onConflict'] {
  return replace ? 'replace' : ifNotExists ? 'ignore' : 'fail';
}
