/** Random numbers. With a seed, they are those that Spark gives for a single partition. */
import { SparkError } from '../../errors/spark-error.js';
import { isConstant } from '../../logical/expression-tree.js';
import type { Settings } from '../../settings/settings.js';
import { callText } from '../../syntax/name-text.js';
import {
  BIGINT,
  type DataType,
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
  STRING,
} from '../../types/data-type.js';
import { type Exact, MAX_SAFE } from '../../types/exact.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { castTo } from '../cast/cast.js';
import { decimalFor } from '../coercion/decimal.js';
import { tightestType } from '../coercion/widen.js';
import { type CallSite, type Parameter, rewrite, scalar } from '../declaration.js';
import { checkValueSize } from '../size-limit.js';
import { MersenneTwister } from './mersenne-twister.js';
import { XorShift } from './xor-shift.js';

const SEED: Parameter = { name: 'seed', type: [INT, BIGINT], optional: true, strict: true };

export function randomSeed(): number {
  return Math.floor(Math.random() * MAX_SAFE);
}

/** The generator for a call's seed argument, which may be absent. A NULL seed is zero. */
export function generatorFor(call: CallSite, seedIndex: number): XorShift {
  if (seedIndex >= call.arguments.length) return new XorShift(randomSeed());
  return new XorShift((call.constant(seedIndex) ?? 0) as Exact);
}

const SEEDED = {
  parameters: [SEED],
  coerce: (call: CallSite) => {
    if (call.arguments.every(isConstant)) return call.arguments;
    const message = `The seed of \`${call.name}\` must be a constant.`;
    throw new SparkError('SEED_EXPRESSION_IS_UNFOLDABLE', message);
  },
  returns: DOUBLE,
  nullable: false,
  acceptsNulls: true,
  nondeterministic: true,
};

const rand = scalar({
  ...SEEDED,
  names: ['rand', 'random'],
  doc: 'A random number from 0 up to 1, uniformly distributed.',
  examples: [['rand(1)', '0.6363787615254752']],
  display: (texts) => callText('rand', texts),
  bind: (call) => {
    const generator = generatorFor(call, 0);
    return () => generator.nextDouble();
  },
});

const randn = scalar({
  ...SEEDED,
  names: ['randn'],
  doc: 'A random number from the standard normal distribution.',
  examples: [['randn(0)', '1.6034991609278433']],
  bind: (call) => {
    const generator = generatorFor(call, 0);
    return () => generator.nextGaussian();
  },
});

function uniformType([min, max]: readonly DataType[], settings: Settings): DataType {
  const isDecimal = [min, max].some(({ kind }) => kind === 'decimal');
  if (!isDecimal) return tightestType(min, max, { ...settings, ansi: false }) ?? DOUBLE;
  if (isFloating(min) || isFloating(max)) return DOUBLE;
  if (isIntegral(min) || isIntegral(max)) return isIntegral(min) ? max : min;
  return decimalFor(max).precision > decimalFor(min).precision ? max : min;
}

const uniform = rewrite({
  names: ['uniform'],
  parameters: [
    { name: 'min', type: 'numeric', constant: true, strict: true },
    { name: 'max', type: 'numeric', constant: true, strict: true },
    { ...SEED, constant: true },
  ],
  doc: 'A random number between two bounds, of their type.',
  examples: [['uniform(1, 10, 0)', '7']],
  rewrite: ({ arguments: operands, types, settings }, { call }) => {
    const [min, max] = operands.slice(0, 2).map((bound) => castTo(bound, DOUBLE, settings));
    const offset = call('*', call('-', max, min), call('rand', ...operands.slice(2)));
    return castTo(call('+', min, offset), uniformType(types, settings), settings);
  },
});

const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

const randomString = scalar({
  ...SEEDED,
  names: ['randstr'],
  parameters: [
    { name: 'length', type: INT, constant: true },
    { ...SEED, constant: true },
  ],
  coerce: undefined,
  returns: STRING,
  doc: 'A random string of ASCII letters and digits.',
  examples: [['randstr(5, 1)', 'fYxVf']],
  bind(call) {
    const generator = generatorFor(call, 1);
    return (length: number | null) => {
      const count = length ?? 0;
      if (count < 0) {
        const message = `The length of \`randstr\` cannot be negative, and is ${count}.`;
        throw new SparkError('INVALID_PARAMETER_VALUE.LENGTH', message);
      }
      checkValueSize(count, 'characters');
      const codes = new Uint8Array(count).map(() =>
        ALPHABET.charCodeAt(Math.abs(generator.nextInt() % ALPHABET.length)),
      );
      return decodeUtf8(codes);
    };
  },
});

/** Version 4, of the variant of RFC 4122. */
function nextUuid(generator: MersenneTwister): string {
  const digits = (kept = -1, set = 0): string =>
    (((generator.nextInt() & kept) | set) >>> 0).toString(16).padStart(8, '0');
  const all = digits() + digits(~0xf000, 0x4000) + digits(0x3fffffff, 0x80000000) + digits();
  return all.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const uuid = scalar({
  ...SEEDED,
  names: ['uuid'],
  returns: STRING,
  doc: 'A random UUID.',
  examples: [['uuid(1)', '1ced31d7-59ef-4bbc-aaf6-d506ef49e4d2']],
  display: () => 'uuid()',
  bind(call) {
    if (call.arguments.length === 0) return () => crypto.randomUUID();
    const generator = new MersenneTwister((call.constant(0) ?? 0) as Exact);
    return () => nextUuid(generator);
  },
});

export const randomFunctions = [rand, randn, uniform, randomString, uuid];
