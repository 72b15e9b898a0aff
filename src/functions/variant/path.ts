/** `variant_get`: the part of a variant at a path such as `$.items[0]['unit price']`. */
import { SparkError } from '../../errors/spark-error.js';
import type { CastMode } from '../../logical/expression.js';
import { callText } from '../../syntax/name-text.js';
import { type DataType, STRING, typeSql, VARIANT } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value, VariantValue } from '../../types/value.js';
import { variantPart } from '../../types/variant/read.js';
import type { Behavior } from '../behavior.js';
import { bindCast, canCast } from '../cast/cast.js';
import { type CallSite, scalar, type ScalarFunction } from '../declaration.js';
import { schemaArgument } from '../records/arguments.js';
import { memoized } from '../memoize.js';

const STEP = /\[(\d+)\]|\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]/gy;

function parsePath(path: string, name: string): (number | Uint8Array)[] {
  const steps = [...path.slice(1).matchAll(STEP)];
  if (`$${steps.map(([text]) => text).join('')}` !== path) {
    throw new SparkError(
      'INVALID_VARIANT_GET_PATH',
      `\`${name}\` cannot follow the path '${path}'. ` +
        `A path is $, and then steps such as [0], .name, ['name'] and ["name"].`,
    );
  }
  // Of the groups, `join` leaves out those that took no part in the match.
  return steps.map(([, index, ...names]) => (index ? Number(index) : encodeUtf8(names.join(''))));
}

function targetType(call: CallSite): DataType {
  const type = call.arguments.length > 2 ? schemaArgument(call, 2) : VARIANT;
  if (canCast(VARIANT, type, 'ansi')) return type;
  const message = `A variant cannot be read as ${typeSql(type)}.`;
  throw new SparkError('DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION', message);
}

function getter(mode: CastMode): Behavior<ScalarFunction> {
  return {
    parameters: [
      { name: 'v', type: VARIANT, strict: true },
      { name: 'path', type: STRING, strict: true },
      { name: 'type', type: 'any', optional: true },
    ],
    returns: targetType,
    nullable: true,
    display: (texts, { name }) => callText(name, texts.slice(0, 2)),
    bind({ name, type, settings }) {
      const cast = bindCast(VARIANT, type, mode, settings).body as (part: VariantValue) => Value;
      const stepsOf = memoized((path) => parsePath(path, name));
      return (variant: VariantValue, path: string) => {
        let part: VariantValue | undefined = variant;
        for (const step of stepsOf(path)) part &&= variantPart(part, step);
        return part ? cast(part) : null;
      };
    },
  };
}

export const pathFunctions = [
  scalar({
    names: ['variant_get'],
    doc: 'The part of a variant at a path, cast to a type if one is named. NULL if there is no such part.',
    examples: [[`variant_get(parse_json('{"a": [1, "2"]}'), '$.a[1]', 'int')`, '2']],
    ...getter('ansi'),
  }),
  scalar({
    names: ['try_variant_get'],
    doc: 'Like `variant_get`, but NULL where the cast fails.',
    examples: [[`try_variant_get(parse_json('["x"]'), '$[0]', 'int')`, 'NULL']],
    ...getter('try'),
  }),
];
