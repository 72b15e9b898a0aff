/** `from_csv`, `to_csv` and `schema_of_csv`. */
import { SparkError } from '../../errors/spark-error.js';
import {
  containsType,
  type DataType,
  innerTypes,
  STRING,
  structType,
  typeSql,
  mapType,
  VARIANT,
  VOID,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { variantOf } from '../../types/variant/build.js';
import { type FunctionDeclaration, scalar } from '../declaration.js';
import { fromText, type RecordReader, schemaOfText, toText } from '../records/declarations.js';
import { describeMismatch } from '../records/malformed.js';
import type { RecordContext } from '../records/options.js';
import { readingDialectOf } from './dialect.js';
import { splitRecord } from './fields.js';
import { typeWidener } from './inference.js';
import { fieldParser, nullFilter } from './reading.js';
import { csvWriter } from './writing.js';

/** Gives the fields' texts, with `null` for NULL, or `undefined` for an empty line or a comment. */
function lineSplitter(context: RecordContext): (line: string) => (string | null)[] | undefined {
  const { options } = context;
  const dialect = readingDialectOf(options);
  const comment = options.character('comment');
  const textOf = nullFilter(context);
  const mostFields = options.integer('maxColumns') ?? 20480;
  const longestField = options.integer('maxCharsPerColumn') ?? -1;
  return (line) => {
    if (line === '' || line[0] === comment) return undefined;
    const { fields } = splitRecord(line, dialect);
    const isLong = longestField >= 0 && fields.some((field) => (field?.length ?? 0) > longestField);
    if (!isLong && fields.length <= mostFields) return fields.map(textOf);
    const option = isLong ? 'maxCharsPerColumn' : 'maxColumns';
    throw new SparkError(
      'MALFORMED_CSV_RECORD',
      `A line of CSV has more than the option ${option} allows.`,
    );
  };
}

function csvReader(type: DataType, context: RecordContext): RecordReader {
  if (type.kind !== 'struct') return variantReader(context);
  const { fields } = type;
  const split = lineSplitter(context);
  const parsers = fields.map((field) => fieldParser(field.type, context));
  return (line, findings) => {
    const texts = split(line);
    if (texts && texts.length !== fields.length) {
      findings.problem = `it has ${texts.length} fields, and the schema has ${fields.length}`;
    }
    return fields.map((field, at) => {
      const text = texts?.[at] ?? null;
      const value = text === null ? null : parsers[at](text);
      if (value === undefined) findings.problem ??= describeMismatch(`'${text ?? ''}'`, field);
      return value ?? null;
    });
  };
}

/** The whole line as one object, with the fields `_c0`, `_c1`…. */
function variantReader(context: RecordContext): RecordReader {
  const split = lineSplitter(context);
  const parse = fieldParser(VARIANT, context);
  const type = mapType(STRING, VARIANT);
  return (line) => {
    const values = (split(line) ?? []).map((text) =>
      text === null ? null : (parse(text) ?? null),
    );
    return variantOf({ keys: values.map((_, at) => `_c${at}`), values }, type);
  };
}

function inferType(line: string, context: RecordContext): DataType {
  const texts = lineSplitter(context)(line);
  if (!texts) throw new SparkError('INVALID_ARGUMENT', 'The sample of CSV has no fields.');
  const widen = typeWidener(context);
  return structType(
    texts.map((text, at) => ({
      name: `_c${at}`,
      type: text ? widen(VOID, text) : STRING,
      nullable: true,
    })),
  );
}

export const csvFunctions: readonly FunctionDeclaration[] = [
  scalar({
    names: ['from_csv'],
    takesTextApart: true,
    doc: 'A line of CSV as a struct, with the options of the CSV source. What does not fit is NULL.',
    examples: [["from_csv('1,x', 'a INT, b INT')", '{"a":1,"b":null}']],
    ...fromText({
      check(type) {
        if (type.kind === 'struct') return;
        const message = `The schema of \`from_csv\` must be a struct, not ${typeSql(type)}.`;
        throw new SparkError('INVALID_SCHEMA.NON_STRUCT_TYPE', message);
      },
      reader: csvReader,
    }),
    nullable: (call) => call.arguments[0].nullable,
  }),
  scalar({
    names: ['to_csv'],
    doc: 'A struct as a line of CSV, with the options of the CSV source.',
    examples: [["to_csv(struct(1, 'a,b', NULL))", '1,"a,b",']],
    ...toText({
      check(type) {
        if (type.kind === 'struct' && !containsType(type, ({ kind }) => kind === 'variant')) return;
        const message = `\`to_csv\` takes a struct that holds no variant, not ${typeSql(type)}.`;
        throw new SparkError('DATATYPE_MISMATCH.UNSUPPORTED_INPUT_TYPE', message);
      },
      writer(type, context) {
        const write = csvWriter(innerTypes(type), context);
        return (row: readonly Value[]) => write(row) || null;
      },
    }),
  }),
  scalar({
    names: ['schema_of_csv'],
    doc: 'The struct type that is inferred from a constant line of CSV, in SQL.',
    examples: [["schema_of_csv('1,a')", 'STRUCT<_c0: INT, _c1: STRING>']],
    ...schemaOfText(inferType),
  }),
];
