/** The statements about caches and statistics. None of them changes an answer. */
import { SparkError } from '../../../errors/spark-error.js';
import type { Analyze, Statement } from '../../../syntax/statement.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';

export function cacheRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.CACHE);
  const lazy = this.OPTION(() => this.CONSUME(TOKENS.LAZY)) !== undefined;
  this.CONSUME(TOKENS.TABLE);
  const name = this.SUBRULE(this.objectName);
  // The only option is the storage level, and there is only one level here.
  this.OPTION2(() => {
    this.CONSUME(TOKENS.OPTIONS);
    this.SUBRULE(this.properties);
  });
  const query = this.OPTION3(() => this.SUBRULE(this.asQuery));
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (query && name.length > 1) throw invalidQuery('A cached query takes a plain name.', span);
    return { kind: 'cache', name, lazy, query, span };
  });
}

export function uncacheRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.CONSUME(TOKENS.UNCACHE);
  this.CONSUME(TOKENS.TABLE);
  const ifExists = this.SUBRULE(this.ifExists);
  const name = this.SUBRULE(this.objectName);
  return { kind: 'uncache', name, ifExists, span: this.spanFrom(start) };
}

export function clearCacheRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.CONSUME(TOKENS.CLEAR);
  this.CONSUME(TOKENS.CACHE);
  return { kind: 'uncache', ifExists: false, span: this.spanFrom(start) };
}

export function refreshRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.REFRESH);
  return this.OR<Statement>([
    {
      GATE: () => this.sees(1, 'name'),
      ALT: () => {
        const isFunction = this.OR2(this.anyOf('TABLE', 'FUNCTION')) === 'FUNCTION';
        const name = this.SUBRULE(this.objectName);
        return { kind: 'refresh', name, isFunction, span: this.spanFrom(start) };
      },
    },
    {
      ALT: () => {
        const path = this.SUBRULE(this.remainingText);
        return this.ACTION(() => {
          const span = this.spanFrom(start);
          if (/^(['"].+['"]|\S+)$/s.test(path)) return { kind: 'refresh', span };
          throw invalidQuery('Write REFRESH TABLE name, or REFRESH and a path in quotes.', span);
        });
      },
    },
  ]);
}

export function analyzeRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.ANALYZE);
  const target = this.OR<Analyze['target']>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.TABLE);
        const table = this.SUBRULE(this.objectName);
        return { table, partition: this.SUBRULE(this.optionalPartition) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.TABLES);
        return { database: this.OPTION(() => this.SUBRULE(this.inDatabase)) };
      },
    },
  ]);
  this.CONSUME(TOKENS.COMPUTE);
  this.CONSUME(TOKENS.STATISTICS);
  const columns = this.OPTION2(() => this.SUBRULE(this.analyzedColumns));
  const word = this.OPTION3({ GATE: () => !columns, DEF: () => this.SUBRULE(this.identifier) });
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    const noScan = word?.toUpperCase() === 'NOSCAN';
    if (noScan || word === undefined) return { kind: 'analyze', target, columns, noScan, span };
    const condition = 'INVALID_SQL_SYNTAX.ANALYZE_TABLE_UNEXPECTED_NOSCAN';
    throw new SparkError(condition, 'Only NOSCAN or FOR … COLUMNS can follow.', { span });
  });
}

export function analyzedColumnsRule(this: SqlParser): Analyze['columns'] {
  this.CONSUME(TOKENS.FOR);
  return this.OR<Analyze['columns']>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.ALL);
        this.CONSUME(TOKENS.COLUMNS);
        return 'all';
      },
    },
    {
      ALT: () => {
        this.CONSUME2(TOKENS.COLUMNS);
        const names: string[] = [];
        this.AT_LEAST_ONE_SEP({
          SEP: TOKENS[','],
          DEF: () => names.push(this.SUBRULE(this.identifier)),
        });
        return names;
      },
    },
  ]);
}
