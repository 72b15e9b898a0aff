import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { LiteralTerm } from '../../syntax/expression.js';
import {
  BIGINT,
  type DataType,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  MAX_DECIMAL_PRECISION,
  SMALLINT,
  TINYINT,
  typeSql,
} from '../../types/data-type.js';
import { toExact } from '../../types/exact.js';
import { literalTerm } from '../terms.js';

const MAX_FLOAT = 3.4028234663852886e38;

/** The literal for a number's text, which may have a minus sign and a type suffix. */
export function numberLiteral(text: string, span: Span): LiteralTerm {
  const digits = text.replace(/(bd|[ysldf])$/i, '');
  switch (text.slice(digits.length).toUpperCase()) {
    case 'Y':
      return integerLiteral(digits, TINYINT, 8) ?? outOfRange(digits, TINYINT, span);
    case 'S':
      return integerLiteral(digits, SMALLINT, 16) ?? outOfRange(digits, SMALLINT, span);
    case 'L':
      return integerLiteral(digits, BIGINT, 64) ?? outOfRange(digits, BIGINT, span);
    case 'F':
      if (Math.abs(Number(digits)) > MAX_FLOAT) outOfRange(digits, FLOAT, span);
      return literalTerm(Math.fround(Number(digits)), FLOAT);
    case 'D':
      return doubleLiteral(digits, span);
    case 'BD':
      return decimalLiteral(digits, span);
    default:
      return unsuffixedLiteral(digits, span);
  }
}

/** An exponent makes a DOUBLE, and a point a DECIMAL. An integer takes the first type it fits. */
function unsuffixedLiteral(text: string, span: Span): LiteralTerm {
  if (/e/i.test(text)) return doubleLiteral(text, span);
  if (text.includes('.')) return decimalLiteral(text, span);
  return (
    integerLiteral(text, INT, 32) ?? integerLiteral(text, BIGINT, 64) ?? decimalLiteral(text, span)
  );
}

function integerLiteral(text: string, type: DataType, bits: number): LiteralTerm | undefined {
  const value = BigInt(text);
  return BigInt.asIntN(bits, value) === value ? literalTerm(toExact(value), type) : undefined;
}

function doubleLiteral(text: string, span: Span): LiteralTerm {
  const value = Number(text);
  return Number.isFinite(value) ? literalTerm(value, DOUBLE) : outOfRange(text, DOUBLE, span);
}

/** The type has just the digits that were written: `12.30` is a DECIMAL(4,2). */
function decimalLiteral(text: string, span: Span): LiteralTerm {
  const [mantissa, exponent = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const written = BigInt(whole + fraction);
  const zeros = Math.max(0, Number(exponent) - fraction.length);
  const scale = Math.max(0, fraction.length - Number(exponent));
  const precision = Math.max(scale, String(written).replace('-', '').length + zeros);
  if (precision > MAX_DECIMAL_PRECISION) {
    const message =
      `${text} needs ${precision} digits, and a DECIMAL has at most ${MAX_DECIMAL_PRECISION}. ` +
      'Add the suffix D for a DOUBLE.';
    throw new SparkError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', message, { span });
  }
  return literalTerm(toExact(written * 10n ** BigInt(zeros)), decimalType(precision, scale));
}

function outOfRange(text: string, type: DataType, span: Span): never {
  const message = `${text} is outside the range of ${typeSql(type)}.`;
  throw new SparkError('INVALID_NUMERIC_LITERAL_RANGE', message, { span });
}
