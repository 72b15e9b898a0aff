/** The transaction of every statement that writes rows to a Delta table. */
import { throwIfCancelled } from '../../errors/cancelled.js';
import type { SparkError } from '../../errors/spark-error.js';
import type { Transaction } from '../../logical/table.js';
import { valueKey } from '../../types/compare.js';
import { structType } from '../../types/data-type.js';
import { valuesOf } from '../../vector/access.js';
import { type Batch, selectColumns } from '../../vector/batch.js';
import { applySelection, takeRows } from '../../vector/reshape.js';
import { writing } from '../files/write-failure.js';
import { type Action, type AddedFile, removalOf } from './actions.js';
import { commit, type Operation } from './commit.js';
import type { ReadSet } from './conflicts.js';
import { DataFiles } from './data-files.js';
import {
  type Definition,
  definitionOf,
  type StoredDefinition,
  storedDefinitionOf,
} from './definition.js';
import { featuresOf } from './features.js';
import { applicationOf } from './idempotence.js';
import { withHighWaterMarks } from './identity.js';
import type { LiveFile } from './log-state.js';
import { type Counts, metricsOf, noCounts } from './metrics.js';
import type { OpenTable } from './open-table.js';
import { isEnabled } from './properties.js';
import { partitionReader } from './snapshot.js';
import { severalMatches, storedRowCount, TouchedFiles } from './touched-files.js';

/** What a row of a plan does. The source of `keep` matched a row, and leaves it as it is. */
export const ROW_ACTIONS = {
  keep: 0,
  insert: 1,
  update: 2,
  delete: 3,
  updateUnmatched: 4,
  deleteUnmatched: 5,
} as const;

export type RowAction = keyof typeof ROW_ACTIONS;

/**
 * The plan gives the table's columns, then the number of the first check that the row fails, then
 * the value generated for each identity column. With `scanned`, a position, a file and an action
 * follow.
 */
export interface RowWrite {
  readonly table: OpenTable;
  /** As it will be. */
  readonly definition: StoredDefinition;
  readonly operation: Operation;
  /** The error for a row that fails each check. */
  readonly checks: readonly ((row: Batch) => SparkError)[];
  /** The names of the identity columns. */
  readonly identities: readonly string[];
  readonly scanned?: readonly LiveFile[];
  /** Whole files to remove: these, or those of the partitions that get rows. */
  readonly removes?: readonly LiveFile[] | 'written';
  readonly reads?: ReadSet;
  readonly allowsSeveralMatches?: boolean;
  /** Whether it only moves rows to other files. */
  readonly keepsRows?: boolean;
  /** Whether it makes a version even if it changes nothing. */
  readonly alwaysCommits?: boolean;
  /** Ids that the commit records as done, so that no later or rival write repeats them. */
  readonly applications?: readonly string[];
}

export class RowTransaction implements Transaction {
  readonly counts: Counts = noCounts();
  readonly #write: RowWrite;
  readonly #signal: AbortSignal | undefined;
  readonly #definition: Definition;
  readonly #data: DataFiles;
  readonly #changes: DataFiles | undefined;
  readonly #touched: TouchedFiles;
  /** The last value of each identity column, which is furthest from its start. */
  readonly #generated = new Map<string, bigint>();
  #mayHaveCommitted = false;

  constructor(write: RowWrite, signal?: AbortSignal) {
    const { table, definition, scanned } = write;
    this.#write = write;
    this.#signal = signal;
    this.#definition = definitionOf(definition);
    this.#data = new DataFiles(table, definition, 'data');
    const keepsFeed =
      scanned && isEnabled(definition.metadata.configuration, 'delta.enableChangeDataFeed');
    this.#changes = keepsFeed ? new DataFiles(table, definition, 'changes') : undefined;
    this.#touched = new TouchedFiles(table, definition, scanned ?? []);
  }

  write(batches: AsyncIterable<Batch>): Promise<void> {
    return writing(this.#write.table.root, async () => {
      for await (const batch of batches) await this.#take(applySelection(batch));
    });
  }

  async commit(): Promise<void> {
    const { table, operation, alwaysCommits } = this.#write;
    const { actions, reads } = await writing(table.root, () => this.#finish());
    const txn = applicationOf(table, operation.name);
    if (txn) actions.push({ txn });
    const definition = withHighWaterMarks(this.#write.definition, this.#generated);
    const isRedefined =
      !table.state || definition.metadata !== storedDefinitionOf(table.state).metadata;
    if (actions.length === 0 && !isRedefined && !alwaysCommits) return;
    const metrics = metricsOf(operation.name, this.counts);
    const done = (this.#write.applications ?? []).map((appId) => ({ txn: { appId, version: 0 } }));
    await commit(
      table,
      { operation: { ...operation, metrics }, definition, actions: [...done, ...actions], reads },
      { signal: this.#signal, onAttempt: (mayHave) => (this.#mayHaveCommitted = mayHave) },
    );
  }

  /** Where the store did not say whether the commit went through, its files must stay. */
  async abort(): Promise<void> {
    if (this.#mayHaveCommitted) return;
    const { vectorPath } = this.#touched;
    await Promise.allSettled([
      this.#data.abort(),
      this.#changes?.abort(),
      vectorPath && this.#write.table.context.files.removeFiles([vectorPath]),
    ]);
  }

  async #take(batch: Batch): Promise<void> {
    throwIfCancelled(this.#signal);
    const { checks, identities, scanned } = this.#write;
    const count = this.#definition.schema.fields.length;
    const rows = selectColumns(batch, [...Array(count).keys()]);
    if (checks.length > 0) {
      const failures = valuesOf(batch.columns[count]);
      const row = failures.findIndex((failure) => failure !== null);
      if (row >= 0) throw checks[failures[row] as number](takeRows(rows, Int32Array.of(row)));
    }
    for (const [at, name] of identities.entries()) {
      const last = valuesOf(batch.columns[count + 1 + at]).findLast((value) => value !== null);
      if (last !== undefined) this.#generated.set(name, BigInt(last as number));
    }
    if (scanned) return this.#change(rows, batch);
    this.counts.insert += rows.rowCount;
    await this.#data.add(rows);
  }

  async #change(rows: Batch, batch: Batch): Promise<void> {
    const [positions, files, actions] = batch.columns.slice(-3).map(valuesOf) as number[][];
    for (const file of new Set<number | null>(files))
      if (file !== null) await this.#touched.open(file);
    const names = Object.keys(ROW_ACTIONS) as RowAction[];
    const fates = names.map((name) =>
      name === 'keep' ? 'kept' : name.startsWith('update') ? 'updated' : 'deleted',
    );
    const inserted: number[] = [];
    const updated: number[] = [];
    for (const [row, action] of actions.entries()) {
      if (action === ROW_ACTIONS.insert) inserted.push(row);
      else if (!this.#touched.mark(files[row], positions[row], fates[action])) {
        if (this.#write.allowsSeveralMatches) continue;
        throw severalMatches(this.#write.table.name);
      } else if (fates[action] === 'updated') updated.push(row);
      this.counts[names[action]]++;
    }
    for (const [chosen, changeType] of [
      [updated, 'update_postimage'],
      [inserted, 'insert'],
    ] as const) {
      const some = chosen.length === rows.rowCount ? rows : takeRows(rows, Int32Array.from(chosen));
      await this.#data.add(some);
      await this.#changes?.add(some, changeType);
    }
  }

  async #finish(): Promise<{ actions: Action[]; reads?: ReadSet }> {
    const { table, definition, keepsRows = false } = this.#write;
    const touched = await this.#touched.finish({
      data: this.#data,
      changes: this.#changes,
      usesVectors:
        featuresOf(definition.protocol).includes('deletionVectors') &&
        isEnabled(definition.metadata.configuration, 'delta.enableDeletionVectors'),
      checkCancelled: () => throwIfCancelled(this.#signal),
    });
    const added = await this.#data.finish();
    const changes = (await this.#changes?.finish()) ?? [];
    const { removed, reads } = this.#replaced(added);
    const { counts } = this;
    for (const file of removed) {
      counts.delete +=
        (await storedRowCount(file, table)) - (file.deletionVector?.cardinality ?? 0);
    }
    const actions = [
      ...added.map((file) => ({ add: { ...file, dataChange: !keepsRows } })),
      ...removed.map((file) => removalOf(file, !keepsRows)),
      ...touched,
      ...changes.map((cdc) => ({ cdc })),
    ];
    const masked = new Set(touched.map(({ add }) => add?.path));
    counts.addedSizes = added.map(({ size }) => size);
    counts.removedSizes = actions.flatMap(({ remove }: Action) =>
      remove && !masked.has(remove.path) ? (remove.size ?? 0) : [],
    );
    counts.changeFiles = changes.length;
    counts.copied = this.#touched.copiedRows;
    counts.vectors = this.#touched.vectorCount;
    return { actions, reads };
  }

  #replaced(added: readonly AddedFile[]): { removed: readonly LiveFile[]; reads?: ReadSet } {
    const { table, definition, removes = [], reads } = this.#write;
    if (removes !== 'written') return { removed: removes, reads };
    const { schema, partitionedBy } = this.#definition;
    const type = structType(
      partitionedBy.flatMap((name) => schema.fields.filter((it) => it.name === name)),
    );
    const partitionOf = partitionReader(definition, table.context);
    const written = new Set(added.map((file) => valueKey(partitionOf(file), type)));
    const isReplaced: ReadSet = (file) => written.has(valueKey(partitionOf(file), type));
    return { removed: table.state?.files.filter(isReplaced) ?? [], reads: reads ?? isReplaced };
  }
}
