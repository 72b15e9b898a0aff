/** The type that a variant's content would have as an ordinary value. */
import * as types from '../../types/data-type.js';
import type { DataType } from '../../types/data-type.js';
import type { VariantValue } from '../../types/value.js';
import { openVariant } from '../../types/variant/read.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import { aggregate, type Parameter, scalar } from '../declaration.js';
import { mergeFields, mergeScalarTypes } from '../records/merge-types.js';

function typeOf(variant: VariantValue): DataType {
  const content = openVariant(variant);
  if (content.kind === 'null') return types.VOID;
  if (content.kind === 'scalar') return content.type;
  const inner = content.items.map(typeOf);
  if (content.kind === 'array') return types.arrayType(inner.reduce(merge, types.VOID));
  return mergeFields(
    content.keys.map((name, at) => ({ name, type: inner[at] })),
    merge,
  );
}

function merge(a: DataType, b: DataType): DataType {
  if (a.kind === 'array' && b.kind === 'array') return types.arrayType(merge(a.element, b.element));
  if (a.kind === 'struct' && b.kind === 'struct')
    return mergeFields([...a.fields, ...b.fields], merge);
  const kinds = [a.kind, b.kind];
  if (kinds.includes('float') && kinds.includes('bigint')) return types.FLOAT;
  return mergeScalarTypes(a, b, types.VARIANT);
}

function describe(type: DataType): string {
  if (type.kind === 'array') return `ARRAY<${describe(type.element)}>`;
  if (type.kind !== 'struct') return types.typeSql(type);
  const fields = type.fields.map(
    (field) => `${types.quoteIfNeeded(field.name)}: ${describe(field.type)}`,
  );
  return `OBJECT<${fields.join(', ')}>`;
}

const PARAMETERS: readonly Parameter[] = [{ name: 'v', type: types.VARIANT, strict: true }];

export const schemaFunctions = [
  scalar({
    names: ['schema_of_variant'],
    parameters: PARAMETERS,
    returns: types.STRING,
    doc: 'The type of what a variant holds, in SQL.',
    examples: [[`schema_of_variant(parse_json('[{"a": 1}]'))`, 'ARRAY<OBJECT<a: BIGINT>>']],
    bind: () => (variant: VariantValue) => describe(typeOf(variant)),
  }),
  aggregate({
    names: ['schema_of_variant_agg'],
    parameters: PARAMETERS,
    returns: types.STRING,
    nullable: false,
    doc: 'The type that holds what all the variants hold, in SQL.',
    examples: [
      ["SELECT schema_of_variant_agg(parse_json(j)) FROM VALUES ('1'), ('1e0') t(j)", 'DOUBLE'],
    ],
    bind: () =>
      accumulatorOf<{ type: DataType }>({
        empty: () => ({ type: types.VOID }),
        add(state, variant: VariantValue) {
          state.type = merge(state.type, typeOf(variant));
        },
        merge(state, later) {
          state.type = merge(state.type, later.type);
        },
        result: ({ type }) => describe(type),
      }),
  }),
];
