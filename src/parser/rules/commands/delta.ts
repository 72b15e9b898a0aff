/** The statements that Delta Lake adds to Spark's. */
import { isDatabricks } from '../../../settings/dialect.js';
import type { DeltaStatement } from '../../../syntax/delta.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Field, Metadata } from '../../../types/data-type.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery, spannedText } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { merged } from '../properties.js';
import type { Clauses } from './clauses.js';
import type { DefinitionBody } from './creation.js';

export function deltaStatementRule(this: SqlParser): DeltaStatement {
  const start = this.LA(1);
  const statement = this.OR<DeltaStatement>([
    { ALT: () => this.SUBRULE(this.describeDelta) },
    { ALT: () => this.SUBRULE(this.restore) },
    { ALT: () => this.SUBRULE(this.optimize) },
    { ALT: () => this.SUBRULE(this.reorganize) },
    { ALT: () => this.SUBRULE(this.vacuum) },
    { ALT: () => this.SUBRULE(this.convertToDelta) },
  ]);
  return { ...statement, span: this.spanFrom(start) };
}

/** `DESCRIBE history` alone is of a table with that name. */
export function atDeltaStatement(parser: SqlParser): boolean {
  if (!parser.sees(0, 'DESCRIBE', 'DESC')) return true;
  return parser.sees(1, 'HISTORY', 'DETAIL') && parser.sees(2, 'name', 'string');
}

export function tableOrPathRule(this: SqlParser): QualifiedName {
  return this.OR<QualifiedName>([
    { ALT: () => this.SUBRULE(this.objectName) },
    { ALT: () => ['delta', this.SUBRULE(this.text)] },
  ]);
}

export function describeDeltaRule(this: SqlParser): DeltaStatement {
  this.OR(this.anyOf('DESCRIBE', 'DESC'));
  const isHistory = this.OR2(this.anyOf('HISTORY', 'DETAIL')) === 'HISTORY';
  const name = this.SUBRULE(this.tableOrPath);
  const limit = this.OPTION({
    GATE: () => isHistory,
    DEF: () => {
      this.CONSUME(TOKENS.LIMIT);
      return this.SUBRULE(this.wholeNumber);
    },
  });
  return isHistory ? { kind: 'describeHistory', name, limit } : { kind: 'describeDetail', name };
}

export function restoreRule(this: SqlParser): DeltaStatement {
  this.CONSUME(TOKENS.RESTORE);
  this.OPTION(() => this.CONSUME(TOKENS.TABLE));
  const name = this.SUBRULE(this.objectName);
  this.OPTION2(() => this.CONSUME(TOKENS.TO));
  return { kind: 'restore', name, asOf: this.SUBRULE(this.timeTravel) };
}

export function optimizeRule(this: SqlParser): DeltaStatement {
  this.CONSUME(TOKENS.OPTIMIZE);
  const name = this.SUBRULE(this.tableOrPath);
  const isFull = this.OPTION(() => this.CONSUME(TOKENS.FULL)) !== undefined;
  const condition = this.SUBRULE(this.optionalCondition);
  const zOrderBy = this.OPTION2(() => {
    this.CONSUME(TOKENS.ZORDER);
    this.CONSUME(TOKENS.BY);
    return this.SUBRULE(this.optionallyEnclosedPaths);
  });
  return {
    kind: 'optimize',
    name,
    mode: isFull ? 'full' : 'compact',
    condition,
    zOrderBy: zOrderBy ?? [],
  };
}

export function reorganizeRule(this: SqlParser): DeltaStatement {
  this.CONSUME(TOKENS.REORG);
  this.CONSUME(TOKENS.TABLE);
  const name = this.SUBRULE(this.objectName);
  const condition = this.SUBRULE(this.optionalCondition);
  this.CONSUME(TOKENS.APPLY);
  this.CONSUME(TOKENS['(']);
  if (/^upgrade$/i.test(this.peek().image)) throw this.unsupported('UniForm');
  this.CONSUME(TOKENS.PURGE);
  this.CONSUME(TOKENS[')']);
  return { kind: 'optimize', name, mode: 'purge', condition, zOrderBy: [] };
}

export function vacuumRule(this: SqlParser): DeltaStatement {
  const start = this.CONSUME(TOKENS.VACUUM);
  const name = this.SUBRULE(this.tableOrPath);
  const clauses: { retainedHours?: number; isDryRun?: true; extent?: string }[] = [];
  this.MANY(() =>
    this.OR([
      { ALT: () => clauses.push({ extent: this.OR2(this.anyOf('LITE', 'FULL')) }) },
      {
        ALT: () => {
          this.CONSUME(TOKENS.RETAIN);
          const { image } = this.CONSUME(TOKENS.number);
          const unit = this.CONSUME(TOKENS.timeUnit);
          this.ACTION(() => {
            if (!/^hours$/i.test(unit.image)) throw this.syntaxError(unit, 'Expected HOURS.');
          });
          return clauses.push({ retainedHours: parseFloat(image) });
        },
      },
      {
        ALT: () => {
          this.CONSUME(TOKENS.DRY);
          this.CONSUME(TOKENS.RUN);
          return clauses.push({ isDryRun: true });
        },
      },
    ]),
  );
  if (this.at('USING')) throw this.unsupported('VACUUM with an inventory');
  return this.ACTION(() => {
    const {
      retainedHours,
      isDryRun = false,
      extent,
    } = merged(clauses, 'DUPLICATE_CLAUSES', this.spanFrom(start));
    return { kind: 'vacuum', name, retainedHours, isDryRun, isLite: extent === 'LITE' };
  });
}

export function convertToDeltaRule(this: SqlParser): DeltaStatement {
  this.CONSUME(TOKENS.CONVERT);
  this.CONSUME(TOKENS.TO);
  this.CONSUME(TOKENS.DELTA);
  const name = this.SUBRULE(this.objectName);
  const no = this.OPTION(() => {
    this.CONSUME(TOKENS.NO);
    return this.CONSUME(TOKENS.STATISTICS);
  });
  const partitionColumns: Field[] = [];
  this.OPTION2(() => {
    this.CONSUME(TOKENS.PARTITIONED);
    this.CONSUME(TOKENS.BY);
    this.CONSUME(TOKENS['(']);
    this.AT_LEAST_ONE_SEP({
      SEP: TOKENS[','],
      DEF: () => partitionColumns.push(this.SUBRULE(this.field)),
    });
    this.CONSUME(TOKENS[')']);
  });
  return { kind: 'convertToDelta', name, partitionColumns, hasStatistics: no === undefined };
}

/** With Databricks' AUTO the engine chooses, and this one chooses none. */
export function clusteringColumnsRule(this: SqlParser): string[] | undefined {
  return this.OR<string[] | undefined>([
    { ALT: () => this.SUBRULE(this.nameList) },
    { GATE: () => isDatabricks(this.settings), ALT: () => void this.CONSUME(TOKENS.AUTO) },
  ]);
}

/** Only Databricks has deep clones, which are its default. */
export function atClone(parser: SqlParser): boolean {
  const isDeep = parser.at('DEEP', 'CLONE') || parser.at('CLONE');
  return isDeep ? isDatabricks(parser.settings) : parser.at('SHALLOW', 'CLONE');
}

export function tableCloneRule(this: SqlParser): DefinitionBody {
  const start = this.LA(1);
  const isDeep = this.OPTION2(() => this.OR2(this.anyOf('SHALLOW', 'DEEP'))) !== 'SHALLOW';
  this.CONSUME(TOKENS.CLONE);
  const source = this.SUBRULE(this.objectName);
  const asOf = this.OPTION(() => this.SUBRULE(this.timeTravel));
  const clauses: Clauses[] = [];
  this.MANY(() =>
    this.OR([
      {
        ALT: () => clauses.push({ location: this.SUBRULE(this.locationClause, { ARGS: [start] }) }),
      },
      { ALT: () => clauses.push(this.SUBRULE(this.propertiesClause)) },
    ]),
  );
  return ({ name, onConflict }, span) => {
    const { location, properties = {} } = merged(clauses, 'DUPLICATE_CLAUSES', span);
    return {
      kind: 'cloneTable',
      name,
      onConflict,
      source,
      isDeep,
      asOf,
      location,
      properties,
      span,
    };
  };
}

/** A generated or an identity column, as the metadata that Delta keeps for it. */
export function generationRule(this: SqlParser): Metadata {
  const start = this.CONSUME(TOKENS.GENERATED);
  const isAlways = this.OR([
    { ALT: () => this.CONSUME(TOKENS.ALWAYS) !== undefined },
    {
      ALT: () => {
        this.CONSUME(TOKENS.BY);
        this.CONSUME(TOKENS.DEFAULT);
        return false;
      },
    },
  ]);
  this.CONSUME(TOKENS.AS);
  return this.OR2<Metadata>([
    {
      GATE: () => isAlways,
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        const { text } = this.SUBRULE(this.writtenExpression);
        this.CONSUME(TOKENS[')']);
        return { 'delta.generationExpression': text };
      },
    },
    {
      ALT: () => {
        const { first = 1, step = 1 } = this.SUBRULE(this.identity);
        return this.ACTION(() => {
          if (step === 0)
            throw invalidQuery('The step of an identity cannot be 0.', this.spanFrom(start));
          return {
            'delta.identity.start': first,
            'delta.identity.step': step,
            'delta.identity.allowExplicitInsert': !isAlways,
          };
        });
      },
    },
  ]);
}

export function identityRule(this: SqlParser): { first?: number; step?: number } {
  const start = this.CONSUME(TOKENS.IDENTITY);
  const clauses: { first?: number; step?: number }[] = [];
  this.OPTION(() => {
    this.CONSUME(TOKENS['(']);
    this.MANY(() => {
      const key = this.OR(this.anyOf('START', 'INCREMENT')) === 'START' ? 'first' : 'step';
      this.OR2(this.anyOf('WITH', 'BY'));
      const sign = this.OPTION2(() => this.CONSUME(TOKENS['-'])) ? -1 : 1;
      clauses.push({ [key]: sign * Number(this.CONSUME(TOKENS.integer).image) });
    });
    this.CONSUME(TOKENS[')']);
  });
  return this.ACTION(() => merged(clauses, 'DUPLICATE_CLAUSES', this.spanFrom(start)));
}

/** An expression that a table keeps as text. */
export function writtenExpressionRule(this: SqlParser): { readonly text: string } {
  const start = this.LA(1);
  this.SUBRULE(this.expression);
  return { text: spannedText(this.spanFrom(start)) };
}
