import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { NamedArgument, QualifiedName, SortTerm, Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { TablePartitioning } from '../../syntax/user-function.js';
import { atSubquery } from '../gates.js';
import type { SqlParser } from '../parser.js';
import { operator } from '../terms.js';
import { TOKENS } from '../tokens.js';
import { callOf } from './calls.js';

/** The function is called for each row of its table, and gets that row as a struct. */
const WHOLE_ROW = operator('struct', [{ kind: 'star', qualifier: [] }]);

export interface TableFunctionArgument {
  readonly written: Term | NamedArgument;
  readonly table?: Relation;
  readonly partitioning?: TablePartitioning;
}

export function tableFunctionRule(this: SqlParser): Relation {
  const start = this.LA(1);
  const name = this.SUBRULE(this.qualifiedName);
  const list: TableFunctionArgument[] = [];
  this.CONSUME(TOKENS['(']);
  this.MANY_SEP({
    SEP: TOKENS[','],
    DEF: () => list.push(this.SUBRULE(this.tableFunctionArgument)),
  });
  this.CONSUME(TOKENS[')']);
  return this.ACTION(() => tableCall(name, list, this.spanFrom(start)));
}

export function tableFunctionArgumentRule(this: SqlParser): TableFunctionArgument {
  return this.OR<TableFunctionArgument>([
    {
      GATE: () => atTable(this, 0),
      ALT: () => ({ written: WHOLE_ROW, ...this.SUBRULE(this.tableArgument) }),
    },
    {
      GATE: () => this.sees(1, '=>') && atTable(this, 2),
      ALT: () => {
        const name = this.SUBRULE(this.identifier);
        this.CONSUME(TOKENS['=>']);
        return { written: { name, value: WHOLE_ROW }, ...this.SUBRULE2(this.tableArgument) };
      },
    },
    { ALT: () => ({ written: this.SUBRULE(this.argument) }) },
  ]);
}

export function tableArgumentRule(this: SqlParser): Omit<TableFunctionArgument, 'written'> {
  const start = this.CONSUME(TOKENS.TABLE);
  this.ACTION(() => {
    if (this.at('(')) return;
    const condition =
      'INVALID_SQL_SYNTAX.INVALID_TABLE_FUNCTION_IDENTIFIER_ARGUMENT_MISSING_PARENTHESES';
    throw new SparkError(condition, 'Write TABLE(name).', { span: this.spanOf(this.peek()) });
  });
  const table = this.OR<Relation>([
    { GATE: () => atSubquery(this), ALT: () => this.SUBRULE(this.subquery) },
    {
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        const name = this.SUBRULE(this.objectName);
        this.CONSUME(TOKENS[')']);
        return { kind: 'named', name, span: this.spanFrom(start) };
      },
    },
  ]);
  const partitioning = this.OPTION({
    GATE: () => this.sees(0, 'PARTITION', 'DISTRIBUTE') || this.at('WITH', 'SINGLE'),
    DEF: () => this.SUBRULE(this.tablePartitioning),
  });
  return { table, partitioning };
}

export function tablePartitioningRule(this: SqlParser): TablePartitioning {
  const partitionBy = this.OR<Term[]>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.WITH);
        this.CONSUME(TOKENS.SINGLE);
        this.CONSUME(TOKENS.PARTITION);
        return [];
      },
    },
    {
      ALT: () => {
        this.OR2([
          { ALT: () => this.CONSUME2(TOKENS.PARTITION) },
          { ALT: () => this.CONSUME(TOKENS.DISTRIBUTE) },
        ]);
        this.CONSUME(TOKENS.BY);
        const key = this.SUBRULE(this.expression);
        // Several keys are in parentheses, and so read as a struct.
        return this.ACTION(() =>
          key.kind === 'call' && key.operator && key.name[0] === 'struct'
            ? [...key.arguments]
            : [key],
        );
      },
    },
  ]);
  const orderBy: SortTerm[] = [];
  this.OPTION(() => {
    this.OR3([{ ALT: () => this.CONSUME(TOKENS.ORDER) }, { ALT: () => this.CONSUME(TOKENS.SORT) }]);
    this.CONSUME2(TOKENS.BY);
    this.OR4([
      {
        GATE: () => this.at('('),
        ALT: () => {
          this.CONSUME(TOKENS['(']);
          this.AT_LEAST_ONE_SEP({
            SEP: TOKENS[','],
            DEF: () => orderBy.push(this.SUBRULE(this.sortItem)),
          });
          this.CONSUME(TOKENS[')']);
        },
      },
      { ALT: () => orderBy.push(this.SUBRULE2(this.sortItem)) },
    ]);
  });
  return { partitionBy, orderBy };
}

function tableCall(
  name: QualifiedName,
  list: readonly TableFunctionArgument[],
  span: Span,
): Relation {
  if (name.length > 1) {
    const message = 'A table-valued function takes a plain name, with no database.';
    throw new SparkError('INVALID_SQL_SYNTAX.INVALID_TABLE_VALUED_FUNC_NAME', message, { span });
  }
  const tables = list.flatMap(({ table }) => table ?? []);
  if (tables.length > 1) {
    const message = 'A table-valued function takes one TABLE at most.';
    throw new SparkError('TABLE_VALUED_FUNCTION_TOO_MANY_TABLE_ARGUMENTS', message, { span });
  }
  const written = list.map((each) => each.written);
  const { table, partitioning } = list.find((each) => each.table) ?? {};
  return { kind: 'function', call: callOf(name, written, span), table, partitioning, span };
}

function atTable(parser: SqlParser, ahead: number): boolean {
  if (!parser.sees(ahead, 'TABLE')) return false;
  return (
    parser.sees(ahead + 1, '(') ||
    (parser.sees(ahead + 1, 'name') && parser.sees(ahead + 2, ')', ',', '.'))
  );
}
