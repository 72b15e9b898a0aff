import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../syntax/expression.js';
import type { Settings } from '../../settings/settings.js';
import { BINARY } from '../../types/data-type.js';
import { literalTerm } from '../terms.js';
import { unitsInterval } from './interval.js';

/** A type's name followed by a string: `DATE '2024-01-01'`, `X'1F'`, `INTERVAL '1 day'`. */
export function typedLiteral(type: string, text: string, span: Span, settings: Settings): Term {
  const typeName = type.toLowerCase();
  switch (typeName) {
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamp_ltz':
    case 'timestamp_ntz':
      return { kind: 'typedLiteral', typeName, text, span };
    case 'x':
      return literalTerm(hexBytes(text) ?? invalid('X', text, span), BINARY, span);
    case 'interval':
      return intervalOfText(text, span, settings);
    default: {
      const message =
        `There are no literals of type ${type}. The types are DATE, TIME, TIMESTAMP, ` +
        'TIMESTAMP_LTZ, TIMESTAMP_NTZ, INTERVAL and X. For an alias, use a name with no quotes.';
      throw new SparkError('UNSUPPORTED_TYPED_LITERAL', message, { span });
    }
  }
}

function hexBytes(text: string): Uint8Array | undefined {
  if (!/^[\da-f]*$/i.test(text)) return undefined;
  const pairs = (text.length % 2 === 0 ? text : `0${text}`).match(/../g) ?? [];
  return Uint8Array.from(pairs, (pair) => parseInt(pair, 16));
}

function intervalOfText(text: string, span: Span, settings: Settings): Term {
  try {
    return unitsInterval(text, span, settings);
  } catch (error) {
    const isMalformed = error instanceof SparkError && /^INVALID_INTERVAL/.test(error.condition);
    if (isMalformed) invalid('INTERVAL', text, span);
    throw error;
  }
}

function invalid(type: string, text: string, span: Span): never {
  const message = `'${text}' is not a valid ${type} literal.`;
  throw new SparkError('INVALID_TYPED_LITERAL', message, { span });
}
