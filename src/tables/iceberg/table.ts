/** Apache Iceberg, for reading: a tree of metadata, manifests and data files. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { contextOf } from '../../formats/context.js';
import { readFailure } from '../../formats/read-failure.js';
import { checkNames } from '../../formats/schema.js';
import { refuseSettings } from '../../functions/records/options.js';
import type { Settings } from '../../settings/settings.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import { pathsOf, shownPaths, type TableAddress } from '../address.js';
import type { TableKind } from '../kind.js';
import { tableInCatalog } from './catalog.js';
import { visibleSchema } from './columns.js';
import { tableAtPath } from './locate.js';
import type { MappedField } from './name-mapping.js';
import { type IcebergSplit, icebergSplits, readIcebergSplit } from './scan.js';
import type { TableState } from './state.js';
import { chooseVersion } from './time-travel.js';

/** For a snapshot whose summary does not count its rows. */
const GUESSED_ROW_COUNT = 1_000_000;

const UNBUILT_OPTIONS = {
  paths: [],
  'start-snapshot-id': [],
  'end-snapshot-id': [],
  'start-timestamp': [],
  'end-timestamp': [],
  'scan-task-set-id': [],
};

export const icebergKind: TableKind<IcebergSplit> = {
  table: (address, settings) => ({
    name: shownPaths(pathsOf(address)),
    capabilities: [],
    snapshot: () => icebergSnapshot(address, settings),
  }),
  splits: icebergSplits,
  read: readIcebergSplit,
};

/** Reads the metadata file alone: the manifests that a query needs depend on its filters. */
async function icebergSnapshot(address: TableAddress, settings: Settings): Promise<Snapshot> {
  const context = contextOf(address.options, settings);
  context.options.refuse(UNBUILT_OPTIONS);
  refuseSettings(settings, { 'spark.wap.branch': '' });
  const paths = pathsOf(address);
  if (paths.length !== 1 || address.schema) {
    const message =
      paths.length === 1
        ? 'An Iceberg table has a schema of its own. Read it with none, then cast.'
        : 'Give one Iceberg table: its folder, its metadata file or its name in a catalog.';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const [path] = paths;
  const name = shownPaths(paths);
  if (/#\w+$/.test(path)) throw notImplemented(`Iceberg's metadata tables, such as ${name},`);
  const found = (await tableInCatalog(path, context)) ?? (await tableAtPath(path, context.files));
  const { metadata, movedTo } = found;
  try {
    const { snapshot, schema: chosen } = chooseVersion(metadata, context);
    const schema = visibleSchema(chosen);
    checkNames(schema, name, settings);
    const mapping = metadata.properties['schema.name-mapping.default'];
    const details: TableState = {
      location: metadata.location,
      movedTo,
      snapshot,
      schemas: [chosen, metadata.currentSchema, ...metadata.schemas.toReversed()],
      specs: metadata.specs,
      nameMapping: mapping === undefined ? undefined : (JSON.parse(mapping) as MappedField[]),
    };
    const counted = snapshot ? Number(snapshot.summary?.['total-records']) : 0;
    const storage = {
      kind: 'external',
      format: 'iceberg',
      options: { ...found.storageOptions, ...address.options },
      details,
      estimatedRowCount: counted >= 0 ? counted : GUESSED_ROW_COUNT,
      statistics: [],
      givesFileFacts: true,
    } as const;
    return { name, schema, storage };
  } catch (error) {
    throw error instanceof SparkError ? error : readFailure(path, error);
  }
}
