import { columnsIn, conjunctsOf } from '../../../logical/expression-tree.js';
import type { Column, Expression } from '../../../logical/expression.js';
import { setting, type Settings } from '../../../settings/settings.js';
import { newInt32Array } from '../../../vector/allocate.js';
import { type Batch, positionsOf, selectRows } from '../../../vector/batch.js';
import { take } from '../../../vector/reshape.js';
import type { JoinKey, JoinRange, Position } from '../../plan.js';
import { createSelection, type Selection } from '../kernels/selection.js';
import { type Pausable, PAUSE } from '../running.js';
import { Scratch } from '../scratch.js';
import { JoinTable, type SharedTable } from './join-table.js';
import { RangeIndex } from './range-index.js';

/** Pairs that match, as positions on each side, in the probe's order. Valid until the next ones. */
export interface Pairs {
  readonly probe: Int32Array;
  readonly build: Int32Array;
  /** How many of the probe batch's rows have had all their pairs by now. */
  readonly finished: number;
}

export interface MatchCondition {
  readonly keys: readonly JoinKey[];
  readonly ranges?: readonly JoinRange[];
  readonly residual: Expression;
  readonly probeColumns: readonly Column[];
  readonly buildColumns: readonly Column[];
}

/** The build rows that the probe row at `index` may match are `rows[starts[index] .. ends[index]]`. */
interface Candidates {
  readonly rows: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** How many candidates an existence test first tries for each row, and how fast that grows. */
const CANDIDATES_PER_ROUND = 4;

/** Finds the build rows that match probe rows: by key, and then by the rest of the condition. */
export class Matcher {
  readonly #table: JoinTable | RangeIndex;
  readonly #residual: Residual | undefined;
  readonly #batchSize: number;
  readonly #probeRows = new Scratch();
  readonly #buildRows = new Scratch();
  readonly #starts = new Scratch();
  readonly #ends = new Scratch();

  static *of(
    build: Batch,
    condition: MatchCondition,
    settings: Settings,
    shared?: SharedTable,
  ): Pausable<Matcher> {
    const { ranges = [], keys } = condition;
    const table = shared
      ? JoinTable.from(shared, build, keys)
      : (RangeIndex.of(build, ranges) ?? (yield* JoinTable.of(build, keys)));
    return new Matcher(build, table, condition, settings);
  }

  private constructor(
    private readonly build: Batch,
    table: JoinTable | RangeIndex,
    condition: MatchCondition,
    settings: Settings,
  ) {
    this.#table = table;
    this.#residual =
      conjunctsOf(condition.residual).length > 0 ? residualOf(condition, settings) : undefined;
    this.#batchSize = setting(settings, 'kindling.batchSize');
  }

  share(): SharedTable | undefined {
    return this.#table instanceof JoinTable ? this.#table.share() : undefined;
  }

  *pairs(batch: Batch): Generator<Pairs, void> {
    const table = this.#table;
    if (!(table instanceof JoinTable && table.hasUniqueKeys))
      return yield* this.#pairsAmong(batch, this.#candidatesOf(batch), 0, table.rows.length);
    const { rowCount } = batch;
    const probe = this.#probeRows.ofLength(rowCount);
    const build = this.#buildRows.ofLength(rowCount);
    yield this.#passing(batch, probe, build, table.pairUnique(batch, probe, build), rowCount);
  }

  /** Sets the flag at the position of each probe row that has a match. */
  *flagProbeRows(batch: Batch, flags: Uint8Array): Pausable {
    const table = this.#table;
    if (!this.#residual && table instanceof JoinTable)
      return flagFound(table.keyIds(batch), positionsOf(batch), flags);
    // One match settles a row, so try a few candidates first, and more only for the rows left.
    let open = batch;
    for (
      let skip = 0, most = CANDIDATES_PER_ROUND;
      open.rowCount > 0;
      most *= CANDIDATES_PER_ROUND
    ) {
      const candidates = this.#candidatesOf(open);
      for (const { probe } of this.#pairsAmong(open, candidates, skip, most)) {
        setFlags(flags, probe);
        yield PAUSE;
      }
      skip += most;
      open = selectRows(batch, stillOpen(positionsOf(open), candidates, skip, flags));
    }
  }

  /** Sets the flag of each build row that has a match in the batch. */
  *flagBuildRows(batch: Batch, flags: Uint8Array): Pausable {
    const table = this.#table;
    if (!this.#residual && table instanceof JoinTable) return table.flagRowsOfKeys(batch, flags);
    for (const { build } of this.pairs(batch)) {
      setFlags(flags, build);
      yield PAUSE;
    }
  }

  #candidatesOf(batch: Batch): Candidates {
    const starts = this.#starts.ofLength(batch.rowCount);
    const ends = this.#ends.ofLength(batch.rowCount);
    this.#table.locate(batch, starts, ends);
    return { rows: this.#table.rows, starts, ends };
  }

  /** Of each row's candidates it skips `skip`, and tries at most `most`. */
  *#pairsAmong(
    batch: Batch,
    candidates: Candidates,
    skip: number,
    most: number,
  ): Generator<Pairs, void> {
    const { rowCount } = batch;
    const positions = positionsOf(batch);
    const capacity = Math.min(Math.max(this.#batchSize, rowCount), rowCount * most);
    const cursor = { index: 0, taken: 0 };
    do {
      const probe = this.#probeRows.ofLength(capacity);
      const build = this.#buildRows.ofLength(capacity);
      const count = pairMany(
        candidates,
        positions,
        probe,
        build,
        cursor,
        skip,
        Math.min(most, candidates.rows.length),
      );
      yield this.#passing(batch, probe, build, count, cursor.index);
    } while (cursor.index < rowCount);
  }

  #passing(
    batch: Batch,
    probe: Int32Array,
    build: Int32Array,
    count: number,
    finished: number,
  ): Pairs {
    const kept = this.#applyResidual(batch, probe.subarray(0, count), build.subarray(0, count));
    return { probe: probe.subarray(0, kept), build: build.subarray(0, kept), finished };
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

function stillOpen(
  positions: Int32Array,
  { starts, ends }: Candidates,
  tried: number,
  flags: Uint8Array,
): Int32Array {
  const open = newInt32Array(positions.length);
  let count = 0;
  for (let index = 0; index < positions.length; index++) {
    if (flags[positions[index]] === 0 && ends[index] - starts[index] > tried)
      open[count++] = positions[index];
  }
  return open.subarray(0, count);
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

function pairMany(
  { rows, starts, ends }: Candidates,
  positions: Int32Array,
  probe: Int32Array,
  build: Int32Array,
  cursor: Cursor,
  skip: number,
  most: number,
): number {
  let count = 0;
  let { index, taken } = cursor;
  for (; index < starts.length; index++, taken = 0) {
    const first = starts[index] + skip;
    const available = Math.min(ends[index] - first, most);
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
