/** Expressions that reach collations and patterns for dates, which signatures alone rarely do. */
import { type DataType, DATE, STRING } from '../../src/types/data-type.js';
import type { Random } from './random.js';
import { type Sql, sql } from './sql.js';

const COLLATIONS = [
  'UTF8_LCASE',
  'UTF8_BINARY_RTRIM',
  'UTF8_LCASE_RTRIM',
  'UNICODE',
  'UNICODE_CI',
  'UNICODE_CI_AI',
  'sv_CI',
];
const DATE_PATTERNS = ['yyyy-MM-dd', 'd/M/yyyy', 'MMM d, yyyy', 'yyyyMMdd', 'EEE dd MMMM yyyy'];

/** A test of two strings under a collation. Its result shows no choice among equal strings. */
export function collatedTest(random: Random, operand: (type: DataType) => Sql): Sql {
  const collation = random.pick(COLLATIONS);
  const text = () => sql`collate(${operand(STRING)}, '${collation}')`;
  const searches = collation.endsWith('_AI') ? 0 : 1;
  return random.weighted([
    [3, () => sql`(${text()} ${random.pick(['=', '<', '>=', '<=>'])} ${text()})`],
    [1, () => sql`(${text()} IN (${text()}, ${text()}))`],
    [1, () => sql`(size(array_distinct(array(${text()}, ${text()}))) = 1)`],
    [
      searches,
      () => sql`${random.pick(['contains', 'startswith', 'endswith'])}(${text()}, ${text()})`,
    ],
    [searches, () => sql`(instr(${text()}, ${text()}) > 1)`],
  ])();
}

/** Whether a date survives being written by a pattern and read back. */
export function patternTest(random: Random, operand: (type: DataType) => Sql): Sql {
  const [date, pattern] = [operand(DATE), random.pick(DATE_PATTERNS)];
  return sql`(CAST(try_to_timestamp(date_format(${date}, '${pattern}'), '${pattern}') AS DATE) = ${date})`;
}
