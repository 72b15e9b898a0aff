/** ALTER of a table, a view or a database. The changes that only tables have are a file apart. */
import type { IToken } from 'chevrotain';
import type {
  Alteration,
  AlterDatabase,
  PropertyChange,
  TableChange,
  ViewChange,
} from '../../../syntax/alteration.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Statement } from '../../../syntax/statement.js';
import type { SqlParser } from '../../parser.js';
import { TOKENS } from '../../tokens.js';
import { DATABASE_WORDS, rejectCollation } from './clauses.js';

export const PROPERTY_WORDS = ['TBLPROPERTIES', 'DBPROPERTIES', 'PROPERTIES'] as const;

export function alterRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.ALTER);
  const alteration = this.OR<Alteration>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.TABLE);
        const name = this.SUBRULE(this.alteredName);
        return { kind: 'alterTable', name, change: this.SUBRULE(this.tableChange) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.VIEW);
        const name = this.SUBRULE2(this.alteredName);
        return { kind: 'alterView', name, change: this.SUBRULE(this.viewChange) };
      },
    },
    {
      ALT: () => {
        this.OR2(this.anyOf(...DATABASE_WORDS));
        const name = this.SUBRULE3(this.alteredName);
        const change = this.SUBRULE(this.databaseChange, { ARGS: [start] });
        return { kind: 'alterDatabase', name, change };
      },
    },
  ]);
  return { ...alteration, span: this.spanFrom(start) };
}

export function alteredNameRule(this: SqlParser): QualifiedName {
  const name = this.SUBRULE(this.objectName);
  rejectCollation(this);
  return name;
}

export function commentRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.CONSUME(TOKENS.COMMENT);
  this.CONSUME(TOKENS.ON);
  const object = this.OR(this.anyOf('TABLE', ...DATABASE_WORDS));
  const name = this.SUBRULE(this.objectName);
  this.CONSUME(TOKENS.IS);
  const comment = this.OR2<string>([
    { ALT: () => this.SUBRULE(this.text) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.NULL);
        return '';
      },
    },
  ]);
  const kind = object === 'TABLE' ? 'alterTable' : 'alterDatabase';
  return { kind, name, change: { kind: 'setComment', comment }, span: this.spanFrom(start) };
}

export function repairRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.OPTION(() => this.CONSUME(TOKENS.MSCK));
  this.CONSUME(TOKENS.REPAIR);
  this.CONSUME(TOKENS.TABLE);
  const name = this.SUBRULE(this.objectName);
  this.OPTION2(() => {
    this.OR(this.anyOf('ADD', 'DROP', 'SYNC'));
    this.CONSUME(TOKENS.PARTITIONS);
  });
  const change = { kind: 'recoverPartitions' } as const;
  return { kind: 'alterTable', name, change, span: this.spanFrom(start) };
}

export function databaseChangeRule(this: SqlParser, start: IToken): AlterDatabase['change'] {
  return this.OR<AlterDatabase['change']>([
    {
      GATE: () => this.sees(1, 'LOCATION'),
      ALT: () => {
        this.CONSUME(TOKENS.SET);
        const location = this.SUBRULE(this.locationClause, { ARGS: [start] });
        return { kind: 'setLocation', location };
      },
    },
    { ALT: () => this.SUBRULE(this.propertyChange) },
  ]);
}

export function viewChangeRule(this: SqlParser): ViewChange {
  return this.OR<ViewChange>([
    { ALT: () => this.SUBRULE(this.rename) },
    { ALT: () => this.SUBRULE(this.propertyChange) },
    {
      GATE: () => this.at('WITH', 'SCHEMA') && !this.sees(2, 'AS', '('),
      ALT: () => ({ kind: 'setSchemaMode', mode: this.SUBRULE(this.schemaMode) }),
    },
    {
      ALT: () => {
        this.OPTION(() => this.CONSUME(TOKENS.AS));
        return { kind: 'setQuery', ...this.SUBRULE(this.viewQuery) };
      },
    },
  ]);
}

export function renameRule(this: SqlParser): TableChange & ViewChange {
  this.CONSUME(TOKENS.RENAME);
  this.CONSUME(TOKENS.TO);
  return { kind: 'rename', to: this.SUBRULE(this.objectName) };
}

export function propertyChangeRule(this: SqlParser): PropertyChange {
  return this.OR<PropertyChange>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.SET);
        this.SUBRULE(this.propertiesWord);
        return { kind: 'setProperties', properties: this.SUBRULE(this.properties) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.UNSET);
        this.SUBRULE2(this.propertiesWord);
        this.SUBRULE(this.ifExists);
        const keys: string[] = [];
        this.CONSUME(TOKENS['(']);
        this.AT_LEAST_ONE_SEP({
          SEP: TOKENS[','],
          DEF: () => keys.push(this.SUBRULE(this.propertyKey)),
        });
        this.CONSUME(TOKENS[')']);
        return { kind: 'unsetProperties', keys };
      },
    },
  ]);
}

export function propertiesWordRule(this: SqlParser): void {
  this.OR(this.anyOf(...PROPERTY_WORDS));
}
