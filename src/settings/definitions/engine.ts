import { choice, flag, positive } from './kinds.js';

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
  /** The most threads that a query may use. Every query uses one. */
  'kindling.threads': positive(1),
  'spark.sql.shuffle.partitions': positive(200),
};
