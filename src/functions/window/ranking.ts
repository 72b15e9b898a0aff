/** Window functions of a row's place in its partition. */
import { literal } from '../../logical/build.js';
import { DOUBLE, INT } from '../../types/data-type.js';
import { positiveConstant } from '../positive-constant.js';
import { type CallSite, windowFunction } from '../declaration.js';

/** Spark's ranks take arguments and ignore them, and their column names are in upper case. */
const RANK_SIGNATURE = {
  parameters: [{ name: 'ignored', type: 'any', variadic: true, optional: true }],
  nullable: false,
  coerce: () => [],
  display: (_: unknown, { name }: CallSite) => `${name.toUpperCase()}()`,
} as const;

/** A query that shows the function's results for 10, 10, 20 and 30, as one array. */
function overTies(call: string): string {
  const ranked = `SELECT ${call} OVER (ORDER BY x) r FROM VALUES (10), (10), (20), (30) t(x)`;
  return `SELECT sort_array(collect_list(r)) FROM (${ranked})`;
}

const rowNumber = windowFunction({
  names: ['row_number'],
  parameters: [],
  returns: INT,
  nullable: false,
  doc: 'The number of the row in its partition, from 1.',
  examples: [[overTies('row_number()'), '[1,2,3,4]']],
  bind: () => () => (row) => row + 1,
});

const rank = windowFunction({
  names: ['rank'],
  ...RANK_SIGNATURE,
  returns: INT,
  doc: 'One more than the number of rows that sort before this one, so that ties leave gaps.',
  examples: [[overTies('rank()'), '[1,1,3,4]']],
  bind: () => (partition) => (row) => partition.peerStart(row) + 1,
});

const denseRank = windowFunction({
  names: ['dense_rank'],
  ...RANK_SIGNATURE,
  returns: INT,
  doc: 'Like `rank`, but ties leave no gaps.',
  examples: [[overTies('dense_rank()'), '[1,1,2,3]']],
  bind: () => (partition) => {
    let current = 0;
    return (row) => (partition.peerStart(row) === row ? ++current : current);
  },
});

const percentRank = windowFunction({
  names: ['percent_rank'],
  ...RANK_SIGNATURE,
  returns: DOUBLE,
  doc: 'The share of the other rows that sort before this one.',
  examples: [[overTies('percent_rank()'), '[0.0,0.0,0.6666666666666666,1.0]']],
  bind: () => (partition) => (row) => partition.peerStart(row) / Math.max(partition.size - 1, 1),
});

const cumulativeDistribution = windowFunction({
  names: ['cume_dist'],
  parameters: [],
  returns: DOUBLE,
  nullable: false,
  doc: 'The share of the rows that sort before this one or tie with it.',
  examples: [[overTies('cume_dist()'), '[0.5,0.5,0.75,1.0]']],
  bind: () => (partition) => (row) => partition.peerEnd(row) / partition.size,
});

const tile = windowFunction({
  names: ['ntile'],
  parameters: [
    { name: 'buckets', type: INT, strict: true, constant: true, default: literal(1, INT) },
  ],
  returns(call) {
    positiveConstant(call, 0);
    return INT;
  },
  nullable: false,
  doc: "The row's bucket, from 1, when the partition is cut evenly. Spare rows go to the first ones.",
  examples: [[overTies('ntile(3)'), '[1,1,2,3]']],
  bind(call) {
    const buckets = positiveConstant(call, 0);
    return ({ size }) => {
      const smallSize = Math.floor(size / buckets);
      const largeBuckets = size % buckets;
      return (row) =>
        row < largeBuckets * (smallSize + 1)
          ? Math.floor(row / (smallSize + 1)) + 1
          : Math.floor((row - largeBuckets) / smallSize) + 1;
    };
  },
});

export const rankingFunctions = [
  rowNumber,
  rank,
  denseRank,
  percentRank,
  cumulativeDistribution,
  tile,
];
