import { type Catalog, EMPTY_CATALOG } from '../catalog/catalog.js';
import { type CatalogChange, isPermanent, sharedChanges, withChanges } from '../catalog/changes.js';
import type { Records } from '../catalog/warehouse/records.js';
import { SparkError } from '../errors/spark-error.js';
import { pauseAtRandom } from '../platform/pause.js';
import type { Settings } from '../settings/settings.js';
import { SharedState } from './shared-state.js';
import { StatementState } from './statement-state.js';

/** How often a command is tried while other processes keep changing what it changes. */
const MOST_ATTEMPTS = 50;

/** A session's catalog. Each statement works on a copy, and a command's copy then takes its place. */
export class SessionState {
  readonly shared: SharedState;
  #catalog: Catalog = EMPTY_CATALOG;
  /** The shared catalog, as far as this one has it. */
  #merged: Catalog = EMPTY_CATALOG;

  constructor(sibling?: SessionState) {
    this.shared = sibling?.shared ?? new SharedState();
  }

  /** The state of this moment, which the caller must `end`. */
  begin(settings: Settings): StatementState | Promise<StatementState> {
    return this.shared.refresh(settings)?.then(() => this.#copy()) ?? this.#copy();
  }

  /** Runs a command. Its changes show all at once, and only if it succeeds. */
  async transact<Result>(
    settings: Settings,
    work: (state: StatementState) => Result | Promise<Result>,
  ): Promise<Result> {
    for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
      await this.shared.refresh(settings);
      const [state, base] = [this.#copy(), this.shared.warehouse?.records];
      try {
        const result = await this.#attempt(work, state);
        if (await this.#commit(state, base)) return result;
        await this.shared.warehouse?.discard(state.newFolders);
      } finally {
        state.end();
      }
      await pauseAtRandom(attempt * 10);
    }
    const message =
      'Other processes kept changing the same table, so the warehouse was left as it is.';
    throw new SparkError('CONCURRENT_QUERY', message);
  }

  async #attempt<Result>(
    work: (state: StatementState) => Result | Promise<Result>,
    state: StatementState,
  ): Promise<Result> {
    try {
      return await work(state);
    } catch (error) {
      await this.shared.warehouse?.discard(state.newFolders);
      throw error;
    }
  }

  #copy(): StatementState {
    const { catalog } = this.shared;
    this.#catalog = withChanges(this.#catalog, sharedChanges(this.#merged, catalog));
    this.#merged = catalog;
    return new StatementState(this.#catalog, this.shared);
  }

  /** Gives `false` if the changes conflict with another process's. */
  async #commit(state: StatementState, base: Records | undefined): Promise<boolean> {
    const { warehouse } = this.shared;
    const changes = sharedChanges(this.#catalog, state.catalog);
    if (warehouse && base) {
      const update = { changes: changes.filter(isPermanent), versions: state.written };
      if (!(await warehouse.commit(base, update, state.read))) {
        return state.hasWrittenOutside && standsWithout(changes, state);
      }
      this.shared.publish({
        changes: changes.filter((change) => !isPermanent(change)),
        versions: new Map(),
      });
      await warehouse.discard(droppedFolders(changes));
    } else {
      this.shared.publish({ changes, versions: state.written });
    }
    this.#catalog = state.catalog;
    this.#merged = withChanges(this.#merged, changes);
    return true;
  }
}

function droppedFolders(changes: readonly CatalogChange[]): string[] {
  const folders = (side: 'before' | 'after') =>
    changes.flatMap(({ [side]: object }) =>
      object && 'isManaged' in object && object.isManaged ? (object.location ?? []) : [],
    );
  const kept = folders('after');
  return folders('before').filter((folder) => !kept.includes(folder));
}

/**
 * A command that has written to an external table cannot run again. An INSERT is complete without
 * its update of the table's statistics, but a new table is not complete without its name.
 */
function standsWithout(changes: readonly CatalogChange[], { written }: StatementState): true {
  const isRedefinition = ({ before, after }: CatalogChange) =>
    before &&
    after &&
    'createdAt' in before &&
    'createdAt' in after &&
    before.createdAt === after.createdAt;
  if (written.size === 0 && changes.every(isRedefinition)) return true;
  const message =
    'The rows for the external table were written. Then another process changed the same tables, so the warehouse was left as it is.';
  throw new SparkError('CONCURRENT_QUERY', message);
}
