/** How full Node's memory is. */
import { threads, v8, vm } from './node-modules.js';

export const MEGABYTE = 2 ** 20;
/** Of a heap that V8 has sized, the share that is not set aside for new objects. */
const OLD_SHARE = 0.95;

let limit: number | undefined;
let collect: NodeJS.GCFunction | undefined;

/**
 * The most bytes that long-lived objects may take. V8 reports a limit that includes the space for
 * new objects, which can be a large part of a heap that was made small by a flag.
 */
export function heapLimit(): number {
  if (limit !== undefined) return limit;
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const [, flagged] = /.*--max[-_]old[-_]space[-_]size=(\d+)/s.exec(flags) ?? [];
  const megabytes = Number(flagged) || threads().resourceLimits.maxOldGenerationSizeMb || Infinity;
  return (limit = Math.min(
    megabytes * MEGABYTE,
    OLD_SHARE * v8().getHeapStatistics().heap_size_limit,
  ));
}

export function heapShare(moreBytes = 0): number {
  return (v8().getHeapStatistics().used_heap_size + moreBytes) / heapLimit();
}

/** Resident memory includes what is free again, and allocated memory what was never touched. */
export function memoryInUse(): number {
  const { rss, heapTotal, arrayBuffers } = process.memoryUsage();
  return Math.min(rss, heapTotal + arrayBuffers);
}

/** V8 gives its collector to the contexts that are made while a flag is set. */
export function collectGarbage(type: 'minor' | 'major' = 'major'): void {
  collect ??= globalThis.gc;
  if (!collect) {
    v8().setFlagsFromString('--expose-gc');
    collect = vm().runInNewContext('globalThis.gc') as typeof collect;
    v8().setFlagsFromString('--no-expose-gc');
  }
  // Older versions of V8 take any options at all to ask for a minor collection.
  if (type === 'minor') collect?.({ type });
  else collect?.();
}
