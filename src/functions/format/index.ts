/** Values written and read by a format. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { callText } from '../../syntax/name-text.js';
import {
  type DataType,
  type DecimalType,
  decimalType,
  INT,
  MAX_DECIMAL_PRECISION,
  STRING,
} from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import type { Behavior } from '../behavior.js';
import {
  type CallSite,
  type FunctionDeclaration,
  type Parameter,
  rewrite,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import { Library } from '../library.js';
import { memoized } from '../memoize.js';
import { checkValueSize } from '../size-limit.js';
import type { NumberTemplate } from './number-template.js';

const library = new Library(() => import('./formatters.js'));

const formatString = scalar({
  names: ['format_string', 'printf'],
  library,
  parameters: [
    { name: 'strfmt', type: STRING },
    { name: 'obj', type: 'any', variadic: true, optional: true },
  ],
  returns(call) {
    const format = call.constant(0);
    if (typeof format !== 'string' || !format.includes('%0$')) return STRING;
    const message = 'The arguments of a format count from %1$, not from %0$.';
    throw new SparkError('INVALID_PARAMETER_VALUE.ZERO_INDEX', message);
  },
  nullable: ({ arguments: [format] }) => format.nullable,
  acceptsNulls: true,
  doc: "The arguments, written by a format of Java's `Formatter`.",
  examples: [["format_string('%s: %05d, %.1f', 'logs', 42, 2.25D)", 'logs: 00042, 2.3']],
  bind({ types }) {
    const compile = memoized((format) => library.module.compileFormat(format, types.slice(1)));
    return (format: string | null, ...values: Value[]) => format && compile(format)(values);
  },
});

/** Java shows no more digits of a double after the point. */
const MOST_DOUBLE_PLACES = 340;

const formatNumber = scalar({
  names: ['format_number'],
  library,
  parameters: [
    { name: 'expr', type: 'numeric', strict: true },
    { name: 'format', type: [INT, STRING], strict: true },
  ],
  returns: STRING,
  nullable: true,
  doc: "The number with commas and so many decimals, or by a pattern of Java's `DecimalFormat`. Ties round to even.",
  examples: [
    ['format_number(1234567.125, 2)', '1,234,567.12'],
    ["format_number(-0.256, '0.0%;(#%)')", '(25.6%)'],
  ],
  bind({ types: [type, formatType] }) {
    const { parseDecimalPattern, writeDecimal } = library.module;
    const standard = parseDecimalPattern('#,##0');
    if (formatType.kind === 'string') {
      const patternOf = memoized((text) => (text === '' ? standard : parseDecimalPattern(text)));
      return (value: Exact, text: string) => writeDecimal(value, type, patternOf(text));
    }
    return (value: Exact, count: number) => {
      if (count < 0) return null;
      const places = type.kind === 'decimal' ? count : Math.min(count, MOST_DOUBLE_PLACES);
      checkValueSize(places, 'characters');
      return writeDecimal(value, type, {
        ...standard,
        leastFraction: places,
        mostFraction: places,
      });
    };
  },
});

const TEMPLATE: Parameter = { name: 'fmt', type: STRING, constant: true };

/** A NULL format makes every result NULL, of the default DECIMAL type. */
function templateOf(call: CallSite): NumberTemplate {
  return library.module.parseTemplate((call.constant(1) as string | null) ?? '9'.repeat(10));
}

function readType(call: CallSite): DataType {
  const { precision, scale } = templateOf(call);
  if (precision <= MAX_DECIMAL_PRECISION) return decimalType(precision, scale);
  const message = `The format has ${precision} digits, and a DECIMAL at most ${MAX_DECIMAL_PRECISION}.`;
  throw new SparkError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', message);
}

function reading(mismatch: (text: string, format: string) => null): Behavior<ScalarFunction> {
  return {
    library,
    parameters: [{ name: 'expr', type: STRING }, TEMPLATE],
    returns: readType,
    bind(call) {
      const read = library.module.numberReader(templateOf(call));
      return (text: string, format: string) => read(text) ?? mismatch(text, format);
    },
  };
}

const toNumber = scalar({
  names: ['to_number'],
  doc:
    'Reads a DECIMAL by a format of `0` or `9` for digits, `.` or `D`, `,` or `G`, `$`, ' +
    'and `S`, `MI` or `PR` for the sign.',
  examples: [["to_number('$1,250.5-', '$9,999.99S')", '-1250.50']],
  ...reading((text, format) => {
    const message = `'${text}' does not match the number format '${format}'.`;
    throw new SparkError('INVALID_FORMAT.MISMATCH_INPUT', message);
  }),
});

const tryToNumber = scalar({
  names: ['try_to_number'],
  nullable: true,
  doc: 'Like `to_number`, but NULL for text that does not match.',
  examples: [["try_to_number('7', '00')", 'NULL']],
  ...reading(() => null),
});

const numberToChar = scalar({
  names: ['number_to_char'],
  internal: true,
  library,
  parameters: [{ name: 'expr', type: 'decimal' }, TEMPLATE],
  returns(call) {
    templateOf(call);
    return STRING;
  },
  doc: '`to_char` of a number.',
  examples: [],
  display: (texts) => callText('to_char', texts),
  bind(call) {
    const { writeNumber } = library.module;
    const [template, { scale }] = [templateOf(call), call.types[0] as DecimalType];
    return (unscaled: Exact) => writeNumber(unscaled, scale, template);
  },
});

function binaryFormatOf(call: CallSite): string {
  const format = call.types[1].kind === 'string' ? call.constant(1) : undefined;
  if (format === undefined) {
    const message = `For a binary, the format of \`${call.name}\` must be a constant string.`;
    throw new SparkError('NON_FOLDABLE_ARGUMENT', message);
  }
  const name = typeof format === 'string' ? format.toLowerCase() : undefined;
  if (name === 'base64' || name === 'hex' || name === 'utf-8') return name;
  throw new SparkError(
    `INVALID_PARAMETER_VALUE.${format === null ? 'NULL' : 'BINARY_FORMAT'}`,
    `For a binary, the format of \`${call.name}\` must be 'base64', 'hex' or 'utf-8'.`,
  );
}

const toChar = rewrite({
  names: ['to_char', 'to_varchar'],
  parameters: [
    { name: 'expr', type: 'any' },
    { name: 'format', type: 'any' },
  ],
  namedAfterResult: true,
  doc:
    'Writes a number by a format of `to_number`, with `#` for digits if it does not fit; a date or ' +
    "time as `date_format` does; or a binary as 'base64', 'hex' or 'utf-8'.",
  examples: [["to_char(-1250.5, '0,000.00MI')", '1,250.50-']],
  rewrite(site, { call }) {
    const { kind } = site.types[0];
    if (['date', 'timestamp', 'timestamp_ntz', 'time'].includes(kind)) {
      return call('date_format', ...site.arguments);
    }
    if (kind !== 'binary') return call('number_to_char', ...site.arguments);
    const [format, [bytes]] = [binaryFormatOf(site), site.arguments];
    return format === 'utf-8'
      ? call('decode', bytes, literal(format, STRING))
      : call(format, bytes);
  },
});

export const formatFunctions: readonly FunctionDeclaration[] = [
  formatString,
  formatNumber,
  toNumber,
  tryToNumber,
  numberToChar,
  toChar,
];
