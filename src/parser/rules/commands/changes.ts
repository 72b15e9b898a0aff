/** The statements that change a table's rows. */
import type { IToken } from 'chevrotain';
import { SparkError } from '../../../errors/spark-error.js';
import type { Insert, InsertDirectory, Statement } from '../../../syntax/statement.js';
import { atSubquery } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { optionsOf } from '../properties.js';
import { rejectHiveFormat } from './clauses.js';

/** Where an INSERT writes. */
type InsertTarget = Omit<Insert, 'query'> | Omit<InsertDirectory, 'query'>;

export function insertTargetRule(this: SqlParser): InsertTarget {
  const start = this.CONSUME(TOKENS.INSERT);
  const overwrite = this.OR(this.anyOf('INTO', 'OVERWRITE')) === 'OVERWRITE';
  return this.OR2<InsertTarget>([
    {
      GATE: () => overwrite && atDirectory(this),
      ALT: () => this.SUBRULE(this.insertDirectory, { ARGS: [start] }),
    },
    { ALT: () => this.SUBRULE(this.insertTable, { ARGS: [start, overwrite] }) },
  ]);
}

export function insertDirectoryRule(this: SqlParser, start: IToken): InsertTarget {
  this.OPTION(() => this.CONSUME(TOKENS.LOCAL));
  this.CONSUME(TOKENS.DIRECTORY);
  const given = this.OPTION2(() => this.SUBRULE(this.text));
  rejectHiveFormat(this);
  const format = this.SUBRULE(this.formatClause);
  const written = this.OPTION3(() => {
    this.CONSUME(TOKENS.OPTIONS);
    return this.SUBRULE(this.properties);
  });
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    const { path = given, ...options } = optionsOf(Object.entries(written ?? {}));
    if (!path || (given !== undefined && path !== given)) {
      const message = "Name the directory once: after DIRECTORY, or as the option 'path'.";
      throw invalidQuery(message, span);
    }
    return { kind: 'insertDirectory', path, format, options, span };
  });
}

export function insertTableRule(this: SqlParser, start: IToken, overwrite: boolean): InsertTarget {
  this.OPTION(() => this.CONSUME(TOKENS.TABLE));
  const name = this.SUBRULE(this.objectName);
  const options = this.SUBRULE(this.optionalOptions);
  const partition = this.SUBRULE(this.optionalPartition);
  const ifNotExists = this.SUBRULE(this.ifNotExists);
  const byName =
    this.OPTION2({
      GATE: () => this.at('BY', 'NAME'),
      DEF: () => {
        this.CONSUME(TOKENS.BY);
        this.CONSUME(TOKENS.NAME);
        return true;
      },
    }) ?? false;
  const columnNames = this.OPTION3({
    GATE: () => !byName && !atSubquery(this),
    DEF: () => this.SUBRULE(this.nameList),
  });
  const replaceWhere = this.OPTION4({
    GATE: () => !overwrite && partition.length === 0 && this.at('REPLACE', 'WHERE'),
    DEF: () => {
      this.CONSUME(TOKENS.REPLACE);
      return this.SUBRULE(this.optionalCondition);
    },
  });
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (ifNotExists && !overwrite) {
      const message = 'IF NOT EXISTS goes only with INSERT OVERWRITE.';
      throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', message, { span });
    }
    if (ifNotExists && (partition.length === 0 || partition.some(({ value }) => !value))) {
      throw invalidQuery('IF NOT EXISTS needs a value for each partition column.', span);
    }
    const placement = { partition, ifNotExists, columnNames, byName, replaceWhere };
    return {
      kind: 'insert',
      table: name,
      overwrite,
      ...placement,
      ...(options && { options }),
      span,
    };
  });
}

export function multiInsertRule(this: SqlParser): Statement {
  const start = this.LA(1);
  const from = this.SUBRULE(this.fromClause);
  const inserts: (Insert | InsertDirectory)[] = [];
  this.AT_LEAST_ONE(() => {
    const target = this.SUBRULE(this.insertTarget);
    const query = this.SUBRULE(this.selectAfterFrom, { ARGS: [from, start] });
    inserts.push({ ...target, query });
  });
  return { kind: 'multiInsert', inserts };
}

export function truncateRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.CONSUME(TOKENS.TRUNCATE);
  this.CONSUME(TOKENS.TABLE);
  const name = this.SUBRULE(this.objectName);
  const partition = this.SUBRULE(this.optionalPartition);
  return { kind: 'truncate', name, partition, span: this.spanFrom(start) };
}

/** Whether a FROM clause comes next, and then INSERT. */
export function atMultiInsert(parser: SqlParser): boolean {
  let ahead = 1;
  while (!parser.sees(ahead, 'end', 'SELECT')) {
    if (parser.sees(ahead, 'INSERT') && parser.sees(ahead + 1, 'INTO', 'OVERWRITE')) return true;
    ahead = parser.sees(ahead, '(') ? parser.beyondParentheses(ahead) : ahead + 1;
  }
  return false;
}

function atDirectory(parser: SqlParser): boolean {
  return (
    parser.at('LOCAL', 'DIRECTORY') ||
    (parser.at('DIRECTORY') && parser.sees(1, 'string', 'USING', ':', '?'))
  );
}
