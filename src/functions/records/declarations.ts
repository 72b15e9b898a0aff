/** The three functions that each text format has: `from_…`, `to_…` and `schema_of_…`. */
import { SparkError } from '../../errors/spark-error.js';
import {
  containsType,
  type DataType,
  STRING,
  type StructType,
  structType,
  typeSql,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Behavior } from '../behavior.js';
import type { CallSite, ScalarFunction } from '../declaration.js';
import {
  displayFirst,
  OPTIONS,
  recordContextOf,
  SCHEMA,
  schemaArgument,
  TEXT,
} from './arguments.js';
import { checkCorruptColumn, corruptColumnOf, type Findings } from './malformed.js';
import type { RecordContext } from './options.js';

/** Gives as much of the value as it could read, and notes any problem. */
export type RecordReader = (text: string, findings: Findings) => Value;

export interface RecordReading {
  /** Throws for a type that the format cannot hold. */
  readonly check: (type: DataType) => void;
  readonly reader: (type: DataType, context: RecordContext) => RecordReader;
}

export function fromText({ check, reader }: RecordReading): Behavior<ScalarFunction> {
  return {
    parameters: [TEXT, SCHEMA, OPTIONS],
    returns(call) {
      const type = schemaArgument(call, 1);
      recordContextOf(call, 2);
      check(type);
      return type;
    },
    nullable: true,
    display: displayFirst,
    bind(call) {
      const context = recordContextOf(call, 2);
      const failsFast = isFailFast(call, context);
      const read = withCorruptColumn(call.type, context, reader);
      return (text: string) => {
        const findings: Findings = {};
        const value = read(text, findings);
        if (findings.problem === undefined || !failsFast) return value;
        throw new SparkError(
          'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
          `\`${call.name}\` met a malformed record: ${findings.problem}. ` +
            'To get NULLs instead, set the option mode to PERMISSIVE.',
        );
      };
    },
  };
}

/** Spark takes a mode that it does not know for PERMISSIVE. */
function isFailFast({ name }: CallSite, { options }: RecordContext): boolean {
  const mode = options.text('mode')?.toUpperCase();
  if (mode !== 'DROPMALFORMED') return mode === 'FAILFAST';
  const message = `\`${name}\` cannot drop a row. Its mode is PERMISSIVE or FAILFAST.`;
  throw new SparkError('PARSE_MODE_UNSUPPORTED', message);
}

/** A malformed struct has NULL fields, and its text in the field for that, if there is one. */
function withCorruptColumn(
  type: DataType,
  context: RecordContext,
  reader: RecordReading['reader'],
): RecordReader {
  if (type.kind !== 'struct') return reader(type, context);
  checkCorruptColumn(type, context);
  const position = type.fields.findIndex(({ name }) => name === corruptColumnOf(context));
  const stored = type.fields.filter((_, at) => at !== position);
  const read = structReader(structType(stored), context, reader);
  const nulls = stored.map(() => null);
  return (text, findings) => {
    const found = read(text, findings) as readonly Value[] | null;
    const isMalformed = findings.problem !== undefined;
    const row = found ?? (isMalformed ? nulls : null);
    return row && position >= 0 ? row.toSpliced(position, 0, isMalformed ? text : null) : row;
  };
}

/** With the option `singleVariantColumn`, the struct's one field takes the whole record. */
export function structReader(
  type: StructType,
  context: RecordContext,
  reader: RecordReading['reader'],
): RecordReader {
  const column = context.options.text('singleVariantColumn');
  if (column === undefined) return reader(type, context);
  const [field] = type.fields;
  if (type.fields.length !== 1 || field.name !== column || field.type.kind !== 'variant') {
    const message = `With singleVariantColumn, the schema must be \`${column}\` VARIANT.`;
    throw new SparkError('INVALID_SINGLE_VARIANT_COLUMN', message);
  }
  const read = reader(field.type, context);
  return (text, findings) => {
    const variant = read(text, findings);
    return variant === null ? null : [variant];
  };
}

export interface Writing {
  readonly check: (type: DataType) => void;
  readonly writer: (type: DataType, context: RecordContext) => (value: never) => string | null;
}

export function toText({ check, writer }: Writing): Behavior<ScalarFunction> {
  return {
    parameters: [{ name: 'expr', type: 'any' }, OPTIONS],
    returns(call) {
      recordContextOf(call, 1);
      if (call.types[0].kind !== 'void') check(call.types[0]);
      return STRING;
    },
    nullable: true,
    display: displayFirst,
    bind: (call) =>
      call.types[0].kind === 'void' ? () => null : writer(call.types[0], recordContextOf(call, 1)),
  };
}

export function schemaOfText(
  infer: (text: string, context: RecordContext) => DataType,
): Behavior<ScalarFunction> {
  return {
    parameters: [{ ...TEXT, constant: true }, OPTIONS],
    returns(call) {
      recordContextOf(call, 1);
      if (call.constant(0) !== null) return STRING;
      const message = `\`${call.name}\` needs a sample that is not NULL.`;
      throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_NULL', message);
    },
    nullable: false,
    display: displayFirst,
    bind(call) {
      const context = recordContextOf(call, 1);
      return (text: string) => typeSql(infer(text, context));
    },
  };
}

/** JSON and XML name the entries of a map, so its keys are strings. */
export function requireStringKeys(type: DataType, format: 'JSON' | 'XML'): void {
  if (!containsType(type, (inner) => inner.kind === 'map' && inner.key.kind !== 'string')) return;
  throw new SparkError(
    `DATATYPE_MISMATCH.INVALID_${format}_MAP_KEY_TYPE`,
    `${format} cannot be read as ${typeSql(type)}: the keys of a map must be strings.`,
  );
}
