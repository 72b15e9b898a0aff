/** RESTORE and CLONE: a new version that has the files of another. */
import { asOfOptions } from '../../../analyzer/time-travel.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { CloneTable, Restore } from '../../../syntax/delta.js';
import type { AsOf, Relation } from '../../../syntax/relation.js';
import { type AddedFile, removalOf } from '../../../tables/delta/actions.js';
import { commit } from '../../../tables/delta/commit.js';
import { WHOLE_TABLE } from '../../../tables/delta/conflicts.js';
import { copyFiles } from '../../../tables/delta/copy-files.js';
import {
  type Definition,
  definitionOf,
  storedDefinitionOf,
  storeDefinition,
} from '../../../tables/delta/definition.js';
import { pathOf } from '../../../tables/delta/deletion-vector.js';
import { checkWritable, featuresOf } from '../../../tables/delta/features.js';
import {
  fileKey,
  type LiveFile,
  type LogState,
  stateAt,
  unlocated,
} from '../../../tables/delta/log-state.js';
import { uriOf } from '../../../tables/delta/log.js';
import { sum } from '../../../tables/delta/metrics.js';
import type { ExistingTable } from '../../../tables/delta/open-table.js';
import { checkedProperties, FEATURE_PREFIX } from '../../../tables/delta/properties.js';
import { renamed } from '../../../tables/delta/renamed.js';
import { findVersion } from '../../../tables/delta/time-travel.js';
import { BIGINT, fieldNamed, structType } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import { output } from '../output.js';
import { checkVacant, newSubject } from './create.js';
import { openExisting, openWritable, register, requireDelta } from './subject.js';

const COMMIT_TIMES = /^delta\.(enableInCommitTimestamps|inCommitTimestamp)/;
const HIGH_WATER_MARK = 'delta.identity.highWaterMark';

export async function restore({ name, asOf }: Restore, run: StatementRun): Promise<Relation> {
  const { table, entry } = await openWritable(requireDelta(name, 'RESTORE', run), run);
  const { state } = table;
  const old = await stateAsOf(table, asOf, run).catch((error: unknown) => {
    throw renamed(error, { DELTA_VERSION_NOT_FOUND: 'DELTA_CANNOT_RESTORE_TABLE_VERSION' });
  });
  const lackedBy = (others: readonly LiveFile[]) => {
    const keys = new Set(others.map(fileKey));
    return (file: LiveFile) => !keys.has(fileKey(file));
  };
  const [added, removed] = [
    old.files.filter(lackedBy(state.files)),
    state.files.filter(lackedBy(old.files)),
  ];
  for (const file of added) await checkPresent(file, table);
  const definition = storeDefinition(restoredDefinition(old, state), state, {
    isReplacement: true,
  });
  const metrics = {
    tableSizeAfterRestore: sizeOf(old.files),
    numOfFilesAfterRestore: old.files.length,
    numRemovedFiles: removed.length,
    numRestoredFiles: added.length,
    removedFilesSize: sizeOf(removed),
    restoredFilesSize: sizeOf(added),
  };
  const actions = [
    ...added.map((file) => ({ add: { ...unlocated<AddedFile>(file), dataChange: true } })),
    ...removed.map((file) => removalOf(file)),
  ];
  const operation = { name: 'RESTORE', parameters: { version: old.version }, metrics };
  await commit(table, { operation, definition, actions, reads: WHOLE_TABLE }, run.inputs.options);
  register(entry, definition, run);
  return figures(metrics);
}

export async function cloneTable(
  command: CloneTable,
  run: StatementRun,
): Promise<Relation | undefined> {
  const source = await openExisting(requireDelta(command.source, 'CLONE', run), run);
  const from = command.asOf ? await stateAsOf(source.table, command.asOf, run) : source.table.state;
  checkWritable(from.protocol, source.table.name);
  const subject = await newSubject({ ...command, options: {} }, run).catch((error: unknown) => {
    throw renamed(error, { TABLE_OR_VIEW_ALREADY_EXISTS: 'DELTA_TABLE_ALREADY_EXISTS' });
  });
  if (!subject) return undefined;
  const { table, entry } = subject;
  if (!table.state || command.onConflict !== 'replace') await checkVacant(table);
  const { isDeep } = command;
  const stores = [...(entry?.stores ?? []), ...(isDeep ? [] : (source.entry?.stores ?? []))];
  if (!isDeep && source.table.root.startsWith('memory:') && !entry?.stores) {
    throw new SparkError(
      'DELTA_OPERATION_NOT_ALLOWED',
      'A table in memory ends with its session, so a folder cannot be a shallow clone of it.',
    );
  }
  const own = definitionOf(storedDefinitionOf(from));
  const configuration = new Map([
    ...[...own.configuration].filter(([key]) => !COMMIT_TIMES.test(key)),
    ...featuresOf(from.protocol).map((feature) => [FEATURE_PREFIX + feature, 'supported'] as const),
    ...checkedProperties(Object.entries(command.properties)),
  ]);
  // Stored against the source first, so that a change of column mapping keeps its files readable.
  const cloned = definitionOf(storeDefinition({ ...own, configuration }, from));
  const asked = [...configuration].filter(([key]) => key.startsWith(FEATURE_PREFIX));
  const definition = storeDefinition(
    { ...cloned, configuration: new Map([...cloned.configuration, ...asked]) },
    table.state,
    { isReplacement: true },
  );
  const keys = new Set(isDeep ? [] : from.files.map(fileKey));
  const removed = table.state?.files.filter((file) => !keys.has(fileKey(file))) ?? [];
  const added = isDeep
    ? await copyFiles(from.files, source.table, table, run.inputs.options?.signal)
    : from.files.map((file) => absolute(file, source.table));
  const actions = [...added.map((add) => ({ add })), ...removed.map((file) => removalOf(file))];
  const metrics = {
    sourceTableSize: sizeOf(from.files),
    sourceNumOfFiles: from.files.length,
    numRemovedFiles: removed.length,
    numCopiedFiles: isDeep ? added.length : 0,
    removedFilesSize: sizeOf(removed),
    copiedFilesSize: isDeep ? sizeOf(from.files) : 0,
  };
  const operation = {
    name: 'CLONE',
    parameters: { source: source.table.name, sourceVersion: from.version },
    metrics,
  };
  await commit(
    table,
    { operation, definition, actions, reads: table.state && WHOLE_TABLE },
    run.inputs.options,
  );
  register(entry && { ...entry, stores: stores.length > 0 ? stores : undefined }, definition, run);
  return figures(metrics);
}

async function stateAsOf(
  { root, context }: ExistingTable,
  asOf: AsOf,
  run: StatementRun,
): Promise<LogState> {
  const options = context.options.overriddenBy(await asOfOptions(asOf, run.environment));
  const { log, version } = await findVersion(root, { ...context, options });
  return stateAt(log, version, context);
}

/** Identities go on from where they are, and commits keep their way of telling the time. */
function restoredDefinition(old: LogState, present: LogState): Definition {
  const [then, now] = [old, present].map((state) => definitionOf(storedDefinitionOf(state)));
  const fields = then.schema.fields.map((field) => {
    const mark = fieldNamed(now.schema.fields, field.name)?.metadata?.[HIGH_WATER_MARK];
    const isSameIdentity =
      mark !== undefined && field.metadata?.['delta.identity.start'] !== undefined;
    return isSameIdentity
      ? { ...field, metadata: { ...field.metadata, [HIGH_WATER_MARK]: mark } }
      : field;
  });
  const configuration = new Map([
    ...[...then.configuration].filter(([key]) => !COMMIT_TIMES.test(key)),
    ...[...now.configuration].filter(([key]) => COMMIT_TIMES.test(key)),
  ]);
  return { ...then, schema: structType(fields), configuration };
}

async function checkPresent(
  { location, deletionVector: vector }: LiveFile,
  { root, name, context }: ExistingTable,
): Promise<void> {
  for (const path of vector && vector.storageType !== 'i'
    ? [location, pathOf(vector, root, context.files)]
    : [location]) {
    if (await context.files.status(path)) continue;
    const message = `That version of ${name} needs ${path}, which is gone, perhaps by VACUUM.`;
    throw new SparkError('FAILED_READ_FILE.FILE_NOT_EXIST', message);
  }
}

function absolute(file: LiveFile, { root, context }: ExistingTable): AddedFile {
  const { deletionVector: vector } = file;
  const deletionVector =
    vector?.storageType === 'u'
      ? { ...vector, storageType: 'p', pathOrInlineDv: uriOf(pathOf(vector, root, context.files)) }
      : vector;
  return {
    ...unlocated<AddedFile>(file),
    path: uriOf(file.location),
    deletionVector,
    dataChange: true,
  };
}

function sizeOf(files: readonly LiveFile[]): number {
  return sum(files.map(({ size }) => size));
}

function figures(metrics: Readonly<Record<string, number>>): Relation {
  const columns = Object.keys(metrics).map(
    (key) => [key.replace(/[A-Z]/g, (it) => `_${it.toLowerCase()}`), BIGINT] as const,
  );
  return output(columns, [Object.values(metrics)], { nullable: true });
}
