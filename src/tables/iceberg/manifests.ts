/** The Avro files that list a snapshot's manifests, and a manifest's data or delete files. */
import { notImplemented } from '../../errors/spark-error.js';
import { readFailure } from '../../formats/read-failure.js';
import type { Files } from '../../storage/files.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { readAvroRows } from './avro-rows.js';
import type { Bounds } from './bounds.js';
import { fieldWithId as field, pathTo, storedType } from './columns.js';
import { placeOf, type TableState } from './state.js';
import { resultTypeOf } from './transforms.js';

export interface Manifest {
  readonly path: string;
  /** Where no list says it, the manifest itself does. */
  readonly specId?: number;
  readonly sequence: number;
  /** The number of its live files, if the list has it. */
  readonly fileCount?: number;
  /** For each field of its spec. */
  readonly partitions: readonly Bounds[];
}

export interface ManifestEntry {
  readonly content: 'data' | 'positions' | 'equalities';
  /** As the table spells it, which is how position deletes name a file. */
  readonly path: string;
  readonly format: string;
  readonly size: number;
  readonly sequence: number;
  readonly specId: number;
  /** A value for each field of its spec. */
  readonly partition: readonly Value[];
  readonly equalityIds: readonly number[];
  boundsOf(id: number): Bounds;
}

export interface PartitionColumn {
  readonly id: number;
  readonly sourceId: number;
  readonly transform: string;
  readonly source: DataType;
  /** None where its values tell nothing. */
  readonly type?: DataType;
}

const { BIGINT, BINARY, BOOLEAN, INT, STRING } = types;
const CONTENTS = ['data', 'positions', 'equalities'] as const;
const DELETED = 2;
const FIRST_PARTITION_ID = 1000;

const SUMMARY = types.structType([
  field(509, 'contains_null', BOOLEAN),
  field(518, 'contains_nan', BOOLEAN),
  field(510, 'lower_bound', BINARY),
  field(511, 'upper_bound', BINARY),
]);
type Summary = readonly [boolean, boolean | null, Uint8Array | null, Uint8Array | null];

const LIST_FIELDS = [
  field(500, 'manifest_path', STRING),
  field(502, 'partition_spec_id', INT),
  field(515, 'sequence_number', BIGINT),
  field(507, 'partitions', types.arrayType(SUMMARY)),
  field(504, 'added_files_count', INT),
  field(505, 'existing_files_count', INT),
  field(519, 'key_metadata', BINARY),
];

export async function listManifests(state: TableState, files: Files): Promise<Manifest[]> {
  const { 'manifest-list': list, manifests = [] } = state.snapshot ?? {};
  if (list === undefined) return manifests.map((path) => ({ path, sequence: 0, partitions: [] }));
  const place = placeOf(list, state, files);
  const rows = await readAvroRows(place, files, () => LIST_FIELDS);
  // Avro has no footer, so a file that was cut after its header would pass for an empty table.
  if (rows.length === 0 && Number(state.snapshot?.summary?.['total-data-files']) > 0) {
    throw readFailure(place, 'it lists no manifests, and the snapshot has files');
  }
  return rows.map(([path, specId, sequence, summaries, added, existing, key]) => {
    if (key) throw notImplemented('encrypted Iceberg tables');
    return {
      path: path as string,
      specId: specId as number,
      sequence: Number(sequence),
      fileCount: added === null || existing === null ? undefined : Number(added) + Number(existing),
      partitions: ((summaries ?? []) as readonly Summary[]).map(
        ([hasNull, hasNaN, lower, upper]) => ({
          mayHaveNull: hasNull,
          mayHaveNaN: hasNaN ?? true,
          isAllNull: false,
          lower,
          upper,
        }),
      ),
    };
  });
}

export function partitionColumnsOf(specId: number, state: TableState): PartitionColumn[] {
  const spec = state.specs.find((each) => each['spec-id'] === specId);
  if (!spec) throw new Error(`the table has no partition spec ${specId}`);
  return spec.fields.map(({ 'field-id': id, 'source-id': sourceId, transform }, at) => {
    // Manifests may have been rewritten since a column was widened, so the newest type reads all.
    const column = pathTo(sourceId, [...state.schemas.slice(1), ...state.schemas])?.at(-1);
    const source = column ? storedType(column.type) : types.VOID;
    const type = column && resultTypeOf(transform, source);
    return { id: id ?? FIRST_PARTITION_ID + at, sourceId, transform, source, type };
  });
}

function entryFields(columns: readonly PartitionColumn[]): Field[] {
  const partition = columns.map(({ id, type }) => field(type ? id : -1, 'partition', type ?? INT));
  const file = [
    field(134, 'content', INT),
    field(100, 'file_path', STRING),
    field(101, 'file_format', STRING),
    field(104, 'file_size_in_bytes', BIGINT),
    field(102, 'partition', types.structType(partition)),
    field(135, 'equality_ids', types.arrayType(BIGINT)),
    field(131, 'key_metadata', BINARY),
    field(109, 'value_counts', types.mapType(INT, BIGINT)),
    field(110, 'null_value_counts', types.mapType(INT, BIGINT)),
    field(137, 'nan_value_counts', types.mapType(INT, BIGINT)),
    field(125, 'lower_bounds', types.mapType(INT, BINARY)),
    field(128, 'upper_bounds', types.mapType(INT, BINARY)),
  ];
  return [
    field(0, 'status', INT),
    field(3, 'sequence_number', BIGINT),
    field(2, 'data_file', types.structType(file)),
  ];
}

/** The files that are part of the snapshot. */
export async function readManifest(
  manifest: Manifest,
  state: TableState,
  files: Files,
): Promise<ManifestEntry[]> {
  const place = placeOf(manifest.path, state, files);
  let specId = 0;
  const rows = await readAvroRows(place, files, (metadata) => {
    specId = manifest.specId ?? Number(metadata.get('partition-spec-id') ?? 0);
    return entryFields(partitionColumnsOf(specId, state));
  });
  const live = rows.filter(([status]) => status !== DELETED);
  if (live.length < (manifest.fileCount ?? 0)) {
    throw readFailure(place, `it lists ${live.length} of its ${manifest.fileCount} files`);
  }
  return live.map(([, sequence, file]) => {
    const [content, path, format, size, partition, ids, key, ...metrics] = file as Value[];
    if (key) throw notImplemented('encrypted Iceberg tables');
    const kind = CONTENTS.at(Number(content));
    if (!kind) throw notImplemented(`Iceberg files whose content is ${Number(content)}`);
    return {
      content: kind,
      path: path as string,
      format: (format as string).toLowerCase(),
      size: Number(size),
      // A file that its manifest's snapshot added inherits that snapshot's number.
      sequence: Number(sequence ?? manifest.sequence),
      specId,
      partition: partition as Value[],
      equalityIds: (ids ?? []) as number[],
      boundsOf: (id) => boundsIn(metrics as (MapValue | null)[], id),
    };
  });
}

function boundsIn(metrics: readonly (MapValue | null)[], id: number): Bounds {
  const [count, nulls, nans, lower, upper] = metrics.map(
    (map) => map?.values[map.keys.indexOf(id)],
  );
  return {
    mayHaveNull: nulls !== 0,
    mayHaveNaN: nans !== 0,
    isAllNull: nulls !== undefined && nulls === count,
    lower: lower as Uint8Array | undefined,
    upper: upper as Uint8Array | undefined,
  };
}
