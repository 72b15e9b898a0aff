import { DEFAULT_DATABASE } from '../names.js';
import { type CatalogRecord, databaseKey, type Records, sameRecord } from './records.js';

/**
 * `latest`, with the changes that turned `base` into `own`. Gives `undefined` if they conflict with
 * what others have committed since: both changed one record, other than by adding rows.
 */
export function rebase(base: Records, own: Records, latest: Records): Records | undefined {
  const merged = new Map(latest);
  for (const key of new Set([...base.keys(), ...own.keys()])) {
    const [before, mine, theirs] = [base, own, latest].map((records) => records.get(key));
    if (sameRecord(before, mine)) continue;
    const isUntouched = sameRecord(before, theirs);
    const result = isUntouched ? mine : bothAppends(before, mine, theirs);
    if (result) merged.set(key, result);
    else if (isUntouched) merged.delete(key);
    else return undefined;
  }
  return [...merged.values()].every((record) => hasDatabase(record, merged)) ? merged : undefined;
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

function hasDatabase(record: CatalogRecord, records: Records): boolean {
  if (!('database' in record)) return true;
  return record.database === DEFAULT_DATABASE || records.has(databaseKey(record.database));
}
