/** HyperLogLog++ (Heule, Nunkesser and Hall, 2013) with dense registers only, as Spark has it. */
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valueHasher } from '../hash/value-hash.js';
import * as xxhash64 from '../hash/xxhash64.js';
import type { Fold } from './group-state.js';
import BIASES from './hyper-log-log-bias.json' with { type: 'json' };

const NEIGHBOURS = 6;
const SMALL_ALPHAS: Partial<Record<number, number>> = { 16: 0.673, 32: 0.697, 64: 0.709 };

/**
 * The mean bias at the nearest raw estimates. For each precision from 4 to 18, the table holds the
 * measurements that can be nearest to an estimate of 2.5 to 5 times the registers. They are those
 * that Heule, Nunkesser and Hall published as the appendix of "HyperLogLog in Practice".
 */
function biasAt(raw: number, precision: number): number {
  const table = BIASES.at(precision - 4);
  if (!table) return 0;
  const { estimates, biases } = table;
  const above = estimates.findIndex((estimate) => estimate >= raw);
  const distance = (index: number): number => Math.abs(estimates[index] - raw);
  let low = Math.max((above < 0 ? estimates.length : above) - NEIGHBOURS + 1, 0);
  while (low + NEIGHBOURS < estimates.length && distance(low + NEIGHBOURS) < distance(low)) low++;
  const nearest = biases.slice(low, low + NEIGHBOURS);
  return nearest.reduce((sum, bias) => sum + bias) / nearest.length;
}

function estimateOf(registers: Readonly<Uint8Array>, precision: number): number {
  const size = registers.length;
  let [harmonic, unused] = [0, 0];
  for (const rank of registers) {
    harmonic += 2 ** -rank;
    if (rank === 0) unused++;
  }
  const raw = ((SMALL_ALPHAS[size] ?? 0.7213 / (1 + 1.079 / size)) * size * size) / harmonic;
  if (unused > 0 && raw <= 2.5 * size) return size * Math.log(size / unused);
  return raw < 5 * size ? raw - biasAt(raw, precision) : raw;
}

/** The first `precision` bits of a hash choose a register, which keeps the longest run of zeros after. */
export function hyperLogLog(type: DataType, precision: number): Fold<Uint8Array> {
  const hashOf = valueHasher(type, xxhash64);
  return {
    empty: () => new Uint8Array(2 ** precision),
    add(registers, value: Value) {
      const { high, low } = hashOf(value, xxhash64.SEED);
      const rest = high << precision;
      const zeros = rest !== 0 ? Math.clz32(rest) : 32 - precision + Math.clz32(low);
      const index = high >>> (32 - precision);
      registers[index] = Math.max(registers[index], zeros + 1);
    },
    merge: (registers, later) =>
      later.forEach((rank, index) => (registers[index] = Math.max(registers[index], rank))),
    result: (registers) => Math.round(estimateOf(registers, precision)),
  };
}
