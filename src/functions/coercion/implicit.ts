/** The casts that Spark adds to make an argument fit its parameter. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import { setting, type Settings } from '../../settings/settings.js';
import {
  arrayType,
  type DataType,
  DAY_TIME_INTERVAL,
  DOUBLE,
  INT,
  isIntegral,
  isNumeric,
  isOrderable,
  mapType,
  sameType,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  typeSql,
  VOID,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';
import type { CallSite, ParameterType, TypeClass } from '../declaration.js';
import { decimalFor, DEFAULT_DECIMAL } from './decimal.js';
import { isAnsiInterval, isAtomic, isDatetime } from './widen.js';
import { isCollated, withCollation } from '../../types/collation/names.js';

type Choice = DataType | TypeClass;

interface ClassDefinition {
  readonly description: string;
  /** What an untyped NULL becomes. */
  readonly typical: DataType;
  /** By default, the types of the same kind as `typical`. */
  readonly has?: (type: DataType) => boolean;
}

const CLASSES: Readonly<Record<TypeClass, ClassDefinition>> = {
  any: { description: 'any value', typical: VOID, has: () => true },
  orderable: { description: 'a value that can be sorted', typical: VOID, has: isOrderable },
  numeric: { description: 'a number', typical: DOUBLE, has: isNumeric },
  integral: { description: 'an integer', typical: INT, has: isIntegral },
  decimal: { description: 'a DECIMAL', typical: DEFAULT_DECIMAL },
  anyTimestamp: {
    description: 'a timestamp',
    typical: TIMESTAMP,
    has: ({ kind }) => kind === 'timestamp' || kind === 'timestamp_ntz',
  },
  time: { description: 'a TIME', typical: { kind: 'time', precision: 6 } },
  yearMonthInterval: { description: 'a year-month interval', typical: YEAR_MONTH_INTERVAL },
  dayTimeInterval: { description: 'a day-time interval', typical: DAY_TIME_INTERVAL },
  array: { description: 'an array', typical: arrayType(VOID) },
  map: { description: 'a map', typical: mapType(VOID, VOID) },
  struct: { description: 'a struct', typical: structType([]) },
};

function choicesOf(expected: ParameterType): readonly Choice[] {
  return typeof expected === 'string' || 'kind' in expected ? [expected] : expected;
}

/** Whether a parameter takes the type as it is. */
export function accepts(expected: ParameterType, type: DataType): boolean {
  return choicesOf(expected).some((choice) => {
    if (typeof choice !== 'string')
      return sameType(choice, isCollated(type) ? withCollation(type, undefined) : type);
    const { has, typical } = CLASSES[choice];
    return has ? has(type) : type.kind === typical.kind;
  });
}

/** The type that TIMESTAMP stands for in this session. */
export function sessionTimestampType(settings: Settings): DataType {
  return setting(settings, 'spark.sql.timestampType') === 'TIMESTAMP_NTZ'
    ? TIMESTAMP_NTZ
    : TIMESTAMP;
}

function typicalOf(choice: Choice, settings: Settings): DataType {
  if (choice === 'anyTimestamp') return sessionTimestampType(settings);
  return typeof choice === 'string' ? CLASSES[choice].typical : choice;
}

function implicitType(from: DataType, choice: Choice, settings: Settings): DataType | undefined {
  const to = typicalOf(choice, settings);
  if (from.kind === 'void') return to;
  if (choice === 'decimal' && isNumeric(from)) return decimalFor(from);
  if (choice === 'integral' || to.kind === 'void') return undefined;
  return convertsImplicitly(from, to, settings) ? to : undefined;
}

function convertsImplicitly(from: DataType, to: DataType, settings: Settings): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (from.kind === 'array' && to.kind === 'array') {
    return convertsImplicitly(from.element, to.element, settings);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    return (
      convertsImplicitly(from.key, to.key, settings) &&
      convertsImplicitly(from.value, to.value, settings)
    );
  }
  if (from.kind === 'string') {
    if (settings.ansi) return isAtomic(to) && !isAnsiInterval(to);
    return isNumeric(to) || isDatetime(to) || to.kind === 'time' || to.kind === 'binary';
  }
  if (to.kind === 'string') {
    return isAtomic(from) || (settings.ansi && from.kind === 'calendarInterval');
  }
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** The expression as `expected` takes it, or `undefined` where that needs an explicit cast. */
export function implicitCast(
  expression: Expression,
  expected: ParameterType,
  settings: Settings,
): Expression | undefined {
  if (accepts(expected, expression.type)) return expression;
  for (const choice of choicesOf(expected)) {
    const type = implicitType(expression.type, choice, settings);
    if (type) return castTo(expression, type, settings);
  }
  return undefined;
}

type Arguments = Pick<CallSite, 'name' | 'arguments' | 'settings'>;

/** One argument, cast to fit; or Spark's error. With `strict`, only an untyped NULL is cast. */
export function requireType(
  call: Arguments,
  index: number,
  expected: ParameterType,
  strict = false,
): Expression {
  const operand = call.arguments[index];
  const refused = strict && operand.type.kind !== 'void' && !accepts(expected, operand.type);
  const fitted = refused ? undefined : implicitCast(operand, expected, call.settings);
  if (!fitted) throw unexpectedType(call, index, expected);
  return fitted;
}

/** A `coerce` hook for the arguments to which Spark gives no type if they have none. */
export function refuseUntypedNulls(
  call: CallSite,
  indexes: readonly number[],
): readonly Expression[] {
  const index = indexes.find((each) => call.types[each].kind === 'void');
  if (index === undefined) return call.arguments;
  throw new SparkError(
    'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
    `Argument ${index + 1} of \`${call.name}\` cannot be an untyped NULL. Cast it to a type.`,
  );
}

export function describeExpected(expected: ParameterType): string {
  return choicesOf(expected)
    .map((choice) => (typeof choice === 'string' ? CLASSES[choice].description : typeSql(choice)))
    .join(' or ');
}

export function unexpectedType(
  call: Arguments,
  index: number,
  expected: ParameterType,
): SparkError {
  const operand = call.arguments[index];
  const reason = expected === 'orderable' ? 'INVALID_ORDERING_TYPE' : 'UNEXPECTED_INPUT_TYPE';
  return new SparkError(
    `DATATYPE_MISMATCH.${reason}`,
    `\`${call.name}\` needs ${describeExpected(expected)} in place of "${sqlText(operand)}", ` +
      `which is ${typeSql(operand.type)}. Cast it, or pass another value.`,
  );
}
