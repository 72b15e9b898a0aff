/** XML as values of a given type. */
import { notImplemented } from '../../errors/spark-error.js';
import { foldName } from '../../settings/settings.js';
import {
  type DataType,
  type Field,
  isFloating,
  isInterval,
  type MapType,
  typeSql,
} from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { buildVariant } from '../../types/variant/build.js';
import { type Content, NULL_CONTENT } from '../../types/variant/layout.js';
import { fieldParser } from '../csv/reading.js';
import type { RecordReader } from '../records/declarations.js';
import { describeMismatch, type Findings } from '../records/malformed.js';
import type { RecordContext } from '../records/options.js';
import { contentGuesser } from '../variant/from-text.js';
import { bytesParser } from './bytes.js';
import { isPlain, type Member, membersByName, namingOf, recordParser } from './document.js';

/** Gives `undefined` for a member that is not a value of the type. */
type Converter = (member: Member) => Value | undefined;

const BITS = new Map([
  ['0', false],
  ['1', true],
]);

export function xmlReader(type: DataType, context: RecordContext): RecordReader {
  const parse = recordParser(context.options);
  const convert =
    type.kind === 'struct' ? rowConverter(type.fields, context) : variantConverter(context);
  return (text, findings) => {
    const root = parse(text);
    if (typeof root !== 'string') return convert(root, findings);
    findings.problem = root;
    return null;
  };
}

/** Reads the fields up to the first that does not fit. An array gathers the members of its name. */
function rowConverter(
  fields: readonly Field[],
  context: RecordContext,
): (element: Member, findings: Findings) => Value[] {
  const { options, settings } = context;
  if (fields.some(({ name }) => name === (options.text('wildcardColName') ?? 'xs_any'))) {
    throw notImplemented('wildcard columns in XML');
  }
  const positions = new Map(fields.map(({ name }, at) => [foldName(name, settings), at]));
  const converters = fields.map(({ type }) =>
    converterFor(type.kind === 'array' ? type.element : type, context),
  );
  return ({ members }, findings) => {
    const row = new Array<Value>(fields.length).fill(null);
    for (const member of members) {
      const at = positions.get(foldName(member.name, settings));
      if (at === undefined) continue;
      const value = converters[at](member);
      if (value === undefined) {
        findings.problem = describeMismatch(member.markup?.() ?? member.text ?? '', fields[at]);
        break;
      }
      if (fields[at].type.kind === 'array') ((row[at] ??= []) as Value[]).push(value);
      else row[at] = value;
    }
    return row;
  };
}

function converterFor(type: DataType, context: RecordContext): Converter {
  switch (type.kind) {
    case 'string':
      return ({ text, markup }) => markup?.() ?? text;
    case 'variant':
      return variantConverter(context);
    case 'array':
      throw notImplemented(`reading ${typeSql(type)} inside an array or a map from XML`);
    case 'map':
      return mapConverter(type, context);
    case 'struct': {
      const convert = rowConverter(type.fields, context);
      return (member) => {
        const findings: Findings = {};
        const row = convert(member, findings);
        return findings.problem === undefined ? row : undefined;
      };
    }
    default: {
      const parse = scalarParser(type, context);
      return ({ text, markup }) => (markup ? undefined : text ? parse(text) : null);
    }
  }
}

function scalarParser(type: DataType, context: RecordContext): (text: string) => Value | undefined {
  if (isInterval(type)) return () => undefined;
  if (type.kind === 'binary') return bytesParser(context.settings);
  const parse = fieldParser(type, context);
  if (type.kind === 'boolean') return (text) => BITS.get(text) ?? parse(text);
  if (!isFloating(type)) return parse;
  // The words for infinity that CSV has are not numbers here.
  return (text) => (text.endsWith('Inf') ? undefined : parse(text.replaceAll(',', '')));
}

function mapConverter(type: MapType, context: RecordContext): Converter {
  const convert = converterFor(type.value, context);
  return ({ members, text, markup }): MapValue | null | undefined => {
    if (text) return undefined;
    if (!markup) return null;
    const entries = new Map<string, Value>();
    for (const member of members) {
      const value = convert(member);
      if (value === undefined) return undefined;
      entries.set(member.name, value);
    }
    return { keys: [...entries.keys()], values: [...entries.values()] };
  };
}

/** Members that share a name become an array. */
function variantConverter(context: RecordContext): (member: Member) => Value {
  const naming = namingOf(context.options);
  const guess = contentGuesser([], context);
  const open = (group: readonly Member[]): Content<readonly Member[]> => {
    if (group.length > 1) return { kind: 'array', items: group.map((member) => [member]) };
    const [member] = group;
    if (isPlain(member, naming)) return member.text ? guess(member.text) : NULL_CONTENT;
    const groups = membersByName(member);
    return { kind: 'object', keys: [...groups.keys()], items: [...groups.values()] };
  };
  return (member) => buildVariant([member], open);
}
