import type { Span } from '../../errors/span.js';
import { located, SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { setting, type Settings } from '../../settings/settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import { intervalTypeOf } from '../literals/interval.js';
import type { SqlParser } from '../parser.js';
import { invalidQuery } from '../terms.js';
import { TOKENS } from '../tokens.js';
import { INTERVAL_FIELD } from './literals.js';
import { collationNamed } from '../../types/collation/names.js';
import { spatialType } from '../../types/spatial.js';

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

export function schemaRule(this: SqlParser): StructType {
  return this.OR<StructType>([
    { GATE: () => atStruct(this), ALT: () => this.SUBRULE(this.structType) },
    { ALT: () => types.structType(this.SUBRULE(this.fields)) },
  ]);
}

export function dataTypeRule(this: SqlParser): DataType {
  return this.OR<DataType>([
    { GATE: () => this.sees(1, '<', '<>'), ALT: () => this.SUBRULE(this.arrayType) },
    { GATE: () => this.sees(1, '<', '<>'), ALT: () => this.SUBRULE(this.mapType) },
    { GATE: () => atStruct(this), ALT: () => this.SUBRULE(this.structType) },
    {
      GATE: () => INTERVAL_FIELD.test(this.peek(1).image),
      ALT: () => this.SUBRULE(this.intervalType),
    },
    { GATE: () => this.sees(1, '('), ALT: () => this.SUBRULE(this.spatialType) },
    { ALT: () => this.SUBRULE(this.namedType) },
  ]);
}

export function arrayTypeRule(this: SqlParser): DataType {
  this.CONSUME(TOKENS.ARRAY);
  this.CONSUME(TOKENS['<']);
  const element = this.SUBRULE(this.dataType);
  this.CONSUME(TOKENS['>']);
  return types.arrayType(element);
}

export function mapTypeRule(this: SqlParser): DataType {
  this.CONSUME(TOKENS.MAP);
  this.CONSUME(TOKENS['<']);
  const key = this.SUBRULE(this.dataType);
  this.CONSUME(TOKENS[',']);
  const value = this.SUBRULE2(this.dataType);
  this.CONSUME(TOKENS['>']);
  return types.mapType(key, value);
}

export function structTypeRule(this: SqlParser): StructType {
  this.CONSUME(TOKENS.STRUCT);
  const fields = this.OR<Field[]>([
    {
      ALT: () => {
        this.CONSUME(TOKENS['<>']);
        return [];
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS['<']);
        const list = this.OPTION(() => this.SUBRULE(this.fields));
        this.CONSUME(TOKENS['>']);
        return list ?? [];
      },
    },
  ]);
  return types.structType(fields);
}

export function fieldListRule(this: SqlParser): Field[] {
  this.CONSUME(TOKENS['(']);
  const fields = this.SUBRULE(this.fields);
  this.CONSUME(TOKENS[')']);
  return fields;
}

export function fieldsRule(this: SqlParser): Field[] {
  const fields: Field[] = [];
  this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => fields.push(this.SUBRULE(this.field)) });
  return fields;
}

export function fieldRule(this: SqlParser): Field {
  const name = this.SUBRULE(this.declaredName);
  this.OPTION(() => this.CONSUME(TOKENS[':']));
  const type = this.SUBRULE(this.dataType);
  const nullable =
    this.OPTION2({
      GATE: () => this.at('NOT', 'NULL'),
      DEF: () => {
        this.CONSUME(TOKENS.NOT);
        this.CONSUME(TOKENS.NULL);
        return false;
      },
    }) ?? true;
  const comment = this.OPTION3(() => this.SUBRULE(this.commentClause));
  return { name, type, nullable, ...(comment !== undefined && { metadata: { comment } }) };
}

export function intervalTypeRule(this: SqlParser): DataType {
  const keyword = this.CONSUME(TOKENS.INTERVAL);
  const start = this.CONSUME(TOKENS.timeUnit);
  const end = this.OPTION(() => {
    this.CONSUME(TOKENS.TO);
    return this.CONSUME2(TOKENS.timeUnit);
  });
  return this.ACTION(() => {
    const type = intervalTypeOf(start.image.toLowerCase(), (end ?? start).image.toLowerCase());
    if (type && !(end && type.start === type.end)) return type;
    const message = `There is no interval from ${start.image} to ${end?.image}.`;
    // Spark's grammar takes any two fields of a time of day, and their order is checked later.
    if (/^(hour|minute|second) (hour|minute|second)$/i.test(`${start.image} ${end?.image}`)) {
      const condition = 'INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION';
      throw new SparkError(condition, message, { span: this.spanFrom(keyword) });
    }
    throw this.syntaxError(end ?? start, message);
  });
}

export function spatialTypeRule(this: SqlParser): DataType {
  const start = this.LA(1);
  const kind =
    this.OR(this.anyOf('GEOMETRY', 'GEOGRAPHY')) === 'GEOMETRY' ? 'geometry' : 'geography';
  this.CONSUME(TOKENS['(']);
  const srid = this.OR2<number | undefined>([
    { ALT: () => void this.CONSUME(TOKENS.ANY) },
    { ALT: () => this.SUBRULE(this.wholeNumber) },
  ]);
  this.CONSUME(TOKENS[')']);
  return this.ACTION(() => located(this.spanFrom(start), () => spatialType(kind, srid ?? 'any')));
}

export function namedTypeRule(this: SqlParser): DataType {
  const name = this.CONSUME(TOKENS.name);
  const word = name.image.toLowerCase();
  const sizes: number[] = [];
  this.OPTION(() => {
    this.CONSUME(TOKENS['(']);
    this.AT_LEAST_ONE_SEP({
      SEP: TOKENS[','],
      DEF: () => sizes.push(this.SUBRULE(this.wholeNumber)),
    });
    this.CONSUME(TOKENS[')']);
  });
  const isZoneless =
    this.OPTION2({
      GATE: () => this.at('WITHOUT', 'TIME', 'ZONE'),
      DEF: () => {
        this.CONSUME(TOKENS.WITHOUT);
        this.CONSUME(TOKENS.TIME);
        this.CONSUME(TOKENS.ZONE);
        return true;
      },
    }) ?? false;
  const collation = this.OPTION3({
    GATE: () => /^(string|(var)?char|character)$/.test(word) && atCollate(this),
    DEF: () => {
      this.CONSUME(TOKENS.COLLATE);
      return this.SUBRULE(this.collationName);
    },
  });
  const type = this.postponingErrors(() => {
    if (word === 'timestamp' && sizes.length === 0) return timestampType(isZoneless, this.settings);
    if (isZoneless && word !== 'time') throw this.syntaxError(name, 'This type has no time zone.');
    const span = this.spanFrom(name);
    const named = sizedType(word, sizes, span) ?? plainType(word, sizes, span);
    if (named.kind !== 'string' || collation === undefined) return named;
    const spelled = collationNamed([collation]);
    return spelled ? { ...named, collation: spelled } : { ...named, isExplicitlyBinary: true };
  });
  return type ?? types.VOID;
}

/** The last part of the name, as it was written. */
export function collationNameRule(this: SqlParser): string {
  const start = this.LA(1);
  const parts = this.SUBRULE(this.qualifiedName);
  return this.ACTION(() => {
    this.postponingErrors(() => located(this.spanFrom(start), () => collationNamed(parts)));
    return parts[parts.length - 1];
  });
}

export function atCollate(parser: SqlParser): boolean {
  return parser.at('COLLATE', 'name') && !parser.sees(1, 'FROM');
}

export function isTypeName(word: string): boolean {
  return PLAIN_TYPES.has(word.toLowerCase()) || TYPE_WITH_ARGUMENTS.test(word);
}

function atStruct(parser: SqlParser): boolean {
  return parser.at('STRUCT') && parser.sees(1, '<', '<>');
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
