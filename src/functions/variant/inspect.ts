/** Functions that look at the top level of a variant. */
import { BOOLEAN, INT, STRING, VARIANT } from '../../types/data-type.js';
import type { VariantValue } from '../../types/value.js';
import { isVariantNull, openVariant } from '../../types/variant/read.js';
import type { Behavior } from '../behavior.js';
import { generator, type GeneratorFunction, type Parameter, scalar } from '../declaration.js';

const PARAMETERS: readonly Parameter[] = [{ name: 'input', type: VARIANT, strict: true }];

const EXPLODE: Behavior<GeneratorFunction> = {
  parameters: PARAMETERS,
  acceptsNamedArguments: true,
  columns: () => [
    { name: 'pos', type: INT, nullable: false },
    { name: 'key', type: STRING, nullable: true },
    { name: 'value', type: VARIANT, nullable: false },
  ],
  bind: () => (variant: VariantValue | null) => {
    const content = variant && openVariant(variant);
    if (!content || !('items' in content)) return [];
    return content.items.map((item, at) => [at, 'keys' in content ? content.keys[at] : null, item]);
  },
};

export const inspectionFunctions = [
  scalar({
    names: ['is_variant_null'],
    parameters: PARAMETERS,
    returns: BOOLEAN,
    nullable: false,
    acceptsNulls: true,
    doc: "Whether a variant holds JSON's null. False for SQL's NULL.",
    examples: [["is_variant_null(parse_json('null'))", 'true']],
    bind: () => (variant: VariantValue | null) => variant !== null && isVariantNull(variant),
  }),
  generator({
    names: ['variant_explode'],
    doc: 'In FROM, a row of `pos`, `key` and `value` for each field or element of a variant.',
    examples: [[`SELECT * FROM variant_explode(parse_json('{"a": 1}'))`, '0\ta\t1']],
    ...EXPLODE,
  }),
  generator({
    names: ['variant_explode_outer'],
    doc: 'Like `variant_explode`, but a variant with no parts gives one row of NULLs.',
    examples: [["SELECT * FROM variant_explode_outer(parse_json('1'))", 'NULL\tNULL\tNULL']],
    outer: true,
    ...EXPLODE,
  }),
];
