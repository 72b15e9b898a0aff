import type { Column, Expression } from '../../plan/expression.js';
import { columnsIn, conjunctsOf } from '../../plan/expression-tree.js';
import { setting, type Settings } from '../../settings/settings.js';
import { type Batch, positionsOf, selectColumns, selectRows } from '../../vector/batch.js';
import { take } from '../../vector/reshape.js';
import { createSelection, type Selection } from '../kernels/selection.js';
import type { JoinKey, Position } from '../plan.js';
import { PAUSE, type Work } from '../running.js';
import { Scratch } from '../scratch.js';
import { JoinTable } from './join-table.js';

/** Pairs that match, as positions on each side, in the probe's order. Valid until the next ones. */
export interface Pairs {
  readonly probe: Int32Array;
  readonly build: Int32Array;
  /** How many of the probe batch's rows have had all their pairs by now. */
  readonly finished: number;
}

export interface MatchCondition {
  readonly keys: readonly JoinKey[];
  readonly residual: Expression;
  readonly probeColumns: readonly Column[];
  readonly buildColumns: readonly Column[];
}

/** How many candidates an existence test first tries for each row, and how fast that grows. */
const CANDIDATES_PER_ROUND = 4;

/** Finds the build rows that match probe rows: by key, and then by the rest of the condition. */
export class Matcher {
  readonly table: JoinTable;
  readonly #probeKeys: readonly Position[];
  readonly #residual: Residual | undefined;
  readonly #batchSize: number;
  readonly #probeRows = new Scratch();
  readonly #buildRows = new Scratch();

  constructor(
    private readonly build: Batch,
    condition: MatchCondition,
    settings: Settings,
  ) {
    this.table = new JoinTable(build, condition.keys);
    this.#probeKeys = condition.keys.map((key) => key.probe);
    this.#residual =
      conjunctsOf(condition.residual).length > 0 ? residualOf(condition, settings) : undefined;
    this.#batchSize = setting(settings, 'kindling.batchSize');
  }

  /** The pairs of a batch. Of each row's candidates it skips `skip`, and tries at most `most`. */
  *pairs(batch: Batch, skip = 0, most = this.table.rows.length): Generator<Pairs> {
    const ids = this.#keyIds(batch);
    const positions = positionsOf(batch);
    const capacity = Math.min(Math.max(this.#batchSize, ids.length), ids.length * most);
    const cursor = { index: 0, taken: 0 };
    do {
      const probe = this.#probeRows.ofLength(capacity);
      const build = this.#buildRows.ofLength(capacity);
      const count =
        this.table.hasUniqueKeys && skip === 0
          ? pairUnique(this.table, ids, positions, probe, build, cursor)
          : pairMany(this.table, ids, positions, probe, build, cursor, skip, most);
      const kept = this.#applyResidual(batch, probe.subarray(0, count), build.subarray(0, count));
      yield {
        probe: probe.subarray(0, kept),
        build: build.subarray(0, kept),
        finished: cursor.index,
      };
    } while (cursor.index < ids.length);
  }

  /** Sets the flag at the position of each probe row that has a match. */
  *flagProbeRows(batch: Batch, flags: Uint8Array): Work {
    if (!this.#residual) {
      return flagFound(this.#keyIds(batch), positionsOf(batch), flags);
    }
    // One match settles a row, so try a few candidates first, and more only for the rows left.
    const { starts } = this.table;
    let open = batch;
    for (
      let skip = 0, most = CANDIDATES_PER_ROUND;
      open.rowCount > 0;
      most *= CANDIDATES_PER_ROUND
    ) {
      for (const { probe } of this.pairs(open, skip, most)) {
        setFlags(flags, probe);
        yield PAUSE;
      }
      skip += most;
      const ids = this.#keyIds(open);
      const isOpen = (row: number, index: number) =>
        flags[row] === 0 && ids[index] >= 0 && starts[ids[index] + 1] - starts[ids[index]] > skip;
      open = selectRows(batch, positionsOf(open).filter(isOpen));
    }
  }

  /** Sets the flag of each build row that has a match in the batch. */
  *flagBuildRows(batch: Batch, flags: Uint8Array): Work {
    if (!this.#residual) return flagRowsOfKeys(this.table, this.#keyIds(batch), flags);
    for (const { build } of this.pairs(batch)) {
      setFlags(flags, build);
      yield PAUSE;
    }
  }

  #keyIds(batch: Batch): Int32Array {
    return this.table.index.find(selectColumns(batch, this.#probeKeys));
  }

  /** Moves the pairs that meet the residual condition to the front, and counts them. */
  #applyResidual(batch: Batch, probe: Int32Array, build: Int32Array): number {
    if (!this.#residual || probe.length === 0) return probe.length;
    const { select, probeInputs, buildInputs } = this.#residual;
    const columns = [
      ...probeInputs.map((position) => take(batch.columns[position], probe)),
      ...buildInputs.map((position) => take(this.build.columns[position], build)),
    ];
    const { selection, rowCount } = select({ columns, rowCount: probe.length });
    for (let index = 0; selection && index < rowCount; index++) {
      probe[index] = probe[selection[index]];
      build[index] = build[selection[index]];
    }
    return rowCount;
  }
}

export function setFlags(flags: Uint8Array, rows: Int32Array): void {
  for (let index = 0; index < rows.length; index++) flags[rows[index]] = 1;
}

function flagFound(ids: Int32Array, positions: Int32Array, flags: Uint8Array): void {
  for (let index = 0; index < ids.length; index++) flags[positions[index]] |= ~ids[index] >>> 31;
}

function flagRowsOfKeys({ starts, rows }: JoinTable, ids: Int32Array, flags: Uint8Array): void {
  for (let index = 0; index < ids.length; index++) {
    const id = ids[index];
    if (id < 0 || flags[rows[starts[id]]] === 1) continue;
    for (let at = starts[id]; at < starts[id + 1]; at++) flags[rows[at]] = 1;
  }
}

interface Residual {
  readonly select: Selection;
  readonly probeInputs: readonly Position[];
  readonly buildInputs: readonly Position[];
}

function residualOf(
  { residual, probeColumns, buildColumns }: MatchCondition,
  settings: Settings,
): Residual {
  const read = new Set(columnsIn([residual]).map(({ id }) => id));
  const [probeInputs, buildInputs] = [probeColumns, buildColumns].map((columns) =>
    columns.flatMap(({ id }, position) => (read.has(id) ? [position] : [])),
  );
  const columns = [...probeColumns, ...buildColumns].filter(({ id }) => read.has(id));
  return { select: createSelection(residual, columns, settings), probeInputs, buildInputs };
}

/** The next probe row to pair, and how many of its candidates have been taken. */
interface Cursor {
  index: number;
  taken: number;
}

function pairUnique(
  { rows }: JoinTable,
  ids: Int32Array,
  positions: Int32Array,
  probe: Int32Array,
  build: Int32Array,
  cursor: Cursor,
): number {
  let count = 0;
  for (let index = 0; index < ids.length; index++) {
    if (ids[index] < 0) continue;
    probe[count] = positions[index];
    build[count++] = rows[ids[index]];
  }
  cursor.index = ids.length;
  return count;
}

function pairMany(
  { starts, rows }: JoinTable,
  ids: Int32Array,
  positions: Int32Array,
  probe: Int32Array,
  build: Int32Array,
  cursor: Cursor,
  skip: number,
  most: number,
): number {
  let count = 0;
  let { index, taken } = cursor;
  for (; index < ids.length; index++, taken = 0) {
    if (ids[index] < 0) continue;
    const first = starts[ids[index]] + skip;
    const available = Math.min(starts[ids[index] + 1] - first, most);
    for (; taken < available && count < probe.length; taken++) {
      probe[count] = positions[index];
      build[count++] = rows[first + taken];
    }
    if (taken < available) break;
  }
  cursor.index = index;
  cursor.taken = taken;
  return count;
}
