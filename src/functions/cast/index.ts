/** The functions that are named after a type and cast to it. */
import { setting, type Settings } from '../../settings/settings.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DATE,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
} from '../../types/data-type.js';
import { type Example, type FunctionDeclaration, rewrite } from '../declaration.js';
import { storeValue } from './assignment.js';
import { explicitCast } from './cast.js';
import { spellDatetime } from './special-datetime.js';

function castFunction(
  name: string,
  target: DataType | ((settings: Settings) => DataType),
  example: Example,
): FunctionDeclaration {
  return rewrite({
    names: [name],
    doc: `Casts \`expr\` to ${name.toUpperCase()}.`,
    examples: [example],
    parameters: [{ name: 'expr', type: 'any' }],
    display: ([operand]) => operand,
    rewrite: ({ arguments: [operand] }, { settings, now }) => {
      const type = typeof target === 'function' ? target(settings) : target;
      return explicitCast(operand, type, settings, false, now);
    },
  });
}

function defaultTimestamp(settings: Settings): DataType {
  const isNtz = setting(settings, 'spark.sql.timestampType') === 'TIMESTAMP_NTZ';
  return isNtz ? TIMESTAMP_NTZ : TIMESTAMP;
}

export const castFunctions: readonly FunctionDeclaration[] = [
  castFunction('boolean', BOOLEAN, ["boolean('yes')", 'true']),
  castFunction('tinyint', TINYINT, ["tinyint('12')", '12']),
  castFunction('smallint', SMALLINT, ["smallint('1200')", '1200']),
  castFunction('int', INT, ['int(-1.9)', '-1']),
  castFunction('bigint', BIGINT, ["bigint('9007199254740993')", '9007199254740993']),
  castFunction('float', FLOAT, ['float(1 / 3)', '0.33333334']),
  castFunction('double', DOUBLE, ["double('1e10')", '1.0E10']),
  castFunction('decimal', decimalType(10, 0), ['decimal(2.5)', '3']),
  castFunction('string', STRING, ['string(array(1, NULL))', '[1, null]']),
  castFunction('binary', BINARY, ["binary('abc')", 'abc']),
  castFunction('date', DATE, ["date('2024-2-9')", '2024-02-09']),
  castFunction('time', { kind: 'time', precision: 6 }, ["time('9:05')", '09:05:00']),
  castFunction('timestamp', defaultTimestamp, ['timestamp(86400)', '1970-01-02 00:00:00']),
  storeValue,
  spellDatetime,
];
