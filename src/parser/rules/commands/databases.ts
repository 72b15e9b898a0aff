import type { Statement } from '../../../syntax/statement.js';
import type { SqlParser } from '../../parser.js';
import { TOKENS } from '../../tokens.js';
import { merged } from '../properties.js';
import { type Clauses, DATABASE_WORDS, rejectCollation } from './clauses.js';

export function createDatabaseRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.CREATE);
  this.OR(this.anyOf(...DATABASE_WORDS));
  const ifNotExists = this.SUBRULE(this.ifNotExists);
  const name = this.SUBRULE(this.objectName);
  const clauses: Clauses[] = [];
  this.MANY(() =>
    this.OR2([
      { ALT: () => clauses.push({ comment: this.SUBRULE(this.commentClause) }) },
      {
        ALT: () => clauses.push({ location: this.SUBRULE(this.locationClause, { ARGS: [start] }) }),
      },
      {
        ALT: () => {
          this.CONSUME(TOKENS.WITH);
          this.OR3(this.anyOf('DBPROPERTIES', 'PROPERTIES'));
          clauses.push({ properties: this.SUBRULE(this.properties) });
        },
      },
    ]),
  );
  rejectCollation(this);
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    const { comment, location, properties = {} } = merged(clauses, 'DUPLICATE_CLAUSES', span);
    return { kind: 'createDatabase', name, ifNotExists, comment, location, properties, span };
  });
}

export function dropDatabaseRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.DROP);
  this.OR(this.anyOf(...DATABASE_WORDS));
  const ifExists = this.SUBRULE(this.ifExists);
  const name = this.SUBRULE(this.objectName);
  const cascade = this.OPTION(() => this.OR2(this.anyOf('RESTRICT', 'CASCADE'))) === 'CASCADE';
  return { kind: 'dropDatabase', name, ifExists, cascade, span: this.spanFrom(start) };
}

export function useRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.USE);
  this.OPTION({
    GATE: () => this.sees(1, 'name'),
    DEF: () => this.OR(this.anyOf(...DATABASE_WORDS)),
  });
  const name = this.SUBRULE(this.objectName);
  return { kind: 'use', name, span: this.spanFrom(start) };
}

export function setCatalogRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.CONSUME(TOKENS.SET);
  this.CONSUME(TOKENS.CATALOG);
  const name = this.OR<string>([
    { ALT: () => this.SUBRULE(this.declaredName) },
    { ALT: () => this.SUBRULE(this.text) },
  ]);
  return { kind: 'use', name: [name], isCatalog: true, span: this.spanFrom(start) };
}
