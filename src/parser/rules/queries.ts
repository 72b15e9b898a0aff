import { SparkError } from '../../errors/spark-error.js';
import type { SortTerm, Term } from '../../syntax/expression.js';
import type { Relation, SetOperationRelation, SortRelation } from '../../syntax/relation.js';
import { setting } from '../../settings/settings.js';
import { atSubquery, followsName } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { rejectMapReduce } from '../other-syntax.js';
import { repeatedIn, spanning } from '../terms.js';
import { integer } from './literals.js';
import type { Modifier } from './results.js';

type SetOperand = Pick<SetOperationRelation, 'operator' | 'all' | 'right'>;

const SET_OPERATORS = {
  UNION: 'union',
  INTERSECT: 'intersect',
  EXCEPT: 'except',
  MINUS: 'except',
} as const;

export const queryRules = {
  query($) {
    const withTables = $.optional(() => $.rule('withClause'));
    rejectMapReduce($);
    const body = $.rule('queryBody');
    return $.build(() => withTables?.(body) ?? body);
  },

  withClause($) {
    $.expect('WITH');
    const isRecursive = $.optional(
      () => $.token('RECURSIVE'),
      () => !followsName($, 1) && !$.sees(1, '('),
    );
    const tables = $.list(() => $.rule('commonTable'));
    return $.build((span): Modifier => {
      const repeated = repeatedIn(tables, ({ name }) => name);
      if (repeated) {
        const message = `WITH defines \`${repeated.name}\` twice.`;
        throw new SparkError('DUPLICATED_CTE_NAMES', message, { span: repeated.span });
      }
      const recursive = isRecursive !== undefined;
      return (input) => ({ kind: 'with', recursive, tables, input, span });
    });
  },

  commonTable($) {
    const name = $.rule('declaredName');
    const columnNames = $.optional(
      () => $.rule('nameList'),
      () => !atSubquery($),
    );
    const maxRecursionLevel = $.clause(['MAX', 'RECURSION', 'LEVEL'], () => integer($));
    $.accept('AS');
    const query = $.rule('subquery');
    return $.build((span) => ({ name, columnNames, query, maxRecursionLevel, span }));
  },

  queryBody($) {
    const first = $.rule('primaryQuery');
    const rest = $.repeated(() => setOperand($));
    const stages = $.repeated(() => ({
      pipe: $.rule('pipeOperator'),
      operands: $.repeated(() => setOperand($)),
    }));
    const finish = $.rule('resultClauses');
    return $.build(() => {
      const isFlat = setting($.settings, 'spark.sql.legacy.setopsPrecedence.enabled');
      const combined = (left: Relation, operands: readonly SetOperand[]): Relation =>
        isFlat ? operands.reduce(combine, left) : intersectingFirst(left, operands);
      return finish(
        stages.reduce(
          (input, { pipe, operands }) => combined(pipe(input), operands),
          combined(first, rest),
        ),
      );
    });
  },

  primaryQuery: ($) =>
    $.oneOf<Relation>(
      () => $.rule('select'),
      () => $.rule('fromFirstSelect'),
      () => $.rule('inlineTable'),
      () => $.rule('subquery'),
      () => {
        $.expect('TABLE');
        const name = $.rule('objectName');
        return $.build((span) => ({ kind: 'named', name, span }));
      },
    ),

  resultClauses($) {
    const sort = $.rule('ordering');
    const withWindows = $.optional(() => $.rule('windowClause'));
    const limit = $.rule('limitClause');
    return (query) => [sort, withWindows, limit].reduce((rows, add) => add?.(rows) ?? rows, query);
  },

  /** All rows form one partition, so DISTRIBUTE BY is only checked, and the other three sort. */
  ordering($) {
    const orderBy = $.clause(['ORDER', 'BY'], () => $.list(() => $.rule('sortItem')));
    const clusterBy = $.clause(['CLUSTER', 'BY'], () => $.list(() => $.rule('expression')));
    const distributeBy = $.clause(['DISTRIBUTE', 'BY'], () => $.list(() => $.rule('expression')));
    const sortBy = $.clause(['SORT', 'BY'], () => $.list(() => $.rule('sortItem')));
    return $.build((span): Modifier | undefined => {
      if ([orderBy, clusterBy, distributeBy ?? sortBy].filter(Boolean).length > 1) {
        const message = 'Use one of ORDER BY, CLUSTER BY, or DISTRIBUTE BY with SORT BY.';
        throw new SparkError('UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES', message, {
          span,
        });
      }
      const keys = orderBy ?? sortBy ?? clusterBy?.map(ascending);
      const ordinals = !clusterBy && setting($.settings, 'spark.sql.orderByOrdinal');
      if (!keys && !distributeBy) return undefined;
      return (input) =>
        sortOf(input, { keys: keys ?? [], partitionBy: distributeBy, ordinals, span });
    });
  },

  limitClause($) {
    const isLimited = $.at('LIMIT');
    const count = $.clause(['LIMIT'], () =>
      $.oneOf<Term | undefined>(
        { when: () => $.at('ALL'), parse: () => void $.expect('ALL') },
        () => $.rule('expression'),
      ),
    );
    const offset = $.clause(['OFFSET'], () => $.rule('expression'));
    // LIMIT ALL has no count, but it lifts the limit on the rows of a recursion.
    if (!isLimited && !offset) return undefined;
    return $.build((span): Modifier => (input) => ({ kind: 'limit', input, count, offset, span }));
  },
} satisfies Partial<RuleDefinitions>;

export function setOperand($: Grammar): SetOperand {
  const word = $.either('UNION', 'INTERSECT', 'EXCEPT', 'MINUS');
  const all = $.optional(() => $.either('ALL', 'DISTINCT')) === 'ALL';
  rejectMapReduce($);
  const right = $.rule('primaryQuery');
  return $.build(() => ({ operator: SET_OPERATORS[word], all, right }));
}

export function combine(left: Relation, operand: SetOperand): Relation {
  return { kind: 'setOperation', left, ...operand, span: spanning(left, operand.right) };
}

/** INTERSECT binds tighter than UNION and EXCEPT. */
function intersectingFirst(first: Relation, rest: readonly SetOperand[]): Relation {
  const groups: SetOperand[] = [{ operator: 'union', all: true, right: first }];
  for (const operand of rest) {
    const last = groups[groups.length - 1];
    if (operand.operator !== 'intersect') groups.push(operand);
    else groups[groups.length - 1] = { ...last, right: combine(last.right, operand) };
  }
  return groups.slice(1).reduce(combine, groups[0].right);
}

function ascending(term: Term): SortTerm {
  return { term, ascending: true, nullsFirst: true, span: term.span };
}

/** A WINDOW clause moves out of the way, so that the sort stands directly on its select list. */
function sortOf(input: Relation, sort: Omit<SortRelation, 'kind' | 'input'>): Relation {
  if (input.kind !== 'windowClause') return { kind: 'sort', input, ...sort };
  return { ...input, input: sortOf(input.input, sort) };
}
