import type { Span } from '../../errors/span.js';
import { isDatabricks } from '../../settings/dialect.js';
import type { AliasRelation, AsOf, Relation } from '../../syntax/relation.js';
import { atBareAlias, atJoinWord, atKeyword, atSubquery, atWords } from '../gates.js';
import { atMapReduce, rejectWatermark } from '../other-syntax.js';
import type { SqlParser } from '../parser.js';
import { rowValues } from '../terms.js';
import { TOKENS } from '../tokens.js';
import { atCall } from './calls.js';
import { applyAll } from './joins.js';

type TableAlias = Pick<AliasRelation, 'name' | 'columnNames'>;

const TIME_TRAVEL = /^(for )?(version|timestamp|system_version|system_time) as of /i;

export function primaryRelationRule(this: SqlParser): Relation {
  if (atStream(this)) throw this.unsupported('streams');
  const start = this.LA(1);
  return this.OR<Relation>([
    {
      GATE: () => atKeyword(this, 'VALUES') && !atClauseAfterName(this),
      ALT: () => this.SUBRULE(this.inlineTable),
    },
    { GATE: () => atSubquery(this), ALT: () => this.SUBRULE(this.derivedTable) },
    { GATE: () => atHistory(this), ALT: () => this.SUBRULE(this.historyTable) },
    { ALT: () => this.SUBRULE(this.nestedJoin) },
    {
      GATE: () => atCall(this),
      ALT: () => {
        const call = this.SUBRULE(this.tableFunction);
        const alias = this.SUBRULE(this.optionalTableAlias);
        return aliased(call, alias, this.spanFrom(start));
      },
    },
    { ALT: () => this.SUBRULE(this.namedTable) },
  ]);
}

export function namedTableRule(this: SqlParser): Relation {
  const start = this.LA(1);
  const name = this.SUBRULE(this.objectName);
  const spelt = this.OPTION({
    GATE: () => this.at('name', 'name') && atWords(this, TIME_TRAVEL),
    DEF: () => this.SUBRULE(this.timeTravel),
  });
  const short = this.OPTION2({
    GATE: () => !spelt && isDatabricks(this.settings),
    DEF: () => this.SUBRULE(this.shortTimeTravel),
  });
  const asOf = spelt ?? short;
  const options = this.SUBRULE(this.optionalOptions);
  const table: Relation = {
    kind: 'named',
    name,
    ...(asOf && { asOf }),
    ...(options && { options }),
    span: this.spanFrom(start),
  };
  const sampled = this.SUBRULE(this.optionalSample, { ARGS: [table] });
  const alias = this.SUBRULE(this.optionalTableAlias);
  return aliased(sampled, alias, this.spanFrom(start));
}

export function timeTravelRule(this: SqlParser): AsOf {
  this.OPTION(() => this.CONSUME(TOKENS.FOR));
  return this.OR<AsOf>([
    {
      ALT: () => {
        this.OR2(this.anyOf('VERSION', 'SYSTEM_VERSION'));
        this.CONSUME(TOKENS.AS);
        this.CONSUME(TOKENS.OF);
        const version = this.OR3<string>([
          { ALT: () => this.CONSUME(TOKENS.integer).image },
          { ALT: () => this.SUBRULE(this.text) },
        ]);
        return { version };
      },
    },
    {
      ALT: () => {
        this.OR4(this.anyOf('TIMESTAMP', 'SYSTEM_TIME'));
        this.CONSUME2(TOKENS.AS);
        this.CONSUME2(TOKENS.OF);
        return { timestamp: this.SUBRULE(this.valueExpression) };
      },
    },
  ]);
}

export function derivedTableRule(this: SqlParser): Relation {
  const start = this.LA(1);
  const query = this.SUBRULE(this.subquery);
  const sampled = this.SUBRULE(this.optionalSample, { ARGS: [query] });
  const alias = this.SUBRULE(this.optionalTableAlias) ?? {};
  return aliased(sampled, alias, this.spanFrom(start));
}

export function nestedJoinRule(this: SqlParser): Relation {
  const start = this.CONSUME(TOKENS['(']);
  const { right } = this.SUBRULE(this.joinOperand);
  const suffixes = this.SUBRULE(this.relationSuffixes);
  const joined = this.ACTION(() => applyAll(right, suffixes));
  this.CONSUME(TOKENS[')']);
  const sampled = this.SUBRULE(this.optionalSample, { ARGS: [joined] });
  const alias = this.SUBRULE(this.optionalTableAlias);
  return aliased(sampled, alias, this.spanFrom(start));
}

export function inlineTableRule(this: SqlParser): Relation {
  const start = this.CONSUME(TOKENS.VALUES);
  const terms = this.SUBRULE(this.expressions);
  const rows = this.ACTION(() => terms.map(rowValues));
  const table: Relation = { kind: 'values', rows, span: this.spanFrom(start) };
  const alias = this.SUBRULE(this.optionalTableAlias);
  return aliased(table, alias, this.spanFrom(start));
}

export function optionalSampleRule(this: SqlParser, input: Relation): Relation {
  const sample = this.OPTION({
    GATE: () => this.sees(1, '('),
    DEF: () => this.SUBRULE(this.sample),
  });
  return this.ACTION(() => sample?.(input) ?? input);
}

export function optionalTableAliasRule(this: SqlParser): TableAlias | undefined {
  rejectWatermark(this);
  return this.OPTION({
    GATE: () => this.at('AS') || (atBareAlias(this) && !atJoinWord(this) && !atMapReduce(this)),
    DEF: () => {
      // In `VALUES (1) AS (a)`, the alias is the word AS itself.
      this.OPTION2({ GATE: () => this.sees(1, 'name'), DEF: () => this.CONSUME(TOKENS.AS) });
      if (atJoinWord(this))
        throw this.syntaxError(this.peek(), 'As an alias, this word needs backticks.');
      return {
        name: this.SUBRULE(this.declaredName),
        columnNames: this.OPTION3(() => this.SUBRULE(this.nameList)),
      };
    },
  });
}

export function aliased(input: Relation, alias: TableAlias | undefined, span: Span): Relation {
  return alias ? { kind: 'alias', input, ...alias, span } : input;
}

function atHistory(parser: SqlParser): boolean {
  const isDescribe = parser.sees(1, 'DESCRIBE', 'DESC') && parser.sees(2, 'HISTORY');
  return isDescribe && isDatabricks(parser.settings);
}

/** `STREAM t` could be a table with an alias, but Spark reads it as a stream. */
function atStream(parser: SqlParser): boolean {
  if (!atWords(parser, /^stream /i)) return false;
  return (
    parser.sees(1, '(') || (parser.sees(1, 'name') && parser.sees(2, '.', ',', ')', ';', 'end'))
  );
}

/** Tells a table that is called `values` from the keyword. */
function atClauseAfterName(parser: SqlParser): boolean {
  return parser.sees(1, 'WHERE', 'GROUP', 'ORDER', 'LIMIT', 'JOIN');
}
