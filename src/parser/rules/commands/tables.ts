import type { IToken } from 'chevrotain';
import type { Span } from '../../../errors/span.js';
import { SparkError } from '../../../errors/spark-error.js';
import { setting } from '../../../settings/settings.js';
import type { Relation } from '../../../syntax/relation.js';
import type { Buckets, ColumnDefinition } from '../../../syntax/statement.js';
import type { Metadata } from '../../../types/data-type.js';
import { atSubquery, atWords, canEndQuery } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { merged } from '../properties.js';
import { isTypeName } from '../types.js';
import { type Clauses, rejectCollation, rejectHiveFormat } from './clauses.js';
import type { DefinitionBody } from './creation.js';
import { atConstraint, type Constraint, withConstraints } from '../databricks/constraints.js';
import { isDatabricks } from '../../../settings/dialect.js';

type ColumnOptions = Pick<ColumnDefinition, 'default' | 'defaultText'> & {
  readonly notNull?: true;
  readonly comment?: string;
  readonly generation?: Metadata;
};

export const GENERATED = /^generated (always|by) /i;
export const COLUMN_CONSTRAINT = /^(constraint \S+ )?(primary key|unique|check \(|references) /i;
const TABLE_CONSTRAINT = /^(constraint \S+ )?(primary key|foreign key|unique \(|check \()/i;

export function tableDefinitionRule(this: SqlParser): DefinitionBody {
  const start = this.LA(1);
  const constraints: Constraint[] = [];
  const listed = this.OPTION({
    GATE: () => this.at('(') && atColumnDefinitions(this),
    DEF: () => this.SUBRULE(this.tableColumns, { ARGS: [constraints] }),
  });
  const format = this.OPTION2(() => this.SUBRULE(this.formatClause));
  const clauses: Clauses[] = [];
  this.MANY(() => clauses.push(this.SUBRULE(this.tableClause)));
  rejectOtherClauses(this, start);
  const query = this.OPTION3(() => this.SUBRULE(this.asQuery));
  return (header, span) => {
    const written = merged(clauses, 'DUPLICATE_CLAUSES', span);
    checkCompatible(written, span);
    const { partitions = [], options = {}, properties: given, ...rest } = written;
    const constrained =
      listed && withConstraints(header.name[header.name.length - 1], listed, constraints, span);
    const properties = { ...given, ...constrained?.properties };
    if (
      constraints.length > 0 &&
      !/^delta$/i.test(format ?? setting(this.settings, 'spark.sql.sources.default'))
    ) {
      throw new SparkError(
        'UNSUPPORTED_FEATURE.TABLE_OPERATION',
        'Only a Delta table has keys and checks.',
        { span },
      );
    }
    // On Databricks, a table may get its columns from its first COPY INTO.
    const isBlank =
      isDatabricks(this.settings) &&
      !query &&
      !format &&
      rest.location === undefined &&
      options.path === undefined;
    const declared = constrained?.columns ?? (isBlank ? [] : undefined);
    const typed = partitions.filter((partition) => typeof partition !== 'string');
    const columns = typed.length > 0 ? [...(declared ?? []), ...typed] : declared;
    if (query && columns) {
      throw invalidQuery('A table made from a query takes its columns from it.', span);
    }
    if (header.lifetime !== 'permanent') {
      if (query || format === undefined) throw invalidQuery('Use CREATE TEMPORARY VIEW.', span);
      return { kind: 'createFileView', ...header, columns, format, options, span };
    }
    const { name, onConflict } = header;
    const partitionedBy = partitions.map((each) => (typeof each === 'string' ? each : each.name));
    const layout = { columns, format, options, partitionedBy, properties, ...rest };
    return { kind: 'createTable', name, onConflict, ...layout, query, span };
  };
}

export function asQueryRule(this: SqlParser): Relation {
  this.OPTION(() => this.CONSUME(TOKENS.AS));
  return this.SUBRULE(this.query);
}

export function tableLikeRule(this: SqlParser): DefinitionBody {
  const start = this.CONSUME(TOKENS.LIKE);
  const source = this.SUBRULE(this.objectName);
  const clauses: Clauses[] = [];
  this.MANY(() =>
    this.OR([
      { ALT: () => clauses.push({ format: this.SUBRULE(this.formatClause) }) },
      {
        ALT: () => clauses.push({ location: this.SUBRULE(this.locationClause, { ARGS: [start] }) }),
      },
      { ALT: () => clauses.push(this.SUBRULE(this.propertiesClause)) },
    ]),
  );
  rejectOtherClauses(this, start);
  return ({ name, onConflict }, span) => {
    const { format, location, properties = {} } = merged(clauses, 'DUPLICATE_CLAUSES', span);
    const layout = { format, location, properties };
    return { kind: 'createTableLike', name, onConflict, source, ...layout, span };
  };
}

export function tableClauseRule(this: SqlParser): Clauses {
  const start = this.LA(1);
  return this.OR<Clauses>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.OPTIONS);
        return { options: this.SUBRULE(this.tableOptions) };
      },
    },
    { ALT: () => ({ comment: this.SUBRULE(this.commentClause) }) },
    { ALT: () => this.SUBRULE(this.propertiesClause) },
    { ALT: () => ({ location: this.SUBRULE(this.locationClause, { ARGS: [start] }) }) },
    {
      ALT: () => {
        const partitions: (string | ColumnDefinition)[] = [];
        this.CONSUME(TOKENS.PARTITIONED);
        this.CONSUME(TOKENS.BY);
        this.CONSUME(TOKENS['(']);
        this.AT_LEAST_ONE_SEP({
          SEP: TOKENS[','],
          DEF: () => partitions.push(this.SUBRULE(this.partitionColumn)),
        });
        this.CONSUME(TOKENS[')']);
        return { partitions };
      },
    },
    { ALT: () => ({ buckets: this.SUBRULE(this.buckets) }) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.CLUSTER);
        this.CONSUME2(TOKENS.BY);
        return { clusteredBy: this.SUBRULE(this.clusteringColumns) };
      },
    },
  ]);
}

export function tableColumnsRule(
  this: SqlParser,
  constraints: Constraint[] = [],
): ColumnDefinition[] {
  const columns: ColumnDefinition[] = [];
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () =>
      this.OR<unknown>([
        {
          GATE: () => atConstraint(this),
          ALT: () => constraints.push(this.SUBRULE(this.constraint)),
        },
        {
          ALT: () => {
            rejectFeature(this, TABLE_CONSTRAINT, 'constraints but NOT NULL');
            columns.push(this.SUBRULE(this.columnDefinition, { ARGS: [constraints] }));
            this.OPTION({
              GATE: () => setting(this.settings, 'kindling.ignorePrimaryKeys'),
              DEF: () => {
                this.CONSUME(TOKENS.PRIMARY);
                this.CONSUME(TOKENS.KEY);
              },
            });
            rejectFeature(this, COLUMN_CONSTRAINT, 'constraints but NOT NULL');
          },
        },
      ]),
  });
  this.CONSUME(TOKENS[')']);
  return columns;
}

/** Only a column of a new table has `constraints` to add to, and can be generated. */
export function columnDefinitionRule(
  this: SqlParser,
  constraints?: Constraint[],
): ColumnDefinition {
  const start = this.LA(1);
  const name = this.SUBRULE(this.declaredName);
  const type = this.SUBRULE(this.dataType);
  const written: ColumnOptions[] = [];
  this.MANY({
    GATE: () =>
      !atWords(this, /^(constraint|primary|foreign|references|check) /i) ||
      (Boolean(constraints) && atConstraint(this, true)),
    DEF: () =>
      this.OR([
        {
          ALT: () => {
            this.CONSUME(TOKENS.NOT);
            this.CONSUME(TOKENS.NULL);
            written.push({ notNull: true });
          },
        },
        { ALT: () => written.push(this.SUBRULE(this.defaultClause)) },
        { ALT: () => written.push({ comment: this.SUBRULE(this.commentClause) }) },
        {
          GATE: () => constraints !== undefined,
          ALT: () => written.push({ generation: this.SUBRULE(this.generation) }),
        },
        {
          ALT: () => {
            const constraint = this.SUBRULE(this.constraint, { ARGS: [name] });
            constraints?.push(constraint);
          },
        },
      ]),
  });
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    const options = merged(written, 'CREATE_TABLE_COLUMN_DESCRIPTOR_DUPLICATE', span);
    const { notNull, comment, generation, ...defaults } = options;
    const metadata = comment === undefined ? generation : { ...generation, comment };
    return { name, type, nullable: !notNull, metadata, ...defaults };
  });
}

export function partitionColumnRule(this: SqlParser): string | ColumnDefinition {
  if (this.at('BUCKET', '(')) throw this.unsupported('bucket() in PARTITIONED BY');
  if (this.sees(1, '.')) throw this.unsupported('partitioning by a field of a struct');
  if (this.sees(1, '(') && !atWords(this, /^identifier /i)) {
    const message = 'A table of files is partitioned by columns, not by functions of them.';
    const span = this.spanOf(this.peek());
    throw new SparkError('UNSUPPORTED_PARTITION_TRANSFORM', message, { span });
  }
  return this.OR<string | ColumnDefinition>([
    { GATE: () => this.sees(1, 'name'), ALT: () => this.SUBRULE(this.columnDefinition) },
    { ALT: () => this.SUBRULE(this.declaredName) },
  ]);
}

export function bucketsRule(this: SqlParser): Buckets {
  const start = this.LA(1);
  this.CONSUME(TOKENS.CLUSTERED);
  this.CONSUME(TOKENS.BY);
  const columns = this.SUBRULE(this.nameList);
  const sortedBy: string[] = [];
  this.OPTION({
    GATE: () => this.at('SORTED', 'BY'),
    DEF: () => {
      this.CONSUME(TOKENS.SORTED);
      this.CONSUME2(TOKENS.BY);
      this.CONSUME(TOKENS['(']);
      this.AT_LEAST_ONE_SEP({
        SEP: TOKENS[','],
        DEF: () => {
          sortedBy.push(this.SUBRULE(this.declaredName));
          const direction = this.OPTION2(() => this.OR(this.anyOf('ASC', 'DESC')));
          if (direction === 'DESC')
            throw invalidQuery('Buckets sort in ascending order.', this.spanFrom(start));
        },
      });
      this.CONSUME(TOKENS[')']);
    },
  });
  this.CONSUME(TOKENS.INTO);
  const count = this.SUBRULE(this.wholeNumber);
  this.CONSUME(TOKENS.BUCKETS);
  return { count, columns, sortedBy };
}

/** `(from STRING)` could be a query too, but Spark reads it as a column. */
function atColumnDefinitions(parser: SqlParser): boolean {
  if (!atSubquery(parser) || !canEndQuery(parser, parser.beyondParentheses(0))) return true;
  if (parser.sees(1, 'WITH')) return parser.sees(3, ',', ')');
  return (
    parser.sees(1, 'FROM', 'TABLE', 'VALUES') &&
    isTypeName(parser.peek(2).image) &&
    !parser.sees(3, 'string')
  );
}

function checkCompatible(clauses: Clauses, span: Span): void {
  if (clauses.location !== undefined && clauses.options?.path !== undefined) {
    throw invalidQuery("Give either LOCATION or the option 'path'.", span);
  }
  if (!clauses.clusteredBy || !(clauses.partitions ?? clauses.buckets)) return;
  const other = clauses.partitions ? 'PARTITIONED_BY' : 'BUCKETING';
  const message = 'CLUSTER BY goes with neither PARTITIONED BY nor CLUSTERED BY.';
  throw new SparkError(`SPECIFY_CLUSTER_BY_WITH_${other}_IS_NOT_ALLOWED`, message, { span });
}

function rejectOtherClauses(parser: SqlParser, start: IToken): void {
  rejectCollation(parser);
  rejectHiveFormat(parser);
  if (!atWords(parser, /^skewed by /i)) return;
  const span = parser.spanFrom(start);
  throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', 'Spark SQL has no SKEWED BY.', { span });
}

/** Spark parses more than its tables of files can do. */
function rejectFeature(parser: SqlParser, opening: RegExp, feature: string): void {
  if (!atWords(parser, opening)) return;
  const span = parser.spanOf(parser.peek());
  throw new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', `Tables have no ${feature}.`, {
    span,
  });
}
