/** The statements of a script, and its loops and branches. */
import type { IToken } from 'chevrotain';
import { SparkError } from '../../../errors/spark-error.js';
import type { Term } from '../../../syntax/expression.js';
import type {
  Block,
  Branches,
  Jump,
  Loop,
  Plain,
  ScriptStatement,
} from '../../../syntax/script.js';
import type { Statement } from '../../../syntax/statement.js';
import type { SqlParser } from '../../parser.js';
import { spannedText } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { atSetVariables } from '../commands/variables.js';

type Unlabelled = Omit<Loop, 'kind' | 'label' | 'span'>;

/** `prefix` makes what was written from `start` on a whole statement. */
function plain(parser: SqlParser, statement: Statement, start: IToken, prefix = ''): Plain {
  const span = parser.spanFrom(start);
  return { kind: 'plain', statement, text: prefix + spannedText(span), span };
}

export function atEndOfBody(parser: SqlParser): boolean {
  return parser.sees(0, 'END', 'ELSE', 'ELSEIF', 'WHEN', 'UNTIL') && !parser.sees(1, ':');
}

export function scriptStatementRule(this: SqlParser): ScriptStatement {
  const start = this.LA(1);
  return this.OR<ScriptStatement>({
    IGNORE_AMBIGUITIES: true,
    DEF: [
      { GATE: () => atLabelled(this), ALT: () => this.SUBRULE(this.labelled) },
      { ALT: () => this.SUBRULE(this.ifStatement) },
      { ALT: () => this.SUBRULE(this.caseStatement) },
      { ALT: () => this.SUBRULE(this.jump) },
      {
        GATE: () =>
          !atSetVariables(this) &&
          !this.at('SET', 'TIME', 'ZONE') &&
          !this.at('SET', 'CATALOG', 'name'),
        ALT: () => {
          this.CONSUME(TOKENS.SET);
          const first = this.LA(1);
          return plain(
            this,
            this.SUBRULE(this.variableAssignments, { ARGS: [start] }),
            first,
            'SET VARIABLE ',
          );
        },
      },
      { ALT: () => plain(this, this.SUBRULE(this.statement), start) },
    ],
  });
}

function atLabelled(parser: SqlParser): boolean {
  return (
    parser.sees(0, 'BEGIN', 'WHILE', 'REPEAT', 'LOOP', 'FOR') ||
    parser.at('name', ':') ||
    parser.at('name', '.')
  );
}

export function scriptBodyRule(this: SqlParser): ScriptStatement[] {
  const body: ScriptStatement[] = [];
  this.AT_LEAST_ONE({
    GATE: () => !atEndOfBody(this),
    DEF: () => {
      body.push(this.SUBRULE(this.scriptStatement));
      this.CONSUME(TOKENS[';']);
    },
  });
  return body;
}

export function scriptValueRule(this: SqlParser): Plain {
  const start = this.LA(1);
  const items: Term[] = [this.SUBRULE(this.expression)];
  return plain(
    this,
    { kind: 'query', query: { kind: 'select', input: { kind: 'oneRow' }, items } },
    start,
    'SELECT ',
  );
}

export function labelRule(this: SqlParser): string {
  const start = this.LA(1);
  const parts = this.SUBRULE(this.qualifiedName);
  return this.ACTION(() => {
    if (parts.length === 1) return parts[0].toLowerCase();
    throw new SparkError('INVALID_LABEL_USAGE.QUALIFIED_LABEL_NAME', 'A label is a single word.', {
      span: this.spanFrom(start),
    });
  });
}

export function labelledRule(this: SqlParser): ScriptStatement {
  const start = this.LA(1);
  const label = this.OPTION({
    GATE: () => this.sees(1, ':', '.'),
    DEF: () => {
      const name = this.SUBRULE(this.label);
      this.CONSUME(TOKENS[':']);
      return name;
    },
  });
  const statement = this.OR<Block | Loop>([
    { ALT: () => this.SUBRULE(this.block) },
    { ALT: () => ({ kind: 'loop', ...this.SUBRULE(this.loop) }) },
  ]);
  const closing = this.OPTION2(() => this.SUBRULE2(this.label));
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (closing === undefined || closing === label) return { ...statement, label, span };
    const condition = label === undefined ? 'END_LABEL_WITHOUT_BEGIN_LABEL' : 'LABELS_MISMATCH';
    throw new SparkError(
      condition,
      `It ends with the label ${closing}, and so must begin with it.`,
      { span },
    );
  });
}

export function loopRule(this: SqlParser): Unlabelled {
  return this.OR<Unlabelled>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.WHILE);
        const test = this.SUBRULE(this.scriptValue);
        this.CONSUME(TOKENS.DO);
        const body = this.SUBRULE(this.scriptBody);
        this.CONSUME(TOKENS.END);
        this.CONSUME2(TOKENS.WHILE);
        return { while: test, body };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.REPEAT);
        const body = this.SUBRULE2(this.scriptBody);
        this.CONSUME(TOKENS.UNTIL);
        const until = this.SUBRULE2(this.scriptValue);
        this.CONSUME2(TOKENS.END);
        this.CONSUME2(TOKENS.REPEAT);
        return { until, body };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.LOOP);
        const body = this.SUBRULE3(this.scriptBody);
        this.CONSUME3(TOKENS.END);
        this.CONSUME2(TOKENS.LOOP);
        return { body };
      },
    },
    { ALT: () => this.SUBRULE(this.forLoop) },
  ]);
}

export function forLoopRule(this: SqlParser): Unlabelled {
  this.CONSUME(TOKENS.FOR);
  const variable = this.OPTION({
    GATE: () => this.sees(1, 'AS'),
    DEF: () => {
      const name = this.SUBRULE(this.label);
      this.CONSUME(TOKENS.AS);
      return name;
    },
  });
  const start = this.LA(1);
  const query = plain(this, { kind: 'query', query: this.SUBRULE(this.query) }, start);
  this.CONSUME(TOKENS.DO);
  const body = this.SUBRULE(this.scriptBody);
  this.CONSUME(TOKENS.END);
  this.CONSUME2(TOKENS.FOR);
  return { rows: { variable, query }, body };
}

export function branchRule(this: SqlParser): Branches['branches'][number] {
  const test = this.SUBRULE(this.scriptValue);
  this.CONSUME(TOKENS.THEN);
  return { test, body: this.SUBRULE(this.scriptBody) };
}

/** The ELSE, if there is one, and the END. */
export function lastBranchRule(this: SqlParser): ScriptStatement[] {
  const body = this.OPTION(() => {
    this.CONSUME(TOKENS.ELSE);
    return this.SUBRULE(this.scriptBody);
  });
  this.CONSUME(TOKENS.END);
  return body ?? [];
}

export function ifStatementRule(this: SqlParser): Branches {
  const start = this.CONSUME(TOKENS.IF);
  const branches: Branches['branches'][number][] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS.ELSEIF,
    DEF: () => branches.push(this.SUBRULE(this.branch)),
  });
  const otherwise = this.SUBRULE(this.lastBranch);
  this.CONSUME2(TOKENS.IF);
  return { kind: 'branches', branches, otherwise, span: this.spanFrom(start) };
}

export function caseStatementRule(this: SqlParser): Branches {
  const start = this.CONSUME(TOKENS.CASE);
  const subject = this.OPTION({
    GATE: () => !this.at('WHEN'),
    DEF: () => this.SUBRULE(this.scriptValue),
  });
  const branches: Branches['branches'][number][] = [];
  this.AT_LEAST_ONE(() => {
    this.CONSUME(TOKENS.WHEN);
    branches.push(this.SUBRULE(this.branch));
  });
  const otherwise = this.SUBRULE(this.lastBranch);
  this.CONSUME2(TOKENS.CASE);
  return { kind: 'branches', subject, branches, otherwise, span: this.spanFrom(start) };
}

export function jumpRule(this: SqlParser): Jump {
  const start = this.LA(1);
  const kind = this.OR(this.anyOf('LEAVE', 'ITERATE')) === 'LEAVE' ? 'leave' : 'iterate';
  return { kind, label: this.SUBRULE(this.label), span: this.spanFrom(start) };
}
