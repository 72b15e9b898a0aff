/** Reading any snapshot that is not in memory, through its kind of table. */
import type { MalformedRecords } from '../formats/format.js';
import type { Settings } from '../settings/settings.js';
import type { Snapshot } from '../syntax/snapshot.js';
import type { Batch } from '../vector/batch.js';
import { contextOfScan, type ReadHints, type SnapshotScan, sourceOf } from './kind.js';
import { loadKind } from './kinds.js';

export async function listSplits(scan: SnapshotScan): Promise<readonly unknown[]> {
  return (await loadKind(sourceOf(scan.snapshot).format)).splits(scan);
}

export async function* readSplit(
  split: unknown,
  scan: SnapshotScan,
  hints: ReadHints = {},
): AsyncGenerator<Batch> {
  yield* (await loadKind(sourceOf(scan.snapshot).format)).read(split, scan, hints);
}

/** Gives one warning for all that the splits of a scan reported, in their order. */
export async function warnOfMalformed(
  reports: readonly MalformedRecords[],
  snapshot: Snapshot,
  settings: Settings,
): Promise<void> {
  const { warnOfLosses } = await import('../formats/text/malformed.js');
  await warnOfLosses(reports, contextOfScan({ snapshot, settings }));
}
