/** Rounding to a number of decimal places, which is negative for tens, hundreds and so on. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { callText } from '../../syntax/name-text.js';
import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  INT,
  isIntegral,
} from '../../types/data-type.js';
import { boundedDecimalType, powerOfTen, rescale, type Rounding } from '../../types/decimal.js';
import { type Exact, multiplyExact, toExact } from '../../types/exact.js';
import { castTo } from '../cast/cast.js';
import { saturateToInt64 } from '../cast/to-integral.js';
import { wholeDigits } from '../coercion/decimal.js';
import { requireType } from '../coercion/implicit.js';
import {
  type Body,
  type BoundCall,
  type CallSite,
  type Example,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import { onOverflow, withinPrecision } from '../operators/failure.js';
import { integerFitter } from '../operators/integers.js';
import { inCapitals } from './elementary.js';

/** No number has a digit this far from its point, on either side. */
const FARTHEST_PLACE = 400;
/** The highest power of ten that a double holds exactly. */
const EXACT_POWER_LIMIT = 22;

function placesOf(call: CallSite): number {
  const places = Number(call.constant(1) ?? 0);
  return Math.max(-FARTHEST_PLACE, Math.min(places, FARTHEST_PLACE));
}

/** Leaves room for a carry: 9.9 becomes 10. */
function roundedType(type: DataType, places: number): DataType {
  if (type.kind !== 'decimal') return type;
  const scale = Math.max(0, Math.min(type.scale, places));
  return boundedDecimalType(Math.max(wholeDigits(type), -places) + 1 + scale, scale);
}

/** Gives an unscaled value at the scale `places`, or at zero if that is negative. */
function roundExact(value: Exact, scale: number, places: number, rounding: Rounding): Exact {
  const rounded = rescale(value, scale, places, rounding);
  return places < 0 ? multiplyExact(rounded, powerOfTen(-places)) : rounded;
}

/** Spark rounds the digits that a double prints as, so 1.005 goes up though its value is lower. */
function roundDigits(value: number, places: number, rounding: Rounding): number {
  if (!Number.isFinite(value)) return value;
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const scale = fraction.length - Number(exponent);
  if (scale <= places) return value + 0;
  const rounded = rescale(toExact(BigInt(whole + fraction)), scale, places, rounding);
  return Number(`${rounded}e${-places}`);
}

function doubleRounder(places: number, rounding: Rounding): (value: number) => number {
  if (places < 0 || places > EXACT_POWER_LIMIT) {
    return (value) => roundDigits(value, places, rounding);
  }
  const factor = Number(powerOfTen(places));
  return (value) => {
    const scaled = value * factor;
    const nearest = Math.round(scaled);
    // Below 10^12 the product is off by under 0.001, so away from a half it decides alone.
    const isClear = Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499;
    return isClear ? nearest / factor + 0 : roundDigits(value, places, rounding);
  };
}

function bindRounding(call: BoundCall, rounding: Rounding): Body {
  const [type] = call.types;
  const places = placesOf(call);
  if (type.kind === 'decimal') {
    const kept = Math.min(places, type.scale);
    const result = call.type as DecimalType;
    return (value: Exact) => withinPrecision(roundExact(value, type.scale, kept, rounding), result);
  }
  if (isIntegral(type)) {
    const fit = integerFitter(type, call.settings.ansi ? onOverflow('ansi', type) : undefined);
    return (value: Exact) => (places < 0 ? fit(roundExact(value, 0, places, rounding)) : value);
  }
  const round = doubleRounder(places, rounding);
  return type.kind === 'float' ? (value: number) => Math.fround(round(value)) : round;
}

function toNearest(
  name: string,
  rounding: Rounding,
  doc: string,
  examples: readonly Example[],
): ScalarFunction {
  return scalar({
    names: [name],
    parameters: [
      { name: 'value', type: 'numeric' },
      { name: 'scale', type: INT, default: literal(0, INT), constant: true },
    ],
    doc,
    examples,
    returns: (call) => roundedType(call.types[0], placesOf(call)),
    nullable: true,
    bind: (call) => bindRounding(call, rounding),
  });
}

/** Without a scale, all but decimals give a BIGINT. With one, every number is read as a decimal. */
function directedOperands(call: CallSite): Expression[] {
  const [value, scale] = call.arguments;
  if (!scale) return [isIntegral(value.type) ? castTo(value, BIGINT, call.settings) : value];
  if (scale.type.kind !== 'int' || typeof call.constant(1) !== 'number') {
    const message = `The scale of \`${call.name}\` must be a constant INT that is not NULL.`;
    throw new SparkError('NON_FOLDABLE_ARGUMENT', message);
  }
  return [requireType(call, 0, 'decimal'), scale];
}

function directedType(call: CallSite): DataType {
  const [type] = call.types;
  if (type.kind !== 'decimal') return BIGINT;
  return call.types.length === 1 && type.scale === 0 ? type : roundedType(type, placesOf(call));
}

function directed(
  names: readonly string[],
  rounding: 'floor' | 'ceiling',
  doc: string,
  examples: readonly Example[],
): ScalarFunction {
  const narrow =
    rounding === 'floor'
      ? (value: number) => Math.floor(value) + 0
      : (value: number) => Math.ceil(value) + 0;
  return scalar({
    names,
    parameters: [
      { name: 'value', type: [DOUBLE, 'decimal', BIGINT] },
      { name: 'scale', type: INT, optional: true },
    ],
    doc,
    examples,
    coerce: directedOperands,
    display: (texts, call) =>
      texts.length === 1 ? inCapitals(names[0])(texts, call) : callText(call.name, texts),
    returns: directedType,
    nullable: true,
    bind: (call) =>
      call.types[0].kind === 'double'
        ? { body: (value: number) => saturateToInt64(narrow(value)), narrow }
        : bindRounding(call, rounding),
  });
}

export const roundingFunctions = [
  toNearest('round', 'halfUp', 'Rounds to `scale` decimal places, half away from zero.', [
    ['round(-2.5)', '-3'],
    ['round(1.005D, 2)', '1.01'],
    ['round(1250, -2)', '1300'],
  ]),
  toNearest('bround', 'halfEven', 'Rounds to `scale` decimal places, half to even.', [
    ['bround(0.125, 2)', '0.12'],
    ['bround(1250, -2)', '1200'],
  ]),
  directed(['floor'], 'floor', 'Rounds down, to a whole number or to `scale` places.', [
    ['floor(-1.5D)', '-2'],
    ['floor(1.259, 2)', '1.25'],
  ]),
  directed(['ceil', 'ceiling'], 'ceiling', 'Rounds up, to a whole number or to `scale` places.', [
    ['ceil(9.1)', '10'],
    ['ceil(101, -2)', '200'],
  ]),
];
