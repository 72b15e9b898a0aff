import { DEFAULT_DATABASE } from '../names.js';
import {
  type CatalogRecord,
  databaseKey,
  type RecordChanges,
  type Records,
  sameRecord,
} from './records.js';

/** What a statement did to the records that it began with. */
export interface Edit {
  readonly base: Records;
  readonly changes: RecordChanges;
  /** The keys of the rows that it read. */
  readonly read: ReadonlySet<string>;
}

/**
 * The changes, as they apply to `latest`. Gives `undefined` if they conflict with what others have
 * committed since: both changed one record, other than by adding rows without reading any of it.
 */
export function rebase({ base, changes, read }: Edit, latest: Records): RecordChanges | undefined {
  const rebased = new Map(changes);
  for (const [key, mine] of changes) {
    const [before, theirs] = [base.get(key), latest.get(key)];
    if (sameRecord(before, theirs)) continue;
    const merged = read.has(key) ? undefined : bothAppends(before, mine, theirs);
    if (!merged) return undefined;
    rebased.set(key, merged);
  }
  return leavesOrphans(rebased, latest) ? undefined : rebased;
}

/** An append may also have merged some small files into its own, which must still be there. */
function bothAppends(
  before: CatalogRecord | undefined,
  mine: CatalogRecord | undefined,
  theirs: CatalogRecord | undefined,
): CatalogRecord | undefined {
  if (before?.kind !== 'rows' || mine?.kind !== 'rows' || theirs?.kind !== 'rows') return undefined;
  if (mine.generation !== before.generation || theirs.generation !== before.generation) {
    return undefined;
  }
  const [old, kept, present] = [before, mine, theirs].map(
    ({ files }) => new Set(files.map(({ name }) => name)),
  );
  if ([...old].some((name) => !kept.has(name) && !present.has(name))) return undefined;
  const files = [
    ...theirs.files.filter(({ name }) => kept.has(name) || !old.has(name)),
    ...mine.files.filter(({ name }) => !old.has(name)),
  ];
  return { ...theirs, files };
}

/** Whether one writer has dropped a database in which the other has made something. */
function leavesOrphans(changes: RecordChanges, latest: Records): boolean {
  const after = (key: string) => (changes.has(key) ? changes.get(key) : latest.get(key));
  const dropsDatabase = [...changes].some(
    ([key, record]) => !record && latest.get(key)?.kind === 'database',
  );
  return [...changes.keys(), ...(dropsDatabase ? latest.keys() : [])].some((key) => {
    const record = after(key);
    if (!record || !('database' in record)) return false;
    return record.database !== DEFAULT_DATABASE && !after(databaseKey(record.database));
  });
}
