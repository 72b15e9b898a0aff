/** UPDATE, DELETE and MERGE. */
import { SparkError } from '../../../errors/spark-error.js';
import type { Span } from '../../../errors/span.js';
import type { QualifiedName, Term } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import type {
  Assignment,
  ChangedTable,
  MergeClause,
  RowChange,
} from '../../../syntax/row-change.js';
import { atSubquery } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';

type MergeAction = Pick<MergeClause, 'action' | 'assignments'>;

export function rowChangeRule(this: SqlParser): RowChange {
  return this.OR<RowChange>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.DELETE);
        this.CONSUME(TOKENS.FROM);
        const target = this.SUBRULE(this.changedTable);
        return { kind: 'delete', ...target, condition: this.SUBRULE(this.optionalCondition) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.UPDATE);
        const target = this.SUBRULE2(this.changedTable);
        this.CONSUME(TOKENS.SET);
        const assignments = this.SUBRULE(this.assignments);
        return {
          kind: 'update',
          ...target,
          assignments,
          condition: this.SUBRULE2(this.optionalCondition),
        };
      },
    },
    { ALT: () => this.SUBRULE(this.merge) },
  ]);
}

export function changedTableRule(this: SqlParser): ChangedTable {
  const table = this.SUBRULE(this.objectName);
  if (this.at('WITH', '(')) throw this.unsupported('options on a table');
  const alias = this.OPTION({
    GATE: () => !this.sees(0, 'SET', 'WHERE', 'USING'),
    DEF: () => this.SUBRULE(this.changeAlias),
  });
  return { table, alias };
}

export function changeAliasRule(this: SqlParser): string {
  this.OPTION({ GATE: () => this.sees(1, 'name'), DEF: () => this.CONSUME(TOKENS.AS) });
  const name = this.SUBRULE(this.declaredName);
  if (!this.at('(')) return name;
  const message = 'This alias takes no names of columns. Give them inside a subquery.';
  throw new SparkError('COLUMN_ALIASES_NOT_ALLOWED', message, { span: this.spanOf(this.peek()) });
}

export function optionalConditionRule(this: SqlParser): Term | undefined {
  return this.OPTION(() => {
    this.CONSUME(TOKENS.WHERE);
    return this.SUBRULE(this.expression);
  });
}

export function assignmentsRule(this: SqlParser): Assignment[] {
  const assignments: Assignment[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const column = this.SUBRULE(this.objectName);
      this.CONSUME(TOKENS['=']);
      assignments.push({ column, value: this.SUBRULE(this.expression) });
    },
  });
  return assignments;
}

export function mergeRule(this: SqlParser): RowChange {
  const start = this.CONSUME(TOKENS.MERGE);
  const evolution = this.OPTION(() => {
    this.CONSUME(TOKENS.WITH);
    this.CONSUME(TOKENS.SCHEMA);
    return this.CONSUME(TOKENS.EVOLUTION);
  });
  this.CONSUME(TOKENS.INTO);
  const target = this.SUBRULE(this.changedTable);
  this.CONSUME(TOKENS.USING);
  const source = this.SUBRULE(this.mergeSource);
  this.CONSUME(TOKENS.ON);
  const condition = this.SUBRULE(this.expression);
  const clauses: MergeClause[] = [];
  this.MANY(() => clauses.push(this.SUBRULE(this.mergeClause)));
  this.ACTION(() => checkClauses(clauses, this.spanFrom(start)));
  return {
    kind: 'merge',
    ...target,
    source,
    condition,
    clauses,
    evolvesSchema: evolution !== undefined,
  };
}

export function mergeSourceRule(this: SqlParser): Relation {
  const start = this.LA(1);
  const input = this.OR<Relation>([
    { GATE: () => atSubquery(this), ALT: () => this.SUBRULE(this.subquery) },
    {
      ALT: () => ({
        kind: 'named',
        name: this.SUBRULE(this.objectName),
        span: this.spanFrom(start),
      }),
    },
  ]);
  const name = this.OPTION({
    GATE: () => !this.at('ON'),
    DEF: () => this.SUBRULE(this.changeAlias),
  });
  return this.ACTION(() =>
    name === undefined && input.kind === 'named' ? input : { kind: 'alias', input, name },
  );
}

export function mergeClauseRule(this: SqlParser): MergeClause {
  this.CONSUME(TOKENS.WHEN);
  const isNot = this.OPTION(() => this.CONSUME(TOKENS.NOT)) !== undefined;
  this.CONSUME(TOKENS.MATCHED);
  const side = this.OPTION2({
    GATE: () => isNot,
    DEF: () => {
      this.CONSUME(TOKENS.BY);
      return this.OR(this.anyOf('TARGET', 'SOURCE'));
    },
  });
  const when = !isNot ? 'matched' : side === 'SOURCE' ? 'notMatchedBySource' : 'notMatched';
  const condition = this.OPTION3(() => {
    this.CONSUME(TOKENS.AND);
    return this.SUBRULE(this.expression);
  });
  this.CONSUME(TOKENS.THEN);
  const action = this.OR2<MergeAction>([
    { GATE: () => when === 'notMatched', ALT: () => this.SUBRULE(this.mergeInsert) },
    {
      GATE: () => when !== 'notMatched',
      ALT: () => {
        this.CONSUME(TOKENS.DELETE);
        return { action: 'delete' };
      },
    },
    {
      GATE: () => when !== 'notMatched',
      ALT: () => {
        this.CONSUME(TOKENS.UPDATE);
        this.CONSUME(TOKENS.SET);
        const assignments = this.OR3<Assignment[] | undefined>([
          { GATE: () => when === 'matched', ALT: () => void this.CONSUME(TOKENS['*']) },
          { ALT: () => this.SUBRULE(this.assignments) },
        ]);
        return { action: 'update', assignments };
      },
    },
  ]);
  return { when, condition, ...action };
}

export function mergeInsertRule(this: SqlParser): MergeAction {
  const start = this.CONSUME(TOKENS.INSERT);
  const assignments = this.OR<Assignment[] | undefined>([
    { ALT: () => void this.CONSUME(TOKENS['*']) },
    {
      ALT: () => {
        const columns = this.SUBRULE(this.columnPaths);
        this.CONSUME(TOKENS.VALUES);
        this.CONSUME(TOKENS['(']);
        const values = this.SUBRULE(this.expressions);
        this.CONSUME(TOKENS[')']);
        return this.ACTION(() => {
          if (columns.length === values.length)
            return columns.map((column, at) => ({ column, value: values[at] }));
          throw invalidQuery(
            'INSERT needs one value for each of its columns.',
            this.spanFrom(start),
          );
        });
      },
    },
  ]);
  return { action: 'insert', assignments };
}

/** `(a, s.b)`. */
export function columnPathsRule(this: SqlParser): QualifiedName[] {
  this.CONSUME(TOKENS['(']);
  const paths = this.SUBRULE(this.bareColumnPaths);
  this.CONSUME(TOKENS[')']);
  return paths;
}

export function bareColumnPathsRule(this: SqlParser): QualifiedName[] {
  const paths: QualifiedName[] = [];
  this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => paths.push(this.SUBRULE(this.objectName)) });
  return paths;
}

export function optionallyEnclosedPathsRule(this: SqlParser): QualifiedName[] {
  return this.OR([
    { ALT: () => this.SUBRULE(this.columnPaths) },
    { ALT: () => this.SUBRULE(this.bareColumnPaths) },
  ]);
}

const UNCONDITIONAL = {
  matched: 'NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION',
  notMatched: 'NON_LAST_NOT_MATCHED_BY_TARGET_CLAUSE_OMIT_CONDITION',
  notMatchedBySource: 'NON_LAST_NOT_MATCHED_BY_SOURCE_CLAUSE_OMIT_CONDITION',
} as const;

export function checkClauses(clauses: readonly MergeClause[], span?: Span): void {
  if (clauses.length === 0)
    throw new SparkError('MERGE_WITHOUT_WHEN', 'MERGE needs a WHEN clause.', { span });
  for (const [at, { when, condition }] of clauses.entries()) {
    if (condition || !clauses.slice(at + 1).some((later) => later.when === when)) continue;
    const message = 'Only the last clause of its kind can do without a condition.';
    throw new SparkError(UNCONDITIONAL[when], message, { span });
  }
}

/** Puts each query of the statement under its WITH clause. */
export function withinClause(change: RowChange, within: (query: Relation) => Relation): RowChange {
  const visit = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(visit);
    if (part == null || Object.getPrototypeOf(part) !== Object.prototype) return part;
    const isQuery = (key: string) => key === 'query' || (key === 'source' && part === change);
    return Object.fromEntries(
      Object.entries(part).map(([key, inner]) => [
        key,
        isQuery(key) ? within(inner as Relation) : visit(inner),
      ]),
    );
  };
  return visit(change) as RowChange;
}
