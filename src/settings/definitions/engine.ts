import { runtime } from '../../platform/index.js';
import { choice, flag, positive, type SettingDefinition, text } from './kinds.js';

/** Each thread indexes the build sides of joins for itself, so many threads cost memory. */
const MOST_DEFAULT_THREADS = 8;

function bytes(initial: number): SettingDefinition<number> {
  return {
    default: initial,
    expected: "a size in bytes, such as '512m' or '2g'",
    parse(size) {
      const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([kmgt]?)b?$/i.exec(size.trim()) ?? [];
      if (!(Number(amount) > 0)) return undefined;
      return Math.ceil(
        Number(amount) * 1024 ** (unit ? 'kmgt'.indexOf(unit.toLowerCase()) + 1 : 0),
      );
    },
  };
}

/** How queries run and give their results. */
export const ENGINE_SETTINGS = {
  /** `true` generates loops once a query has seen enough rows to repay it; `always` does at once. */
  'kindling.codegen': choice('true', 'false', 'always'),
  /** Off, only the rules that a plan needs in order to run are applied. */
  'kindling.optimizer': flag(true),
  /** Checks the plan after each optimizer rule. */
  'kindling.validatePlans': flag(false),
  /** `always` returns every BIGINT as a `bigint`. */
  'kindling.bigint': choice('whenNeeded', 'always'),
  /** The most rows in a batch. */
  'kindling.batchSize': positive(8192),
  /** The most threads that a query may use. */
  'kindling.threads': positive(Math.min(runtime.parallelism, MOST_DEFAULT_THREADS)),
  /** `always` shares even small inputs among threads, for tests. `partitions` also divides every sink. */
  'kindling.parallel': choice('auto', 'always', 'partitions'),
  /** What the sorts, joins, aggregations and windows of one query may hold before they spill. */
  'kindling.memoryLimit': bytes(Math.floor(runtime.memory / 2)),
  /** The folder to spill to. Unset, it is the system's folder for temporary files. */
  'spark.local.dir': text(''),
  /** Has no effect, but is checked as in Spark. */
  'spark.sql.shuffle.partitions': positive(200),
  'spark.sql.legacy.setCommandRejectsSparkCoreConfs': flag(true),
};
