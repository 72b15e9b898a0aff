import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type {
  FrameBoundSyntax,
  FrameSyntax,
  SortTerm,
  WindowDefinition,
  WindowSpecification,
} from '../../syntax/expression.js';
import type { SqlParser } from '../parser.js';
import { repeatedIn } from '../terms.js';
import { TOKENS } from '../tokens.js';
import type { Modifier } from './queries.js';

interface NamedWindow {
  readonly name: string;
  readonly window: WindowSpecification;
}

export function windowClauseRule(this: SqlParser): Modifier {
  const start = this.CONSUME(TOKENS.WINDOW);
  const windows: NamedWindow[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const name = this.SUBRULE(this.declaredName);
      this.CONSUME(TOKENS.AS);
      windows.push({ name, window: this.SUBRULE(this.window) });
    },
  });
  const span = this.spanFrom(start);
  this.postponingErrors(() => checkNames(windows, span));
  return (input) => ({ kind: 'windowClause', input, windows, span });
}

export function windowRule(this: SqlParser): WindowSpecification {
  const start = this.LA(1);
  return this.OR<WindowSpecification>([
    { ALT: () => ({ name: this.SUBRULE(this.identifier), span: this.spanFrom(start) }) },
    {
      GATE: () => this.at('(', 'name', ')'),
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        const named = { name: this.SUBRULE2(this.identifier), span: this.spanFrom(start) };
        this.CONSUME(TOKENS[')']);
        return named;
      },
    },
    { ALT: () => this.SUBRULE(this.windowDefinition) },
  ]);
}

/** DISTRIBUTE BY and CLUSTER BY mean PARTITION BY here, and SORT BY means ORDER BY. */
export function windowDefinitionRule(this: SqlParser): WindowDefinition {
  const start = this.CONSUME(TOKENS['(']);
  const isCluster = this.at('CLUSTER');
  const partitionBy = this.OPTION(() => {
    this.OR(this.anyOf('PARTITION', 'DISTRIBUTE', 'CLUSTER'));
    this.CONSUME(TOKENS.BY);
    return this.SUBRULE(this.expressions);
  });
  const orderBy = this.OPTION2({
    GATE: () => !isCluster,
    DEF: () => {
      this.OR2(this.anyOf('ORDER', 'SORT'));
      this.CONSUME2(TOKENS.BY);
      return this.SUBRULE(this.sortItems);
    },
  });
  const frame = this.OPTION3(() => this.SUBRULE(this.frame));
  const span = this.spanFrom(start);
  this.CONSUME(TOKENS[')']);
  return { partitionBy: partitionBy ?? [], orderBy: orderBy ?? [], frame, span };
}

export function frameRule(this: SqlParser): FrameSyntax {
  const unit = this.OR(this.anyOf('ROWS', 'RANGE')) === 'ROWS' ? 'rows' : 'range';
  return this.OR2<FrameSyntax>([
    {
      GATE: () => this.at('BETWEEN'),
      ALT: () => {
        this.CONSUME(TOKENS.BETWEEN);
        const start = this.SUBRULE(this.frameBound);
        this.CONSUME(TOKENS.AND);
        return { unit, start, end: this.SUBRULE2(this.frameBound) };
      },
    },
    { ALT: () => ({ unit, start: this.SUBRULE3(this.frameBound), end: { kind: 'currentRow' } }) },
  ]);
}

export function frameBoundRule(this: SqlParser): FrameBoundSyntax {
  return this.OR<FrameBoundSyntax>([
    {
      GATE: () => this.sees(1, 'PRECEDING', 'FOLLOWING'),
      ALT: () => {
        this.CONSUME(TOKENS.UNBOUNDED);
        const precedes = this.SUBRULE(this.frameSide) === 'preceding';
        return { kind: precedes ? 'unboundedPreceding' : 'unboundedFollowing' };
      },
    },
    {
      GATE: () => this.sees(1, 'ROW'),
      ALT: () => {
        this.CONSUME(TOKENS.CURRENT);
        this.CONSUME(TOKENS.ROW);
        return { kind: 'currentRow' };
      },
    },
    { ALT: () => ({ offset: this.SUBRULE(this.expression), kind: this.SUBRULE2(this.frameSide) }) },
  ]);
}

export function frameSideRule(this: SqlParser): 'preceding' | 'following' {
  return this.OR(this.anyOf('PRECEDING', 'FOLLOWING')) === 'PRECEDING' ? 'preceding' : 'following';
}

export function sortItemsRule(this: SqlParser): SortTerm[] {
  const items: SortTerm[] = [];
  this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => items.push(this.SUBRULE(this.sortItem)) });
  return items;
}

export function sortItemRule(this: SqlParser): SortTerm {
  const start = this.LA(1);
  const term = this.SUBRULE(this.expression);
  const ascending = this.OPTION(() => this.OR(this.anyOf('ASC', 'DESC'))) !== 'DESC';
  const nulls = this.OPTION2(() => {
    this.CONSUME(TOKENS.NULLS);
    return this.OR2(this.anyOf('FIRST', 'LAST'));
  });
  const nullsFirst = nulls ? nulls === 'FIRST' : ascending;
  return { term, ascending, nullsFirst, span: this.spanFrom(start) };
}

/** One window can be another's name, provided that the other is spelt out in the same clause. */
function checkNames(
  windows: readonly { name: string; window: WindowSpecification }[],
  span: Span,
): void {
  const repeated = repeatedIn(windows, ({ name }) => name);
  if (repeated) {
    const message = `The window \`${repeated.name}\` is defined twice.`;
    throw new SparkError('INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION', message, { span });
  }
  for (const { window } of windows) {
    if (!('name' in window)) continue;
    const target = windows.find(({ name }) => name === window.name)?.window;
    if (target && !('name' in target)) continue;
    const kind = target ? 'INVALID' : 'UNRESOLVED';
    const message = `This clause does not spell out a window \`${window.name}\`.`;
    throw new SparkError(`INVALID_SQL_SYNTAX.${kind}_WINDOW_REFERENCE`, message, {
      span: window.span,
    });
  }
}
