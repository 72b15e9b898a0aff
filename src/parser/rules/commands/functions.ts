/** CREATE FUNCTION. */
import type { Span } from '../../../errors/span.js';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Term } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import type { ColumnDefinition, CreateFunction } from '../../../syntax/statement.js';
import type { DataType, Field } from '../../../types/data-type.js';
import { atWords, startsQuery } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery, spannedText } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { merged } from '../properties.js';
import type { DefinitionBody } from './creation.js';
import { COLUMN_CONSTRAINT, GENERATED } from './tables.js';

/** Each clause of a function sets one key, so that a repeated one shows. */
type Characteristics = Pick<CreateFunction, 'comment' | 'dataAccess'> & {
  readonly [Key in 'language' | 'specific' | 'deterministic']?: unknown;
};

export interface ReturnsClause {
  readonly isTable?: boolean;
  readonly columns?: readonly Field[];
  readonly type?: DataType;
}

type Returned = { readonly query: Relation } | { readonly term: Term };

export function functionDefinitionRule(this: SqlParser): DefinitionBody {
  if (this.at('AS', 'string')) throw this.unsupported('functions that are Java classes');
  const parameters: ColumnDefinition[] = [];
  this.CONSUME(TOKENS['(']);
  this.MANY_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      parameters.push(this.SUBRULE(this.columnDefinition));
      rejectColumnClauses(this);
    },
  });
  this.CONSUME(TOKENS[')']);
  const returns = this.OPTION({
    GATE: () => !this.sees(1, 'NULL'),
    DEF: () => this.SUBRULE(this.returnsClause),
  });
  const clauses: Characteristics[] = [];
  this.MANY(() => clauses.push(this.SUBRULE(this.functionCharacteristic)));
  this.CONSUME(TOKENS.RETURN);
  const start = this.LA(1);
  const returned = this.OR<Returned>([
    { GATE: () => startsQuery(this, 0), ALT: () => ({ query: this.SUBRULE(this.query) }) },
    { ALT: () => ({ term: this.SUBRULE(this.expression) }) },
  ]);
  const bodyText = spannedText(this.spanFrom(start));
  return ({ name, lifetime, onConflict }, span) => {
    const { comment, dataAccess } = merged(clauses, 'DUPLICATE_CLAUSES', span);
    const body = bodyOf(returns ?? {}, returned, span);
    const header = { name, isTemporary: lifetime !== 'permanent', onConflict, parameters };
    return { kind: 'createFunction', ...header, body, bodyText, comment, dataAccess, span };
  };
}

export function returnsClauseRule(this: SqlParser): ReturnsClause {
  this.CONSUME(TOKENS.RETURNS);
  return this.OR<ReturnsClause>([
    {
      GATE: () => this.at('TABLE'),
      ALT: () => {
        this.CONSUME(TOKENS.TABLE);
        return { isTable: true, columns: this.OPTION(() => this.SUBRULE(this.fieldList)) };
      },
    },
    { ALT: () => ({ type: this.SUBRULE(this.dataType) }) },
  ]);
}

export function functionCharacteristicRule(this: SqlParser): Characteristics {
  const start = this.LA(1);
  if (atWords(this, /^(specific|no sql|modifies sql|called on|returns null|sql security) /i)) {
    throw invalidQuery('A SQL function cannot have this clause.', this.spanFrom(start));
  }
  return this.OR<Characteristics>([
    { ALT: () => ({ comment: this.SUBRULE(this.commentClause) }) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.CONTAINS);
        this.CONSUME(TOKENS.SQL);
        return { dataAccess: 'CONTAINS SQL' };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.READS);
        this.CONSUME2(TOKENS.SQL);
        this.CONSUME(TOKENS.DATA);
        return { dataAccess: 'READS SQL DATA' };
      },
    },
    {
      ALT: () => {
        const deterministic = !this.OPTION(() => this.CONSUME(TOKENS.NOT));
        this.CONSUME(TOKENS.DETERMINISTIC);
        return { deterministic };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.LANGUAGE);
        const language = this.SUBRULE(this.identifier);
        return this.ACTION(() => {
          if (language.toUpperCase() === 'SQL') return { language };
          throw notImplemented(`functions in ${language}`, this.spanFrom(start));
        });
      },
    },
  ]);
}

/** Refuses what a table's column can have, and a parameter cannot. */
function rejectColumnClauses(parser: SqlParser): void {
  const isGenerated = atWords(parser, GENERATED);
  if (!isGenerated && !atWords(parser, COLUMN_CONSTRAINT)) return;
  const fault = isGenerated ? 'GENERATED_COLUMNS_AS_PARAMETERS' : 'COLUMN_CONSTRAINTS';
  throw new SparkError(
    `INVALID_SQL_SYNTAX.CREATE_FUNC_WITH_${fault}`,
    'A parameter has a name and a type, and at most a DEFAULT and a COMMENT.',
    { span: parser.spanOf(parser.peek()) },
  );
}

function bodyOf(returns: ReturnsClause, returned: Returned, span: Span): CreateFunction['body'] {
  const { isTable, columns, type } = returns;
  if (!isTable) {
    const term = 'term' in returned ? returned.term : scalarOf(returned.query);
    return { kind: 'scalar', term, type };
  }
  if ('query' in returned) return { kind: 'table', query: returned.query, columns };
  const condition = 'USER_DEFINED_FUNCTIONS.SQL_TABLE_UDF_BODY_MUST_BE_A_QUERY';
  throw new SparkError(condition, 'A function that RETURNS TABLE must RETURN a query.', { span });
}

function scalarOf(query: Relation): Term {
  return { kind: 'subquery', mode: 'scalar', query, operands: [], span: query.span };
}
