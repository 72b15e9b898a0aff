import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import type { SortTerm, Term } from '../../syntax/expression.js';
import type {
  CommonTable,
  Relation,
  SetOperationRelation,
  SortRelation,
} from '../../syntax/relation.js';
import { atSubquery, followsName } from '../gates.js';
import { rejectMapReduce } from '../other-syntax.js';
import type { SqlParser } from '../parser.js';
import { repeatedIn, spanning } from '../terms.js';
import { isA, TOKENS } from '../tokens.js';

/** A clause that applies to a relation which another rule reads. */
export type Modifier = (input: Relation) => Relation;

type SetOperand = Pick<SetOperationRelation, 'operator' | 'all' | 'right'>;

const SET_OPERATORS = {
  UNION: 'union',
  INTERSECT: 'intersect',
  EXCEPT: 'except',
  MINUS: 'except',
} as const;

export function queryRule(this: SqlParser): Relation {
  const withTables = this.OPTION(() => this.SUBRULE(this.withClause));
  rejectMapReduce(this);
  const body = this.SUBRULE(this.queryBody);
  return this.ACTION(() => withTables?.(body) ?? body);
}

export function subqueryRule(this: SqlParser): Relation {
  this.CONSUME(TOKENS['(']);
  const query = this.SUBRULE(this.query);
  this.CONSUME(TOKENS[')']);
  return query;
}

export function withClauseRule(this: SqlParser): Modifier {
  const start = this.CONSUME(TOKENS.WITH);
  const keyword = this.OPTION({
    GATE: () => !followsName(this, 1) && !this.sees(1, '('),
    DEF: () => this.CONSUME(TOKENS.RECURSIVE),
  });
  const tables: CommonTable[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => tables.push(this.SUBRULE(this.commonTable)),
  });
  this.ACTION(() => {
    const repeated = repeatedIn(tables, ({ name }) => name);
    if (!repeated) return;
    const message = `WITH defines \`${repeated.name}\` twice.`;
    throw new SparkError('DUPLICATED_CTE_NAMES', message, { span: repeated.span });
  });
  const span = this.spanFrom(start);
  return (input) => ({ kind: 'with', recursive: keyword !== undefined, tables, input, span });
}

export function commonTableRule(this: SqlParser): CommonTable {
  const start = this.LA(1);
  const name = this.SUBRULE(this.declaredName);
  const columnNames = this.OPTION({
    GATE: () => !atSubquery(this),
    DEF: () => this.SUBRULE(this.nameList),
  });
  const maxRecursionLevel = this.OPTION2({
    GATE: () => this.at('MAX', 'RECURSION', 'LEVEL'),
    DEF: () => {
      this.CONSUME(TOKENS.MAX);
      this.CONSUME(TOKENS.RECURSION);
      this.CONSUME(TOKENS.LEVEL);
      return this.SUBRULE(this.wholeNumber);
    },
  });
  this.OPTION3(() => this.CONSUME(TOKENS.AS));
  const query = this.SUBRULE(this.subquery);
  return { name, columnNames, query, maxRecursionLevel, span: this.spanFrom(start) };
}

export function queryBodyRule(this: SqlParser): Relation {
  const first = this.SUBRULE(this.primaryQuery);
  const rest: SetOperand[] = [];
  this.MANY(() => rest.push(this.SUBRULE(this.setOperand)));
  const stages: { pipe: Modifier; operands: SetOperand[] }[] = [];
  this.MANY2(() => {
    const operands: SetOperand[] = [];
    stages.push({ pipe: this.SUBRULE(this.pipeOperator), operands });
    this.MANY3(() => operands.push(this.SUBRULE2(this.setOperand)));
  });
  const finish = this.SUBRULE(this.resultClauses);
  return this.ACTION(() => {
    const isFlat = setting(this.settings, 'spark.sql.legacy.setopsPrecedence.enabled');
    const combined = (left: Relation, operands: readonly SetOperand[]): Relation =>
      isFlat ? operands.reduce(combine, left) : intersectingFirst(left, operands);
    return finish(
      stages.reduce(
        (input, { pipe, operands }) => combined(pipe(input), operands),
        combined(first, rest),
      ),
    );
  });
}

export function setOperandRule(this: SqlParser): SetOperand {
  const word = this.OR(this.anyOf('UNION', 'INTERSECT', 'EXCEPT', 'MINUS'));
  const all = this.OPTION(() => this.OR2(this.anyOf('ALL', 'DISTINCT'))) === 'ALL';
  rejectMapReduce(this);
  const right = this.SUBRULE(this.primaryQuery);
  return this.ACTION(() => ({ operator: SET_OPERATORS[word], all, right }));
}

export function primaryQueryRule(this: SqlParser): Relation {
  return this.OR<Relation>([
    { ALT: () => this.SUBRULE(this.select) },
    { ALT: () => this.SUBRULE(this.fromFirstSelect) },
    { ALT: () => this.SUBRULE(this.inlineTable) },
    { ALT: () => this.SUBRULE(this.subquery) },
    {
      ALT: () => {
        const start = this.CONSUME(TOKENS.TABLE);
        const name = this.SUBRULE(this.objectName);
        return { kind: 'named', name, span: this.spanFrom(start) };
      },
    },
  ]);
}

export function resultClausesRule(this: SqlParser): Modifier {
  const sort = this.SUBRULE(this.ordering);
  const withWindows = this.OPTION(() => this.SUBRULE(this.windowClause));
  const limit = this.SUBRULE(this.limitClause);
  return (query) => [sort, withWindows, limit].reduce((rows, add) => add?.(rows) ?? rows, query);
}

/** All rows form one partition, so DISTRIBUTE BY is only checked, and the other three sort. */
export function orderingRule(this: SqlParser): Modifier | undefined {
  const start = this.LA(1);
  const orderBy = this.OPTION({
    GATE: () => this.at('ORDER', 'BY'),
    DEF: () => {
      this.CONSUME(TOKENS.ORDER);
      this.CONSUME(TOKENS.BY);
      return this.SUBRULE(this.sortItems);
    },
  });
  const clusterBy = this.OPTION2({
    GATE: () => this.at('CLUSTER', 'BY'),
    DEF: () => {
      this.CONSUME(TOKENS.CLUSTER);
      this.CONSUME2(TOKENS.BY);
      return this.SUBRULE(this.expressions);
    },
  });
  const distributeBy = this.OPTION3({
    GATE: () => this.at('DISTRIBUTE', 'BY'),
    DEF: () => {
      this.CONSUME(TOKENS.DISTRIBUTE);
      this.CONSUME3(TOKENS.BY);
      return this.SUBRULE2(this.expressions);
    },
  });
  const sortBy = this.OPTION4({
    GATE: () => this.at('SORT', 'BY'),
    DEF: () => {
      this.CONSUME(TOKENS.SORT);
      this.CONSUME4(TOKENS.BY);
      return this.SUBRULE2(this.sortItems);
    },
  });
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if ([orderBy, clusterBy, distributeBy ?? sortBy].filter(Boolean).length > 1) {
      const condition = 'UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES';
      const message = 'Use one of ORDER BY, CLUSTER BY, or DISTRIBUTE BY with SORT BY.';
      throw new SparkError(condition, message, { span });
    }
    const keys = orderBy ?? sortBy ?? clusterBy?.map(ascending);
    if (!keys && !distributeBy) return undefined;
    const ordinals = !clusterBy && setting(this.settings, 'spark.sql.orderByOrdinal');
    return (input) =>
      sortOf(input, { keys: keys ?? [], partitionBy: distributeBy, ordinals, span });
  });
}

export function limitClauseRule(this: SqlParser): Modifier | undefined {
  const start = this.LA(1);
  const count = this.OPTION(() => {
    this.CONSUME(TOKENS.LIMIT);
    return this.OR<Term | undefined>([
      { GATE: () => this.at('ALL'), ALT: () => void this.CONSUME(TOKENS.ALL) },
      { ALT: () => this.SUBRULE(this.expression) },
    ]);
  });
  const offset = this.OPTION2(() => {
    this.CONSUME(TOKENS.OFFSET);
    return this.SUBRULE2(this.expression);
  });
  // LIMIT ALL has no count, but it lifts the limit on the rows of a recursion.
  if (!isA(start, 'LIMIT') && !offset) return undefined;
  const span = this.spanFrom(start);
  return (input) => ({ kind: 'limit', input, count, offset, span });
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
