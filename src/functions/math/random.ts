/** Random numbers. With a seed, they are those that Spark gives for a single partition. */
import { SparkError } from '../../errors/spark-error.js';
import { isConstant } from '../../plan/expression-tree.js';
import { callText } from '../../plan/sql-text.js';
import type { Settings } from '../../settings/settings.js';
import {
  BIGINT,
  type DataType,
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
} from '../../types/data-type.js';
import { type Exact, MAX_SAFE } from '../../types/exact.js';
import { castTo } from '../cast/cast.js';
import { decimalFor } from '../coercion/decimal.js';
import { tightestType } from '../coercion/widen.js';
import { type CallSite, type Parameter, rewrite, scalar } from '../declaration.js';
import { XorShift } from './xor-shift.js';

const SEED: Parameter = { name: 'seed', type: [INT, BIGINT], optional: true, strict: true };

/** The generator for a call's seed argument, which may be absent. A NULL seed is zero. */
export function generatorFor(call: CallSite, seedIndex: number): XorShift {
  if (seedIndex >= call.arguments.length) return new XorShift(Math.floor(Math.random() * MAX_SAFE));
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

export const randomFunctions = [rand, randn, uniform];
