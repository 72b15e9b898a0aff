/** Functions that make a variant. */
import { SparkError } from '../../errors/spark-error.js';
import { isNested, STRING, typeSql, VARIANT, withNullableParts } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { variantOf } from '../../types/variant/build.js';
import { canCast } from '../cast/cast.js';
import { type Parameter, scalar } from '../declaration.js';
import { parseJson, STRICT } from '../json/syntax.js';
import { orUndefined } from '../records/scalars.js';
import { jsonToVariant } from './from-json.js';

const JSON_TEXT: Parameter = { name: 'jsonStr', type: STRING, strict: true };

export const constructionFunctions = [
  scalar({
    names: ['parse_json'],
    takesTextApart: true,
    parameters: [JSON_TEXT],
    returns: VARIANT,
    doc: 'JSON text as a variant. Fails if the text is not JSON, or an object repeats a key.',
    examples: [[`parse_json('{"b": 1.50, "a": null}')`, '{"a":null,"b":1.5}']],
    bind({ settings }) {
      const convert = jsonToVariant(settings);
      return (text: string) => {
        const json = parseJson(text, STRICT);
        if (typeof json !== 'string') return convert(json);
        throw new SparkError(
          'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
          `The text is not JSON: ${json}. To get NULL instead, use try_parse_json.`,
        );
      };
    },
  }),
  scalar({
    names: ['try_parse_json'],
    takesTextApart: true,
    parameters: [JSON_TEXT],
    returns: VARIANT,
    nullable: true,
    doc: 'Like `parse_json`, but NULL where that fails.',
    examples: [["try_parse_json('{')", 'NULL']],
    bind({ settings }) {
      const convert = jsonToVariant(settings);
      return (text: string) => {
        const json = parseJson(text, STRICT);
        return typeof json === 'string' ? null : (orUndefined(convert)(json) ?? null);
      };
    },
  }),
  scalar({
    names: ['to_variant_object'],
    parameters: [{ name: 'expr', type: 'any' }],
    returns({ types: [type] }) {
      if (isNested(type) && canCast(VARIANT, withNullableParts(type), 'ansi')) return VARIANT;
      throw new SparkError(
        'DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION',
        `\`to_variant_object\` cannot convert ${typeSql(type)}. ` +
          'It takes structs, arrays, and maps with string keys.',
      );
    },
    doc: 'A struct, an array or a map as a variant. Structs and maps become objects.',
    examples: [["to_variant_object(named_struct('b', 1, 'a', array(2)))", '{"a":[2],"b":1}']],
    bind:
      ({ types }) =>
      (value: Value) =>
        variantOf(value, types[0]),
  }),
];
