import type { Relation } from '../../../syntax/relation.js';
import type { Explain, Statement } from '../../../syntax/statement.js';
import { rejectMapReduce, rejectOtherStatement } from '../../other-syntax.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { atMultiInsert } from './changes.js';
import { DATABASE_WORDS } from './clauses.js';
import { atDeltaStatement } from './delta.js';
import { withinClause } from './row-changes.js';
import { atSetVariables } from './variables.js';
import { atDatabricksStatement, rejectDatabricksService } from '../databricks/statements.js';

export function singleStatementRule(this: SqlParser): Statement {
  rejectDatabricksService(this);
  rejectOtherStatement(this);
  rejectMapReduce(this);
  const statement = this.OR<Statement>({
    ERR_MSG: 'a statement',
    DEF: [{ ALT: () => this.SUBRULE(this.script) }, { ALT: () => this.SUBRULE(this.statement) }],
  });
  this.MANY(() => this.CONSUME(TOKENS[';']));
  return statement;
}

export function statementRule(this: SqlParser): Statement {
  rejectDatabricksService(this);
  rejectOtherStatement(this);
  rejectMapReduce(this);
  return this.OR<Statement>([
    { ALT: () => this.SUBRULE(this.queryOrChange) },
    { GATE: () => atDatabricksStatement(this), ALT: () => this.SUBRULE(this.databricksStatement) },
    { GATE: () => this.sees(1, ...DATABASE_WORDS), ALT: () => this.SUBRULE(this.createDatabase) },
    { ALT: () => this.SUBRULE(this.create) },
    { GATE: () => this.sees(1, ...DATABASE_WORDS), ALT: () => this.SUBRULE(this.dropDatabase) },
    { ALT: () => this.SUBRULE(this.drop) },
    { ALT: () => this.SUBRULE(this.alter) },
    { ALT: () => this.SUBRULE(this.comment) },
    { ALT: () => this.SUBRULE(this.repair) },
    { ALT: () => this.SUBRULE(this.truncate) },
    { ALT: () => this.SUBRULE(this.use) },
    {
      GATE: () => this.sees(1, 'CATALOG') && this.sees(2, 'name', 'string'),
      ALT: () => this.SUBRULE(this.setCatalog),
    },
    { ALT: () => this.SUBRULE(this.show) },
    { GATE: () => atDeltaStatement(this), ALT: () => this.SUBRULE(this.deltaStatement) },
    { ALT: () => this.SUBRULE(this.describe) },
    { ALT: () => this.SUBRULE(this.declare) },
    { GATE: () => atSetVariables(this), ALT: () => this.SUBRULE(this.setVariables) },
    { ALT: () => this.SUBRULE(this.executeImmediate) },
    { GATE: () => this.at('SET', 'TIME', 'ZONE'), ALT: () => this.SUBRULE(this.setTimeZone) },
    { ALT: () => this.SUBRULE(this.setSetting) },
    { ALT: () => this.SUBRULE(this.resetSetting) },
    { ALT: () => this.SUBRULE(this.cache) },
    { ALT: () => this.SUBRULE(this.uncache) },
    { ALT: () => this.SUBRULE(this.clearCache) },
    { ALT: () => this.SUBRULE(this.refresh) },
    { ALT: () => this.SUBRULE(this.analyze) },
    { ALT: () => this.SUBRULE(this.explain) },
  ]);
}

/** The statements that can follow a WITH clause. */
export function queryOrChangeRule(this: SqlParser): Statement {
  const start = this.LA(1);
  const withTables = this.OPTION(() => this.SUBRULE(this.withClause));
  rejectMapReduce(this);
  const statement = this.OR<Statement>({
    ERR_MSG: 'a statement',
    DEF: [
      { GATE: () => atMultiInsert(this), ALT: () => this.SUBRULE(this.multiInsert) },
      { ALT: () => ({ kind: 'query', query: this.SUBRULE(this.queryBody) }) },
      { ALT: () => ({ ...this.SUBRULE(this.insertTarget), query: this.SUBRULE(this.query) }) },
      { ALT: () => this.SUBRULE(this.rowChange) },
    ],
  });
  const within = <Part extends { readonly query: Relation }>(part: Part): Part => ({
    ...part,
    query: withTables?.(part.query) ?? part.query,
  });
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (statement.kind === 'multiInsert') {
      return { ...statement, inserts: statement.inserts.map(within), span };
    }
    const { kind } = statement;
    if (kind === 'update' || kind === 'delete' || kind === 'merge') {
      return { ...(withTables ? withinClause(statement, withTables) : statement), span };
    }
    const hasQuery = kind === 'query' || kind === 'insert' || kind === 'insertDirectory';
    return hasQuery ? { ...within(statement), span } : statement;
  });
}

export function dropRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.DROP);
  const isTemporary = this.OPTION(() => this.OR(this.anyOf('TEMPORARY', 'TEMP'))) !== undefined;
  const object = this.OR2<string>([
    { GATE: () => !isTemporary, ALT: () => this.OR3(this.anyOf('TABLE', 'VIEW')) },
    { GATE: () => isTemporary, ALT: () => this.OR4(this.anyOf('VARIABLE', 'VAR')) },
    { ALT: () => this.CONSUME(TOKENS.FUNCTION).tokenType.name },
  ]);
  const ifExists = this.SUBRULE(this.ifExists);
  const name = this.SUBRULE(this.objectName);
  this.OPTION2({ GATE: () => object === 'TABLE', DEF: () => this.CONSUME(TOKENS.PURGE) });
  const target = { name, ifExists, span: this.spanFrom(start) };
  if (object === 'FUNCTION') return { kind: 'dropFunction', isTemporary, ...target };
  if (isTemporary) return { kind: 'dropVariable', ...target };
  return { kind: 'drop', object: object === 'TABLE' ? 'table' : 'view', ...target };
}

export function explainRule(this: SqlParser): Explain {
  const start = this.CONSUME(TOKENS.EXPLAIN);
  const word = this.OPTION({
    GATE: () => !this.sees(1, 'TABLE', 'TABLES') || !this.at('ANALYZE'),
    DEF: () => this.OR(this.anyOf('EXTENDED', 'FORMATTED', 'COST', 'CODEGEN', 'ANALYZE')),
  });
  const statement = this.SUBRULE(this.statement);
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (word === 'ANALYZE' && statement.kind !== 'query') {
      throw invalidQuery('EXPLAIN ANALYZE runs its statement, and takes only a query.', span);
    }
    const mode = (word?.toLowerCase() ?? 'simple') as Explain['mode'];
    return { kind: 'explain', mode, statement, span };
  });
}
