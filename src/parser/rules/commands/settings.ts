import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Term } from '../../../syntax/expression.js';
import type { Statement } from '../../../syntax/statement.js';
import { rejectParameter } from '../../other-syntax.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery, stringLiteral } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { startsQuantity } from '../literals.js';

const KEY = /[\w.:]+|`(?:[^`]|``)*`/.source;
const ASSIGNMENT = new RegExp(`^(${KEY})\\s*(?:=\\s*(\`.*\`|[^;]*))?$`, 's');
const KEY_ALONE = new RegExp(`^(?:${KEY})$`);

export function setTimeZoneRule(this: SqlParser): Statement {
  const start = this.LA(1);
  this.CONSUME(TOKENS.SET);
  this.CONSUME(TOKENS.TIME);
  this.CONSUME(TOKENS.ZONE);
  rejectParameter(this);
  this.ACTION(() => {
    if (this.sees(0, 'LOCAL', 'string') || (this.at('INTERVAL') && startsQuantity(this, 1))) return;
    throw invalidQuery(
      'A time zone is LOCAL, a name in quotes, or an interval such as INTERVAL 2 HOURS.',
      this.spanFrom(start),
    );
  });
  const zone = this.OR<Term | undefined>([
    { ALT: () => void this.CONSUME(TOKENS.LOCAL) },
    { ALT: () => this.SUBRULE(this.interval) },
    {
      ALT: () => {
        const name = this.SUBRULE(this.text);
        return stringLiteral(name, this.spanFrom(start));
      },
    },
  ]);
  return { kind: 'setTimeZone', zone, span: this.spanFrom(start) };
}

export function setSettingRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.SET);
  const text = this.SUBRULE(this.remainingText);
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (text === '') return { kind: 'set', span };
    if (text === '-v') throw notImplemented('SET -v', span);
    const match = ASSIGNMENT.exec(text);
    if (!match) {
      const message = 'Write SET key=value. A key or value with odd characters needs backticks.';
      throw new SparkError('INVALID_SET_SYNTAX', message, { span });
    }
    const value = match.at(2);
    return { kind: 'set', key: unquoted(match[1]), value: value && unquoted(value), span };
  });
}

export function resetSettingRule(this: SqlParser): Statement {
  const start = this.CONSUME(TOKENS.RESET);
  const text = this.SUBRULE(this.remainingText);
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    if (text === '') return { kind: 'reset', span };
    if (KEY_ALONE.test(text)) return { kind: 'reset', key: unquoted(text), span };
    const message = 'Write RESET, or RESET key. A key with odd characters needs backticks.';
    throw new SparkError('INVALID_RESET_COMMAND_FORMAT', message, { span });
  });
}

function unquoted(text: string): string {
  return /^`.*`$/s.test(text) ? text.slice(1, -1).replaceAll('``', '`') : text;
}
