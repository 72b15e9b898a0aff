import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { NamedArgument, QualifiedName, Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import { atSubquery } from '../gates.js';
import type { SqlParser } from '../parser.js';
import { invalidQuery, operator } from '../terms.js';
import { TOKENS } from '../tokens.js';
import { callOf } from './calls.js';

/** The function is called for each row of its table, and gets that row as a struct. */
const WHOLE_ROW = operator('struct', [{ kind: 'star', qualifier: [] }]);

export interface TableFunctionArgument {
  readonly written: Term | NamedArgument;
  readonly table?: Relation;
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
      ALT: () => ({ written: WHOLE_ROW, table: this.SUBRULE(this.tableArgument) }),
    },
    {
      GATE: () => this.sees(1, '=>') && atTable(this, 2),
      ALT: () => {
        const name = this.SUBRULE(this.identifier);
        this.CONSUME(TOKENS['=>']);
        return { written: { name, value: WHOLE_ROW }, table: this.SUBRULE2(this.tableArgument) };
      },
    },
    { ALT: () => ({ written: this.SUBRULE(this.argument) }) },
  ]);
}

export function tableArgumentRule(this: SqlParser): Relation {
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
  if (!this.sees(0, 'PARTITION', 'DISTRIBUTE') && !this.at('WITH', 'SINGLE')) return table;
  throw invalidQuery('Only a Python function can take a partitioned TABLE.', this.spanFrom(start));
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
  return { kind: 'function', call: callOf(name, written, span), table: tables.at(0), span };
}

function atTable(parser: SqlParser, ahead: number): boolean {
  if (!parser.sees(ahead, 'TABLE')) return false;
  return (
    parser.sees(ahead + 1, '(') ||
    (parser.sees(ahead + 1, 'name') && parser.sees(ahead + 2, ')', ',', '.'))
  );
}
