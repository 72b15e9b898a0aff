import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { setting, type Settings } from '../../settings/settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import { atWords } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { intervalTypeOf } from '../literals/interval.js';
import { invalidQuery } from '../terms.js';
import { integer, INTERVAL_FIELD } from './literals.js';

const MAX_TIME_PRECISION = 6;

const PLAIN_TYPES = new Map<string, DataType>([
  ['void', types.VOID],
  ['boolean', types.BOOLEAN],
  ['tinyint', types.TINYINT],
  ['byte', types.TINYINT],
  ['smallint', types.SMALLINT],
  ['short', types.SMALLINT],
  ['int', types.INT],
  ['integer', types.INT],
  ['bigint', types.BIGINT],
  ['long', types.BIGINT],
  ['float', types.FLOAT],
  ['real', types.FLOAT],
  ['double', types.DOUBLE],
  ['string', types.STRING],
  ['binary', types.BINARY],
  ['date', types.DATE],
  ['timestamp', types.TIMESTAMP],
  ['timestamp_ltz', types.TIMESTAMP],
  ['timestamp_ntz', types.TIMESTAMP_NTZ],
  ['interval', types.CALENDAR_INTERVAL],
  ['variant', types.VARIANT],
]);

const TYPE_WITH_ARGUMENTS = /^(array|map|struct|dec|decimal|numeric|char|character|varchar|time)$/i;

export const typeRules = {
  schema: ($) =>
    $.oneOf({ when: () => atStruct($), parse: () => structType($) }, () =>
      types.structType($.list(() => $.rule('field'))),
    ),

  dataType: ($) =>
    $.oneOf<DataType>(
      { when: () => $.sees(1, '<', '<>'), parse: () => arrayType($) },
      { when: () => $.sees(1, '<', '<>'), parse: () => mapType($) },
      { when: () => atStruct($), parse: () => structType($) },
      {
        when: () => INTERVAL_FIELD.test($.peek(1).image),
        parse: () => intervalType($),
      },
      () => namedType($),
    ),

  field($): Field {
    const name = $.rule('declaredName');
    $.accept(':');
    const type = $.rule('dataType');
    const nullable = !$.accept('NOT', 'NULL');
    const comment = $.clause(['COMMENT'], () => $.rule('text'));
    return { name, type, nullable, ...(comment !== undefined && { metadata: { comment } }) };
  },
} satisfies Partial<RuleDefinitions>;

export function isTypeName(word: string): boolean {
  return PLAIN_TYPES.has(word.toLowerCase()) || TYPE_WITH_ARGUMENTS.test(word);
}

function atStruct($: Grammar): boolean {
  return $.at('STRUCT') && $.sees(1, '<', '<>');
}

function arrayType($: Grammar): DataType {
  $.expect('ARRAY', '<');
  const element = $.rule('dataType');
  $.expect('>');
  return types.arrayType(element);
}

function mapType($: Grammar): DataType {
  $.expect('MAP', '<');
  const key = $.rule('dataType');
  $.expect(',');
  const value = $.rule('dataType');
  $.expect('>');
  return types.mapType(key, value);
}

function structType($: Grammar): StructType {
  $.expect('STRUCT');
  const fields = $.oneOf<Field[] | undefined>(
    () => void $.expect('<>'),
    () => {
      $.expect('<');
      const list = $.optional(() => $.list(() => $.rule('field')));
      $.expect('>');
      return list;
    },
  );
  return types.structType(fields ?? []);
}

function intervalType($: Grammar): DataType {
  $.expect('INTERVAL');
  const start = $.token('timeUnit');
  const end = $.clause(['TO'], () => $.token('timeUnit'));
  return $.build((span) => {
    const type = intervalTypeOf(start.image.toLowerCase(), (end ?? start).image.toLowerCase());
    if (type && !(end && type.start === type.end)) return type;
    const message = `There is no interval from ${start.image} to ${end?.image}.`;
    // Spark's grammar takes any two fields of a time of day, and their order is checked later.
    if (/^(hour|minute|second) (hour|minute|second)$/i.test(`${start.image} ${end?.image}`)) {
      throw new SparkError('INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION', message, {
        span,
      });
    }
    throw $.syntaxError(end ?? start, message);
  });
}

function namedType($: Grammar): DataType {
  $.unsupported('geospatial types', () => atWords($, /^geo(metry|graphy) \( /i));
  const name = $.token('name');
  const sizes = $.optional(() => $.parenthesized(() => $.list(() => integer($))));
  const isZoneless = $.accept('WITHOUT', 'TIME', 'ZONE');
  $.unsupported(
    'collations',
    () => /^(string|(var)?char|character)$/i.test(name.image) && atWords($, /^collate \S/i),
  );
  return $.buildOr<DataType>(types.VOID, (span) => {
    const word = name.image.toLowerCase();
    if (word === 'timestamp' && !sizes) return timestampType(isZoneless, $.settings);
    if (isZoneless && word !== 'time') throw $.syntaxError(name, 'This type has no time zone.');
    const numbers = sizes ?? [];
    return sizedType(word, numbers, span) ?? plainType(word, numbers, span);
  });
}

function timestampType(isZoneless: boolean, settings: Settings): DataType {
  const isNtz = isZoneless || setting(settings, 'spark.sql.timestampType') === 'TIMESTAMP_NTZ';
  return isNtz ? types.TIMESTAMP_NTZ : types.TIMESTAMP;
}

function sizedType(name: string, sizes: readonly number[], span: Span): DataType | undefined {
  if (/^(decimal|dec|numeric)$/.test(name) && sizes.length <= 2) return decimalType(sizes, span);
  if (sizes.length > 1) return undefined;
  if (name === 'time') return timeType(sizes.at(0) ?? MAX_TIME_PRECISION, span);
  if (!/^(char|character|varchar)$/.test(name)) return undefined;
  if (sizes.length === 0) {
    const message = `${name.toUpperCase()} needs a length, as in ${name.toUpperCase()}(10).`;
    throw new SparkError('DATATYPE_MISSING_SIZE', message, { span });
  }
  const kind = name === 'varchar' ? 'varchar' : 'char';
  return { kind: 'string', constraint: { kind, length: sizes[0] } };
}

function decimalType([precision = 10, scale = 0]: readonly number[], span: Span): DataType {
  if (scale > precision) throw invalidQuery('The scale cannot exceed the precision.', span);
  if (precision > types.MAX_DECIMAL_PRECISION) {
    const message = `A DECIMAL has at most ${types.MAX_DECIMAL_PRECISION} digits.`;
    throw new SparkError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', message, { span });
  }
  return types.decimalType(precision, scale);
}

function timeType(precision: number, span: Span): DataType {
  if (precision <= MAX_TIME_PRECISION) return { kind: 'time', precision };
  const message = `A TIME has at most ${MAX_TIME_PRECISION} fractional digits.`;
  throw new SparkError('UNSUPPORTED_TIME_PRECISION', message, { span });
}

function plainType(name: string, sizes: readonly number[], span: Span): DataType {
  const type = PLAIN_TYPES.get(name);
  if (type && sizes.length === 0) return type;
  if (name === 'array' || name === 'map' || name === 'struct') {
    const message = `${name.toUpperCase()} needs the types of its contents, between < and >.`;
    throw new SparkError(`INCOMPLETE_TYPE_DEFINITION.${name.toUpperCase()}`, message, { span });
  }
  const written = span.sql.slice(span.start, span.end);
  const advice = didYouMean(name, [...PLAIN_TYPES.keys(), 'decimal']);
  throw new SparkError('UNSUPPORTED_DATATYPE', `${written} is not a type.${advice}`, { span });
}
