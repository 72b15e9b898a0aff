/**
 * A stored variant is a group of `metadata`, `value` and perhaps `typed_value`. Shredding moves what
 * fits a common schema to `typed_value`, whose elements and fields are again such pairs.
 */
import { type DataType, type Field, VARIANT } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { buildVariant, openTyped, type Typed } from '../../types/variant/build.js';
import { type Content, NULL_CONTENT } from '../../types/variant/layout.js';

/** A variant, one level at a time. */
interface Node {
  readonly content: Content<Node>;
}

/** Makes a variant of the values of a group with these fields, if they are those of a variant. */
export function variantBuilder(fields: readonly Field[]): ((parts: Value[]) => Value) | undefined {
  const [metadataAt, valueAt, typedAt] = positionsIn(fields, 'metadata', 'value', 'typed_value');
  if (metadataAt < 0 || Math.max(valueAt, typedAt) < 0) return undefined;
  return (parts) => {
    const [metadata, value] = [parts[metadataAt], parts[valueAt]] as (Uint8Array | null)[];
    if (!metadata) throw malformed();
    if (value && (parts[typedAt] ?? null) === null) return { value, metadata };
    const root = unshred({ value: parts, type: { kind: 'struct', fields } }, metadata);
    return buildVariant(root ?? { content: NULL_CONTENT }, ({ content }) => content);
  };
}

/** `undefined` where both halves of the pair are NULL: a field that the object lacks. */
function unshred(pair: Typed, metadata: Uint8Array): Node | undefined {
  if (pair.type.kind !== 'struct' || pair.value === null) throw malformed();
  const { fields } = pair.type;
  const parts = pair.value as readonly Value[];
  const [valueAt, typedAt] = positionsIn(fields, 'value', 'typed_value');
  const bytes = parts[valueAt] as Uint8Array | null | undefined;
  const rest = bytes ? nodeOf({ value: bytes, metadata }, VARIANT) : undefined;
  if ((parts[typedAt] ?? null) === null) return rest;

  const typed = openTyped({ value: parts[typedAt], type: fields[typedAt].type });
  if (!('items' in typed)) return { content: typed };
  const items = typed.items.map((item) => unshred(item, metadata));
  if (typed.kind === 'array') {
    return { content: { ...typed, items: items.map((item) => item ?? { content: NULL_CONTENT }) } };
  }
  const others = rest?.content ?? { kind: 'object', keys: [], items: [] };
  if (others.kind !== 'object') throw malformed();
  const keys = [...typed.keys.filter((_, at) => items[at]), ...others.keys];
  const present = [...items.filter((item) => item !== undefined), ...others.items];
  return { content: { kind: 'object', keys, items: present } };
}

function nodeOf(value: Value, type: DataType): Node {
  const content = openTyped({ value, type });
  if (!('items' in content)) return { content };
  return { content: { ...content, items: content.items.map((it) => nodeOf(it.value, it.type)) } };
}

function positionsIn(fields: readonly Field[], ...names: string[]): number[] {
  return names.map((wanted) => fields.findIndex(({ name }) => name === wanted));
}

function malformed(): Error {
  return new Error('a VARIANT column is malformed');
}
