/** The data files that a scan must read, each with the delete files that apply to it. */
import { meetsFilter } from '../../formats/meets-filter.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { Files } from '../../storage/files.js';
import { isNested, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { boundsMayMeet } from './bounds.js';
import { storedType } from './columns.js';
import { mapConcurrently } from '../../storage/concurrently.js';
import type { ContentFile } from './data-files.js';
import { DELETED_PATH_ID, type DeleteFile } from './deletes.js';
import {
  listManifests,
  type ManifestEntry,
  partitionColumnsOf,
  readManifest,
} from './manifests.js';
import { placeOf, type TableState } from './state.js';
import { projected } from './transforms.js';

export interface PlannedFile extends ContentFile {
  /** The path as the table spells it. */
  readonly written: string;
  /** By their ids, the columns whose one value is that of the file's partition. */
  readonly constants: ReadonlyMap<number, Value>;
  readonly deletes: readonly DeleteFile[];
}

export async function planFiles(
  state: TableState,
  filters: readonly ScanFilter[],
  files: Files,
): Promise<PlannedFile[]> {
  const pruning = new Pruning(state, filters);
  const manifests = (await listManifests(state, files)).filter(
    ({ fileCount, specId, partitions }) =>
      fileCount !== 0 &&
      (specId === undefined ||
        pruning
          .testsOf(specId)
          .every(
            ({ at, type, test }) => !partitions[at] || boundsMayMeet(partitions[at], type, test),
          )),
  );
  const listed = await mapConcurrently(manifests, async (manifest) =>
    (await readManifest(manifest, state, files)).filter((entry) => pruning.keeps(entry)),
  );
  const entries = listed.flat();
  const contentOf = ({ path, size, format }: ManifestEntry): ContentFile => ({
    file: { path: placeOf(path, state, files), size },
    format,
  });
  const deletes = new Map<string, (readonly [ManifestEntry, DeleteFile])[]>();
  for (const entry of entries.filter(({ content }) => content !== 'data')) {
    const equalityIds = entry.content === 'equalities' ? entry.equalityIds : undefined;
    const scope = equalityIds && pruning.isUnpartitioned(entry.specId) ? '' : partitionKey(entry);
    const group = deletes.get(scope) ?? [];
    group.push([entry, { ...contentOf(entry), equalityIds }]);
    deletes.set(scope, group);
  }
  return entries
    .filter(({ content }) => content === 'data')
    .map((data) => ({
      ...contentOf(data),
      written: data.path,
      constants: pruning.constantsOf(data),
      deletes: ['', partitionKey(data)]
        .flatMap((scope) => deletes.get(scope) ?? [])
        .filter(([entry]) => appliesTo(data, entry))
        .map(([, file]) => file),
    }));
}

/** Equality deletes spare the rows of their own commit. Position deletes may name them. */
function appliesTo(data: ManifestEntry, deletes: ManifestEntry): boolean {
  if (deletes.content === 'equalities') return data.sequence < deletes.sequence;
  return (
    data.sequence <= deletes.sequence &&
    boundsMayMeet(deletes.boundsOf(DELETED_PATH_ID), STRING, { test: 'in', values: [data.path] })
  );
}

function partitionKey({ specId, partition }: ManifestEntry): string {
  const texts = partition.map((value) => (value === null ? null : (value as string).toString()));
  return JSON.stringify([specId, texts]);
}

class Pruning {
  private readonly filters;
  private readonly specs;

  constructor(state: TableState, filters: readonly ScanFilter[]) {
    const [{ fields }] = state.schemas;
    // A filter has a UUID's text, and the table its bytes.
    this.filters = filters
      .filter(({ ordinal }) => ordinal < fields.length && fields[ordinal].type !== 'uuid')
      .map((filter) => {
        const { id, type } = fields[filter.ordinal];
        return { filter, id, type: storedType(type) };
      })
      .filter(({ type }) => !isNested(type));
    this.specs = new Map(
      state.specs.map(({ 'spec-id': specId }) => {
        const columns = partitionColumnsOf(specId, state);
        const tests = columns.flatMap(({ sourceId, transform, source, type }, at) =>
          this.filters.flatMap(({ filter, id }) => {
            const test = id === sourceId && projected(transform, source, filter);
            return test && type ? [{ at, type, test: { ...filter, ...test } }] : [];
          }),
        );
        return [specId, { columns, tests }];
      }),
    );
  }

  testsOf(specId: number) {
    return this.specs.get(specId)?.tests ?? [];
  }

  /** A delete file goes by its partition alone: its bounds are not of the rows that it deletes. */
  keeps(entry: ManifestEntry): boolean {
    const { specId, partition, content } = entry;
    const tests = this.testsOf(specId);
    if (!tests.every(({ at, type, test }) => meetsFilter(partition[at], type, test))) return false;
    return (
      content !== 'data' ||
      this.filters.every(({ filter, id, type }) => boundsMayMeet(entry.boundsOf(id), type, filter))
    );
  }

  isUnpartitioned(specId: number): boolean {
    return this.columnsOf(specId).every(({ transform }) => transform === 'void');
  }

  constantsOf({ specId, partition }: ManifestEntry): Map<number, Value> {
    return new Map(
      this.columnsOf(specId).flatMap(({ sourceId, transform }, at) =>
        transform === 'identity' ? [[sourceId, partition[at]] as const] : [],
      ),
    );
  }

  private columnsOf(specId: number) {
    return this.specs.get(specId)?.columns ?? [];
  }
}
