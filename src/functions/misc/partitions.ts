/** What the functions that tell partitions apart become, where each row's partition is known. */
import { BIGINT, DOUBLE, INT } from '../../types/data-type.js';
import { addExact, type Exact, multiplyExact, wrapInt64 } from '../../types/exact.js';
import { scalar } from '../declaration.js';
import { XorShift } from '../math/xor-shift.js';

export const PARTITION_CALLS: ReadonlySet<string> = new Set([
  'spark_partition_id',
  'monotonically_increasing_id',
  'rand',
  'random',
  'randn',
]);

const PARTITION = { name: 'partition', type: INT };
const STATEFUL = {
  internal: true,
  nondeterministic: true,
  nullable: false,
  acceptsNulls: true,
  examples: [],
};

const increasingId = scalar({
  ...STATEFUL,
  names: ['monotonically_increasing_id_in_partition', 'row_counter'],
  parameters: [{ ...PARTITION, optional: true }],
  returns: BIGINT,
  doc: "The row's position in its partition, under the partition's number in the high 31 bits.",
  bind() {
    const counts = new Map<number, number>();
    return (partition = 0) => {
      const position = counts.get(partition) ?? 0;
      counts.set(partition, position + 1);
      return addExact(multiplyExact(partition, 2 ** 33), position);
    };
  },
});

const random = scalar({
  ...STATEFUL,
  names: ['rand_in_partition', 'randn_in_partition'],
  parameters: [PARTITION, { name: 'seed', type: BIGINT }],
  returns: DOUBLE,
  doc: "A number from the partition's own generator, whose seed is the sum of the arguments.",
  bind({ name }) {
    const generators = new Map<number, XorShift>();
    return (partition: number, seed: Exact | null) => {
      const generator =
        generators.get(partition) ?? new XorShift(wrapInt64(addExact(seed ?? 0, partition)));
      generators.set(partition, generator);
      return name === 'rand_in_partition' ? generator.nextDouble() : generator.nextGaussian();
    };
  },
});

export const partitionFunctions = [increasingId, random];
