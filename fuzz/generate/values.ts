/** The types of generated columns, and their values as SQL literals. */
import * as types from '../../src/types/data-type.js';
import { type DataType, typeSql } from '../../src/types/data-type.js';
import type { Random } from './random.js';

export const MONEY = types.decimalType(10, 2);
export const WHOLE_DECIMAL = types.decimalType(20, 0);
export const WIDE_DECIMAL = types.decimalType(38, 10);
export const INT_ARRAY = types.arrayType(types.INT);
export const STRING_ARRAY = types.arrayType(types.STRING);
export const PAIR = types.structType([
  { name: 'n', type: types.INT, nullable: true },
  { name: 's', type: types.STRING, nullable: true },
]);

interface Domain {
  readonly type: DataType;
  /** How often a column has the type. */
  readonly weight: number;
  readonly write: (text: string) => string;
  /** Few, so that rows often match. */
  readonly common: readonly string[];
  readonly edges: readonly string[];
}

/** The values are separated by `|`. */
function domain(
  type: DataType,
  weight: number,
  write: Domain['write'] | undefined,
  common: string,
  ...edges: string[]
): Domain {
  return {
    type,
    weight,
    write: write ?? ((text) => `CAST('${text}' AS ${typeSql(type)})`),
    common: common.split('|'),
    edges: edges.flatMap((texts) => texts.split('|')),
  };
}

const number = (suffix: string) => (text: string) =>
  text.startsWith('-') ? `(${text}${suffix})` : `${text}${suffix}`;
const quoted =
  (prefix: string, suffix = '') =>
  (text: string) =>
    `${prefix}'${text}'${suffix}`;

const SMALL = '0|1|2|3|5|-1|-2';
const AROUND_2_31 = '2147483647|2147483648|-2147483648|-2147483649|4294967296';
const AROUND_2_53 = '9007199254740991|9007199254740992|9007199254740993|-9007199254740993';
const AROUND_2_63 = '9223372036854775807|9223372036854775806|-9223372036854775808';
const FRACTIONS = '0|1|2|-1|0.5|2.5|-1.25';
const NOT_QUITE_NUMBERS = 'NaN|-0.0|Infinity|-Infinity|0.1';
const MOMENTS = '2024-01-01 00:00:00|2024-01-31 12:30:45|2024-02-29 23:59:59.5|2023-06-15 08:00:00';
/** Los Angeles skips the first of these times, and has the third twice. */
const CLOCK_CHANGES = '2024-03-10 02:30:00|2024-03-09 02:30:00|2024-11-03 01:30:00';
const FAR_MOMENTS = '1969-12-31 23:59:59.999999|1900-01-01 00:00:00|2300-01-01 00:00:00.000001';

const DOMAINS: readonly Domain[] = [
  domain(types.BOOLEAN, 2, String, 'true|false', 'true|false'),
  domain(types.TINYINT, 1, number('Y'), SMALL, '127|-128'),
  domain(types.SMALLINT, 1, number('S'), SMALL, '32767|-32768|256'),
  domain(types.INT, 8, number(''), SMALL, '2147483647|-2147483648|2147483646|65536|46341|100'),
  domain(types.BIGINT, 6, number('L'), SMALL, AROUND_2_31, AROUND_2_53, AROUND_2_63),
  domain(types.FLOAT, 1, undefined, FRACTIONS, NOT_QUITE_NUMBERS, '16777216|3.4028235E38'),
  domain(
    types.DOUBLE,
    4,
    undefined,
    FRACTIONS,
    NOT_QUITE_NUMBERS,
    NOT_QUITE_NUMBERS,
    '2147483648|9007199254740992|9223372036854775808|1.7976931348623157E308|4.9E-324',
  ),
  domain(MONEY, 3, undefined, FRACTIONS, '99999999.99|-99999999.99|0.01|21474836.48'),
  domain(WHOLE_DECIMAL, 1, undefined, SMALL, AROUND_2_53, AROUND_2_63, '9'.repeat(20)),
  domain(
    WIDE_DECIMAL,
    2,
    undefined,
    FRACTIONS,
    '0.0000000001|900719.9254740993',
    `${'9'.repeat(28)}.${'9'.repeat(10)}`,
    '-1234567890123456789012345678.0123456789',
  ),
  domain(
    types.STRING,
    6,
    quoted(''),
    'a|b|ab|abc|B|1|2',
    '| |a |😀|a😀b|\uff5e|é|ß|%|a_c|-1.5| 7 |true|2024-02-29|abcdefghijklm|abcdefghijkln',
  ),
  domain(types.BINARY, 1, quoted('X'), '61|62|6162', '|6100|7F|C3A9|F09F9880'),
  domain(
    types.DATE,
    3,
    quoted('DATE'),
    '2024-01-01|2024-01-31|2024-02-29|2023-06-15',
    '1970-01-01|1969-12-31|1582-10-15|2024-03-10|2024-11-03|0001-01-01|9999-12-31',
  ),
  domain(
    types.TIMESTAMP,
    2,
    quoted('TIMESTAMP'),
    MOMENTS,
    CLOCK_CHANGES,
    FAR_MOMENTS,
    '2024-11-03 09:30:00Z',
  ),
  domain(types.TIMESTAMP_NTZ, 1, quoted('TIMESTAMP_NTZ'), MOMENTS, CLOCK_CHANGES, FAR_MOMENTS),
  domain(
    types.DAY_TIME_INTERVAL,
    1,
    quoted('INTERVAL ', ' DAY TO SECOND'),
    '0 00:00:00|1 00:00:00|0 01:00:00',
    '-1 02:03:04.000005|200000 00:00:00.000001',
  ),
  domain(types.YEAR_MONTH_INTERVAL, 0, quoted('INTERVAL ', ' YEAR TO MONTH'), '0-1|1-0', '-3-11'),
  domain(
    INT_ARRAY,
    2,
    (text) => `CAST(array(${text}) AS ARRAY<INT>)`,
    '1|1, 2|3, 1, 2|2, 2',
    '|NULL|1, NULL|2147483647, -2147483648',
  ),
  domain(
    STRING_ARRAY,
    1,
    (text) => `CAST(array(${text}) AS ARRAY<STRING>)`,
    "'a'|'b', 'a'",
    "|NULL, 'a'|'', '😀'",
  ),
  domain(
    PAIR,
    1,
    (text) => `CAST(struct(${text}) AS ${typeSql(PAIR)})`,
    "1, 'a'|1, 'b'|2, 'a'",
    "NULL, 'a'|1, NULL|NULL, NULL",
  ),
];

const BY_NAME = new Map(DOMAINS.map((each) => [types.typeName(each.type), each]));

export const TYPES = DOMAINS.map(({ type }) => type);

/** The one of `TYPES` that is the same type, if any. Those can be compared by identity. */
export function knownType(type: DataType): DataType | undefined {
  return BY_NAME.get(types.typeName(type))?.type;
}

export function randomType(random: Random): DataType {
  return random.weighted(DOMAINS.map(({ weight, type }) => [weight, type]));
}

export function nullOf(type: DataType): string {
  return `CAST(NULL AS ${typeSql(type)})`;
}

export function plainValue(type: DataType): string {
  const { write, common } = BY_NAME.get(types.typeName(type))!;
  return write(common[0]);
}

export function randomValue(random: Random, type: DataType, edgeShare: number): string {
  const { write, common, edges } = BY_NAME.get(types.typeName(type))!;
  return write(random.pick(random.chance(edgeShare) ? edges : common));
}
