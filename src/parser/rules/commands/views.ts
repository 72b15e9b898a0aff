import { SparkError } from '../../../errors/spark-error.js';
import { setting } from '../../../settings/settings.js';
import type { Relation } from '../../../syntax/relation.js';
import type { SchemaMode } from '../../../syntax/statement.js';
import { atWords } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery, spannedText } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { merged, optionsOf } from '../properties.js';
import { type Clauses } from './clauses.js';
import type { DefinitionBody } from './creation.js';

export interface ViewColumn {
  readonly name: string;
  readonly comment?: string;
}

export function fileViewRule(this: SqlParser): DefinitionBody {
  const columns = this.OPTION(() => this.SUBRULE(this.fieldList));
  const format = this.SUBRULE(this.formatClause);
  const given = this.OPTION2(() => {
    this.CONSUME(TOKENS.OPTIONS);
    return this.SUBRULE(this.properties);
  });
  return (view, span) => {
    const options = optionsOf(Object.entries(given ?? {}));
    return { kind: 'createFileView', ...view, columns, format, options, span };
  };
}

export function queryViewRule(this: SqlParser): DefinitionBody {
  const start = this.LA(1);
  const columns = this.OPTION(() => this.SUBRULE(this.viewColumns));
  const clauses: Clauses[] = [];
  this.MANY(() =>
    this.OR([
      { ALT: () => clauses.push({ comment: this.SUBRULE(this.commentClause) }) },
      { ALT: () => clauses.push(this.SUBRULE(this.propertiesClause)) },
      { ALT: () => clauses.push({ schemaMode: this.SUBRULE(this.schemaMode) }) },
      {
        ALT: () => {
          this.CONSUME(TOKENS.DEFAULT);
          this.CONSUME(TOKENS.COLLATION);
          clauses.push({ collation: this.SUBRULE(this.collationName) });
        },
      },
    ]),
  );

  if (atWords(this, /^partitioned on /i)) {
    const span = this.spanFrom(start);
    throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', 'A view has no partitions.', { span });
  }
  this.CONSUME(TOKENS.AS);
  const body = this.SUBRULE(this.viewQuery);
  return (view, span) => {
    const { comment, properties, schemaMode, collation } = merged(
      clauses,
      'DUPLICATE_CLAUSES',
      span,
    );
    if (view.lifetime !== 'permanent' && properties) {
      throw invalidQuery('A temporary view has no TBLPROPERTIES.', span);
    }
    const described = { columns, comment, properties, schemaMode, collation };
    return { kind: 'createView', ...view, ...described, ...body, span };
  };
}

export function viewColumnsRule(this: SqlParser): ViewColumn[] {
  const columns: ViewColumn[] = [];
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const name = this.SUBRULE(this.declaredName);
      const comment = this.OPTION(() => this.SUBRULE(this.commentClause));
      columns.push({ name, comment });
    },
  });
  this.CONSUME(TOKENS[')']);
  return columns;
}

/** A query with its text, which is what a view stores. */
export function viewQueryRule(this: SqlParser): { query: Relation; queryText: string } {
  const start = this.LA(1);
  const query = this.SUBRULE(this.query);
  return { query, queryText: spannedText(this.spanFrom(start)) };
}

export function schemaModeRule(this: SqlParser): SchemaMode {
  const start = this.LA(1);
  this.CONSUME(TOKENS.WITH);
  this.CONSUME(TOKENS.SCHEMA);
  const mode = this.OR<SchemaMode>([
    { ALT: () => this.OR2(this.anyOf('BINDING', 'COMPENSATION', 'EVOLUTION')) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.TYPE);
        this.CONSUME2(TOKENS.EVOLUTION);
        return 'TYPE EVOLUTION';
      },
    },
  ]);
  return this.ACTION(() => {
    const key = 'spark.sql.legacy.viewSchemaBindingMode';
    if (setting(this.settings, key)) return mode;
    const span = this.spanFrom(start);
    throw new SparkError('FEATURE_NOT_ENABLED', `WITH SCHEMA needs ${key}=true.`, { span });
  });
}
