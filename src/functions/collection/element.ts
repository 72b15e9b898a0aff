/** One element of an array or a map. */
import { SparkError } from '../../errors/spark-error.js';
import { type DataType, INT, type MapType } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import type { MapValue, Value } from '../../types/value.js';
import type { Behavior } from '../behavior.js';
import { refuseUntypedNulls, requireType } from '../coercion/implicit.js';
import { tightestType } from '../coercion/widen.js';
import {
  type Body,
  type CallSite,
  type ParameterType,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import { arrayTypeAt } from './array.js';
import { castToKeyType } from './map-parts.js';
import { finderFor } from './search.js';
import { elementVectors, mapValueVectors } from './vectors.js';

function lookUpIn({ key: keyType }: MapType): Body {
  const find = finderFor(keyType);
  return ({ keys, values }: MapValue, key: Value) => values[find(keys, key)] ?? null;
}

function outOfRange(index: Exact, length: number, alternative: string): string {
  return (
    `The index ${index} is outside an array of length ${length}. ` +
    `To get NULL instead, use \`${alternative}\`.`
  );
}

/** `offset` is from 0. Spark looks into `array(…)`, so that `array(1, NULL)[0]` is not nullable. */
function isElementNullable(call: CallSite, offset: number, failsOutside: boolean): boolean {
  const [array, index] = call.arguments;
  const written = array.kind === 'call' && array.name === 'array' ? array.arguments : [];
  if (offset in written) return written[offset].nullable;
  return !failsOutside || array.nullable || index.nullable || arrayTypeAt(call, 0).containsNull;
}

/** Only a literal counts: another constant may fail, and must not until a row reaches it. */
function constantIndex({ arguments: [, index] }: CallSite): number {
  return index.kind === 'literal' ? Number(index.value ?? NaN) : NaN;
}

type Strictness = (call: CallSite) => boolean;
const IN_ANSI_MODE: Strictness = ({ settings }) => settings.ansi;
const NEVER: Strictness = () => false;

function fromZero(failsOutside: Strictness, indexType: ParameterType): Behavior<ScalarFunction> {
  return {
    parameters: [
      { name: 'array', type: 'array' },
      { name: 'index', type: indexType },
    ],
    coerce: (call) => refuseUntypedNulls(call, [0]),
    returns: (call) => arrayTypeAt(call, 0).element,
    nullable: (call) => isElementNullable(call, constantIndex(call), failsOutside(call)),
    bind(call) {
      const fails = failsOutside(call);
      return (elements: readonly Value[], written: Exact) => {
        // Spark reads only the low 32 bits of an index.
        const index =
          typeof written === 'number' ? written | 0 : Number(BigInt.asIntN(32, written));
        if (index >= 0 && index < elements.length) return elements[index];
        if (!fails) return null;
        throw new SparkError('INVALID_ARRAY_INDEX', outOfRange(index, elements.length, 'get'));
      };
    },
    bindVectors(call) {
      const index = constantIndex(call);
      return (index | 0) === index ? elementVectors(index, false, failsOutside(call)) : undefined;
    },
  };
}

function elementType(call: CallSite): DataType {
  const [type] = call.types;
  return type.kind === 'map' ? type.value : arrayTypeAt(call, 0).element;
}

function fromOne(failsOutside: Strictness): Behavior<ScalarFunction> {
  return {
    parameters: [
      { name: 'collection', type: ['array', 'map'] },
      { name: 'key', type: 'any' },
    ],
    coerce(call) {
      const [type, { kind }] = call.types;
      if (type.kind === 'map') return castToKeyType(call, tightestType);
      refuseUntypedNulls(call, [0, 1]);
      const isShort = kind === 'tinyint' || kind === 'smallint';
      return [call.arguments[0], requireType(call, 1, INT, !isShort)];
    },
    returns: elementType,
    nullable: (call) =>
      call.types[0].kind === 'map' ||
      isElementNullable(call, constantIndex(call) - 1, failsOutside(call)),
    bind(call) {
      if (call.types[0].kind === 'map') return lookUpIn(call.types[0]);
      const fails = failsOutside(call);
      return (elements: readonly Value[], index: number) => {
        if (index === 0) {
          const message = `\`${call.name}\` counts from 1, or from -1 at the end. There is no 0.`;
          throw new SparkError('INVALID_INDEX_OF_ZERO', message);
        }
        const element = elements.at(index > 0 ? index - 1 : index);
        if (element !== undefined || !fails) return element ?? null;
        const message = outOfRange(index, elements.length, 'try_element_at');
        throw new SparkError('INVALID_ARRAY_INDEX_IN_ELEMENT_AT', message);
      };
    },
    bindVectors(call) {
      if (call.types[0].kind === 'map') return mapValueVectors(call);
      const index = constantIndex(call);
      if (!index) return undefined;
      return elementVectors(index > 0 ? index - 1 : index, index < 0, failsOutside(call));
    },
  };
}

export const elementFunctions = [
  scalar({
    names: ['array_item'],
    internal: true,
    doc: '`array[index]`, counted from 0. Outside the array, NULL with ANSI off and else an error.',
    examples: [["array('a', 'b')[1]", 'b']],
    ...fromZero(IN_ANSI_MODE, 'integral'),
  }),
  scalar({
    names: ['get'],
    doc: 'The element at an index from 0, or NULL outside the array.',
    examples: [["get(array('a', 'b'), 2)", 'NULL']],
    ...fromZero(NEVER, INT),
  }),
  scalar({
    names: ['map_value'],
    internal: true,
    parameters: [
      { name: 'map', type: 'map' },
      { name: 'key', type: 'any' },
    ],
    coerce: (call) => [call.arguments[0], requireType(call, 1, (call.types[0] as MapType).key)],
    returns: elementType,
    nullable: true,
    doc: '`map[key]`, or NULL if the map has no such key.',
    examples: [["map('a', 1)['a']", '1']],
    bind: ({ types }) => lookUpIn(types[0] as MapType),
    bindVectors: mapValueVectors,
  }),
  scalar({
    names: ['element_at'],
    doc: "A map's value for a key, or an array's element counted from 1, or from -1 at the end.",
    examples: [
      ["element_at(array('a', 'b'), -1)", 'b'],
      ["element_at(map(1, 'a'), 2)", 'NULL'],
    ],
    ...fromOne(IN_ANSI_MODE),
  }),
  scalar({
    names: ['try_element_at'],
    doc: 'Like `element_at`, but NULL outside the array in ANSI mode too.',
    examples: [["try_element_at(array('a'), 2)", 'NULL']],
    ...fromOne(NEVER),
    nullable: true,
  }),
];
