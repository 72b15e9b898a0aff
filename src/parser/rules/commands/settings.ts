import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Term } from '../../../syntax/expression.js';
import type { Statement } from '../../../syntax/statement.js';
import type { RuleDefinitions } from '../../grammar.js';
import { rejectParameter } from '../../other-syntax.js';
import { invalidQuery, stringLiteral } from '../../terms.js';
import { startsQuantity } from '../literals.js';
import { remainingText } from './clauses.js';

const KEY = /[\w.:]+|`(?:[^`]|``)*`/.source;
const ASSIGNMENT = new RegExp(`^(${KEY})\\s*(?:=\\s*(\`.*\`|[^;]*))?$`, 's');
const KEY_ALONE = new RegExp(`^(?:${KEY})$`);

export const settingRules = {
  setTimeZone($) {
    $.expect('SET', 'TIME', 'ZONE');
    rejectParameter($);
    $.build((span) => {
      if ($.sees(0, 'LOCAL', 'string') || ($.at('INTERVAL') && startsQuantity($, 1))) return;
      throw invalidQuery(
        'A time zone is LOCAL, a name in quotes, or an interval such as INTERVAL 2 HOURS.',
        span,
      );
    });
    const zone = $.oneOf<Term | undefined>(
      { when: () => $.at('LOCAL'), parse: () => void $.expect('LOCAL') },
      { when: () => startsQuantity($, 1), parse: () => $.rule('interval') },
      () => {
        const name = $.rule('text');
        return $.build((span) => stringLiteral(name, span));
      },
    );
    return $.build((span): Statement => ({ kind: 'setTimeZone', zone, span }));
  },

  setSetting($) {
    $.expect('SET');
    const text = remainingText($);
    return $.build((span): Statement => {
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
  },

  resetSetting($) {
    $.expect('RESET');
    const text = remainingText($);
    return $.build((span): Statement => {
      if (text === '') return { kind: 'reset', span };
      if (KEY_ALONE.test(text)) return { kind: 'reset', key: unquoted(text), span };
      const message = 'Write RESET, or RESET key. A key with odd characters needs backticks.';
      throw new SparkError('INVALID_RESET_COMMAND_FORMAT', message, { span });
    });
  },
} satisfies Partial<RuleDefinitions>;

function unquoted(text: string): string {
  return /^`.*`$/s.test(text) ? text.slice(1, -1).replaceAll('``', '`') : text;
}
