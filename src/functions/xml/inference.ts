import { SparkError } from '../../errors/spark-error.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import { parseDouble } from '../../types/float-text.js';
import { inferredDatetimeKinds, strictDatetimeParser } from '../records/datetimes.js';
import { corruptColumnOf } from '../records/malformed.js';
import { mergeFields, mergeScalarTypes } from '../records/merge-types.js';
import type { RecordContext } from '../records/options.js';
import { parseBigint, parseBoolean } from '../records/scalars.js';
import { decimalContent } from '../variant/from-json.js';
import { isPlain, type Member, membersByName, namingOf, recordParser } from './document.js';

/** The type of one record, the merging of two, and what is left to do once all are merged. */
export function xmlTyping(context: RecordContext) {
  const naming = namingOf(context.options);
  const scalarType = scalarTyper(context);
  const merge = merger(naming.valueTag);
  const typeOf = (member: Member): DataType =>
    isPlain(member, naming) ? scalarType(member.text) : structOf(member);
  const structOf = (element: Member): DataType => {
    const fields = [...membersByName(element)].map(([name, group]) => {
      const type = group.map(typeOf).reduce(merge);
      return { name, type: group.length > 1 ? types.arrayType(type) : type };
    });
    return mergeFields(fields, merge);
  };
  return { structOf, merge, finish: voidAsString };
}

export function inferXmlType(text: string, context: RecordContext): DataType {
  const root = recordParser(context.options)(text);
  if (typeof root !== 'string') return voidAsString(xmlTyping(context).structOf(root));
  if (context.options.text('mode')?.toUpperCase() === 'FAILFAST') {
    throw new SparkError(
      'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
      `The sample is not XML: ${root}.`,
    );
  }
  return types.structType([{ name: corruptColumnOf(context), type: types.STRING, nullable: true }]);
}

function scalarTyper(context: RecordContext): (text: string | null) => DataType {
  const { options } = context;
  if (options.flag('inferSchema') === false) return () => types.STRING;
  const prefersDecimal = options.flag('prefersDecimal') ?? false;
  const candidates = [
    {
      type: types.DOUBLE,
      parse: (text: string) => (/(\d\.?|NaN|Infinity)$/.test(text) ? parseDouble(text) : undefined),
    },
    { type: types.BOOLEAN, parse: parseBoolean },
    ...inferredDatetimeKinds(context).map((kind) => ({
      type: { kind },
      parse: strictDatetimeParser(kind, context),
    })),
  ];
  return (text) => {
    if (!text) return types.VOID;
    if (parseBigint(text) !== undefined) return types.BIGINT;
    const decimal = prefersDecimal ? decimalContent(text) : undefined;
    if (decimal?.kind === 'scalar') return decimal.type;
    return candidates.find(({ parse }) => parse(text) !== undefined)?.type ?? types.STRING;
  };
}

/** One element passes for an array of one, and plain text for a struct that has a field for it. */
function merger(valueTag: string): (a: DataType, b: DataType) => DataType {
  const elementOf = (type: DataType): DataType => (type.kind === 'array' ? type.element : type);
  const merge = (a: DataType, b: DataType): DataType => {
    if (a.kind === 'array' || b.kind === 'array')
      return types.arrayType(merge(elementOf(a), elementOf(b)));
    if (a.kind !== 'struct') return b.kind === 'struct' ? merge(b, a) : mergeScalarTypes(a, b);
    if (b.kind === 'struct') return mergeFields([...a.fields, ...b.fields], merge);
    if (b.kind === 'void') return a;
    const hasText = a.fields.some(({ name }) => name === valueTag);
    return hasText ? mergeFields([...a.fields, { name: valueTag, type: b }], merge) : types.STRING;
  };
  return merge;
}

function voidAsString(type: DataType): DataType {
  if (type.kind === 'array') return types.arrayType(voidAsString(type.element));
  if (type.kind !== 'struct') return type.kind === 'void' ? types.STRING : type;
  return types.structType(
    type.fields.map((field): Field => ({ ...field, type: voidAsString(field.type) })),
  );
}
