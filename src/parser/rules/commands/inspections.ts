/** SHOW and DESCRIBE. */
import { SparkError } from '../../../errors/spark-error.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { ShowObjects } from '../../../syntax/inspection.js';
import type { Statement } from '../../../syntax/statement.js';
import { startsQuery } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { TOKENS } from '../../tokens.js';
import { DATABASE_WORDS } from './clauses.js';

const LISTED = {
  CATALOGS: 'catalogs',
  DATABASES: 'databases',
  SCHEMAS: 'databases',
  NAMESPACES: 'databases',
  TABLES: 'tables',
  VIEWS: 'views',
} as const;

const ORIGINS = ['USER', 'SYSTEM', 'ALL'] as const;

export function showRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.SHOW);
  const inspection = this.OR<Statement>([
    {
      GATE: () => this.at('FUNCTIONS') || (this.sees(1, 'FUNCTIONS') && !this.at('PARTITIONS')),
      ALT: () => this.SUBRULE(this.showFunctions),
    },
    { ALT: () => this.SUBRULE(this.showObjects) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.TABLE);
        this.CONSUME(TOKENS.EXTENDED);
        const database = this.OPTION(() => this.SUBRULE(this.inDatabase));
        this.CONSUME(TOKENS.LIKE);
        const pattern = this.SUBRULE(this.text);
        const partition = this.SUBRULE(this.optionalPartition);
        return { kind: 'showTableDetails', database, pattern, partition };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.CURRENT);
        this.OR2(this.anyOf(...DATABASE_WORDS));
        return { kind: 'showCurrentDatabase' };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.COLUMNS);
        this.OR3(this.anyOf('FROM', 'IN'));
        const name = this.SUBRULE(this.objectName);
        const database = this.OPTION2(() => this.SUBRULE2(this.inDatabase));
        return { kind: 'showColumns', name, database };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.TBLPROPERTIES);
        const name = this.SUBRULE2(this.objectName);
        const key = this.OPTION3(() => {
          this.CONSUME(TOKENS['(']);
          const written = this.SUBRULE(this.propertyKey);
          this.CONSUME(TOKENS[')']);
          return written;
        });
        return { kind: 'showProperties', name, key };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.PARTITIONS);
        const name = this.SUBRULE3(this.objectName);
        return { kind: 'showPartitions', name, partition: this.SUBRULE2(this.optionalPartition) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.CREATE);
        this.CONSUME2(TOKENS.TABLE);
        const name = this.SUBRULE4(this.objectName);
        const asSerde = this.OPTION4({
          GATE: () => this.at('AS', 'SERDE'),
          DEF: () => {
            this.CONSUME(TOKENS.AS);
            this.CONSUME(TOKENS.SERDE);
            return true;
          },
        });
        return { kind: 'showCreateTable', name, asSerde: asSerde ?? false };
      },
    },
  ]);
  return { ...inspection, span: this.spanFrom(start) };
}

export function showObjectsRule(this: SqlParser): ShowObjects {
  const word = this.OR(this.anyOf(...(Object.keys(LISTED) as (keyof typeof LISTED)[])));
  const database = this.OPTION(() => this.SUBRULE(this.inDatabase));
  const pattern = this.OPTION2(() => {
    this.OPTION3(() => this.CONSUME(TOKENS.LIKE));
    return this.SUBRULE(this.text);
  });
  return this.ACTION(() => ({ kind: 'show', objects: LISTED[word], database, pattern }));
}

export function showFunctionsRule(this: SqlParser): ShowObjects {
  const start = this.LA(1);
  const word = this.OPTION({
    GATE: () => !this.at('FUNCTIONS'),
    DEF: () => this.SUBRULE(this.identifier),
  });
  this.CONSUME(TOKENS.FUNCTIONS);
  const database = this.OPTION2(() => this.SUBRULE(this.inDatabase));
  const pattern = this.OPTION3(() => {
    this.OPTION4({
      GATE: () => this.sees(1, 'name', 'string', ':', '?'),
      DEF: () => this.CONSUME(TOKENS.LIKE),
    });
    return this.OR<string>([
      { ALT: () => this.SUBRULE(this.text) },
      {
        ALT: () => {
          const name = this.SUBRULE(this.qualifiedName);
          return this.ACTION(() => name[name.length - 1]);
        },
      },
    ]);
  });
  return this.ACTION(() => {
    const origin = ORIGINS.find((each) => each === (word ?? 'ALL').toUpperCase());
    if (origin) return { kind: 'show', objects: 'functions', origin, database, pattern };
    const span = this.spanFrom(start);
    const message = 'Write SHOW FUNCTIONS, with USER, SYSTEM or ALL before FUNCTIONS.';
    throw new SparkError('INVALID_SQL_SYNTAX.SHOW_FUNCTIONS_INVALID_SCOPE', message, { span });
  });
}

export function inDatabaseRule(this: SqlParser): QualifiedName {
  this.OR(this.anyOf('FROM', 'IN'));
  return this.SUBRULE(this.objectName);
}

export function describeRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.OR(this.anyOf('DESCRIBE', 'DESC'));
  const inspection = this.OR2<Statement>([
    {
      GATE: () => !this.sees(1, 'end', ';', '.'),
      ALT: () => {
        this.CONSUME(TOKENS.FUNCTION);
        const extended = this.SUBRULE(this.optionalExtended);
        return { kind: 'describeFunction', extended, name: this.SUBRULE(this.describedFunction) };
      },
    },
    {
      GATE: () => this.sees(1, 'name'),
      ALT: () => {
        this.OR3(this.anyOf(...DATABASE_WORDS));
        const extended = this.SUBRULE2(this.optionalExtended);
        return { kind: 'describeDatabase', extended, name: this.SUBRULE(this.objectName) };
      },
    },
    {
      GATE: () => startsQuery(this, this.at('QUERY') ? 1 : 0) && !this.at('TABLE'),
      ALT: () => {
        this.OPTION(() => this.CONSUME(TOKENS.QUERY));
        return { kind: 'describeQuery', query: this.SUBRULE(this.query) };
      },
    },
    { ALT: () => this.SUBRULE(this.describeTable) },
  ]);
  return { ...inspection, span: this.spanFrom(start) };
}

export function describeTableRule(this: SqlParser): Statement {
  this.OPTION({ GATE: () => this.sees(1, 'name'), DEF: () => this.CONSUME(TOKENS.TABLE) });
  const extended = this.SUBRULE(this.optionalExtended);
  const name = this.SUBRULE(this.objectName);
  const partition = this.SUBRULE(this.optionalPartition);
  const column = this.OPTION2({
    GATE: () => !this.at('AS', 'JSON'),
    DEF: () => this.SUBRULE(this.qualifiedName),
  });
  const asJson =
    this.OPTION3({
      GATE: () => this.at('AS', 'JSON'),
      DEF: () => {
        this.CONSUME(TOKENS.AS);
        this.CONSUME(TOKENS.JSON);
        return true;
      },
    }) ?? false;
  return { kind: 'describeTable', name, extended, partition, column, asJson };
}

export function optionalExtendedRule(this: SqlParser): boolean {
  const word = this.OPTION({
    GATE: () => !this.sees(1, 'end', ';', '.'),
    DEF: () => this.OR(this.anyOf('EXTENDED', 'FORMATTED')),
  });
  return word !== undefined;
}

/** A name, the same in quotes, or an operator. */
export function describedFunctionRule(this: SqlParser): QualifiedName {
  return this.OR<QualifiedName>([
    { GATE: () => this.at('name'), ALT: () => this.SUBRULE(this.objectName) },
    { GATE: () => this.at('string'), ALT: () => [this.SUBRULE(this.text)] },
    { ALT: () => [this.SUBRULE(this.remainingText)] },
  ]);
}
