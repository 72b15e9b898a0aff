import { SparkError } from '../../../errors/spark-error.js';
import type { Settings } from '../../../settings/settings.js';
import { BOOLEAN } from '../../../types/data-type.js';
import { newInt32Array } from '../../../vector/allocate.js';
import {
  type Batch,
  positionsOf,
  selectColumns,
  selectRows,
  withColumns,
} from '../../../vector/batch.js';
import { applySelection, take, takeOrNull } from '../../../vector/reshape.js';
import { constantVector, numberVector, type Validity } from '../../../vector/vector.js';
import type { HashJoin, SideRows } from '../../plan.js';
import type { Footprint } from '../memory/held-rows.js';
import { type Pausable, PAUSE, type RunningOperator } from '../running.js';
import type { SharedTable } from './join-table.js';
import { Matcher, type Pairs, setFlags } from './matcher.js';
import { createUnknownFinder } from './unknown-marks.js';

/** The build rows in one batch, their keys' index, and the lists of rows for each key. */
export const JOIN_FOOTPRINT: Footprint = { copies: 2, bytesPerRow: 40 };

/** The probe of a join whose build side is complete. Output keeps the order of the probe rows. */
export class RunningJoin implements RunningOperator {
  readonly exhausted: boolean;
  /** Which build rows have had a match, where the join gives some of them apart from pairs. */
  readonly buildFlags: Uint8Array;
  #matcher: Matcher | undefined;
  readonly #findUnknown: ReturnType<typeof createUnknownFinder> | undefined;

  constructor(
    private readonly join: HashJoin,
    private readonly build: Batch,
    private readonly settings: Settings,
  ) {
    const { markKeys, probeRows, buildRows } = join;
    this.buildFlags = new Uint8Array(buildRows === 'none' ? 0 : build.rowCount);
    this.#findUnknown =
      markKeys.length > 0 ? createUnknownFinder(join, build, settings) : undefined;
    this.exhausted = build.rowCount === 0 && (probeRows === 'none' || probeRows === 'matched');
  }

  /** Indexes the build rows, unless another thread has. That waits for the first batch, if nothing asks sooner. */
  *prepare(shared?: SharedTable): Pausable<Matcher> {
    const { keys, markKeys, ranges, residual, probeColumns, build } = this.join;
    return (this.#matcher ??= yield* Matcher.of(
      this.build,
      {
        keys: [...keys, ...markKeys],
        ranges,
        residual,
        probeColumns,
        buildColumns: build.input.columns,
      },
      this.settings,
      shared,
    ));
  }

  /** Takes in the build flags of the same join on another thread. */
  absorbFlags(flags: Uint8Array): void {
    const own = this.buildFlags;
    for (let row = 0; row < own.length; row++) own[row] |= flags[row];
  }

  *process(batch: Batch): Generator<Batch> {
    const matcher = this.#matcher ?? (yield* this.prepare());
    if (this.join.pairs) yield* this.#pairs(matcher, batch);
    else if (this.join.probeRows === 'none') yield* matcher.flagBuildRows(batch, this.buildFlags);
    else yield* this.#probeRows(matcher, batch);
  }

  *#probeRows(matcher: Matcher, batch: Batch): Generator<Batch> {
    const flags = new Uint8Array(vectorLength(batch));
    yield* matcher.flagProbeRows(batch, flags);
    const unknown = this.#findUnknown && (yield* this.#findUnknown(batch, flags));
    const validity = unknown?.includes(1) ? unknown.map((flag) => 1 - flag) : null;
    yield flaggedRows(
      selectColumns(batch, this.join.probeOutput),
      this.join.probeRows,
      flags,
      validity,
    );
  }

  /** The build rows that the join gives, once every probe row has been seen. */
  buildRows(): Iterable<Batch> {
    const { buildOutput, buildRows, probeOutput, probeColumns } = this.join;
    const output = selectColumns(this.build, buildOutput);
    const { columns, rowCount } = applySelection(
      flaggedRows(output, buildRows, this.buildFlags, null),
    );
    const padding = probeOutput.map((position) =>
      constantVector(probeColumns[position].type, null, rowCount),
    );
    return [{ columns: [...padding, ...columns], rowCount }];
  }

  *#pairs(matcher: Matcher, batch: Batch): Generator<Batch> {
    const { probeOutput, buildOutput, probeRows, buildRows, single } = this.join;
    const pad = probeRows === 'unmatched' ? createPadder(positionsOf(batch), single) : undefined;
    for (const matches of matcher.pairs(batch)) {
      if (buildRows !== 'none') setFlags(this.buildFlags, matches.build);
      const { probe, build } = pad ? pad(matches) : matches;
      if (probe.length === 0) {
        yield PAUSE;
        continue;
      }
      const unchanged = !batch.selection && isEveryRow(probe, batch.rowCount);
      const takeBuild = pad ? takeOrNull : take;
      const columns = [
        ...probeOutput.map((at) =>
          unchanged ? batch.columns[at] : take(batch.columns[at], probe),
        ),
        ...buildOutput.map((at) => takeBuild(this.build.columns[at], build)),
      ];
      yield { columns, rowCount: probe.length };
    }
  }
}

/** The length of a batch's vectors, or one that serves as well when it has none. */
function vectorLength({ columns, selection, rowCount }: Batch): number {
  return columns[0]?.length ?? (selection ? selection[rowCount - 1] + 1 : rowCount);
}

function isEveryRow(rows: Int32Array, count: number): boolean {
  if (rows.length !== count) return false;
  for (let index = 0; index < count; index++) if (rows[index] !== index) return false;
  return true;
}

export function flaggedRows(
  batch: Batch,
  which: SideRows,
  flags: Uint8Array,
  validity: Validity,
): Batch {
  if (which === 'marked')
    return withColumns(batch, [...batch.columns, numberVector(BOOLEAN, flags, validity)]);
  const positions = positionsOf(batch);
  const selection = newInt32Array(positions.length);
  const unwanted = which === 'matched' ? 0 : 1;
  let count = 0;
  for (let index = 0; index < positions.length; index++) {
    selection[count] = positions[index];
    count += flags[positions[index]] ^ unwanted;
  }
  return selectRows(batch, selection.subarray(0, count));
}

/** Slips each probe row that has no match in among the pairs of a batch, with -1 as its partner. */
function createPadder(positions: Int32Array, single: boolean): (pairs: Pairs) => Pairs {
  let index = 0;
  let matches = 0;
  return (pairs) => {
    const probe = newInt32Array(pairs.probe.length + pairs.finished - index);
    const build = new Int32Array(probe.length).fill(-1);
    let count = 0;
    for (let next = 0; index < positions.length; index++, matches = 0) {
      for (; next < pairs.probe.length && pairs.probe[next] === positions[index]; matches++) {
        probe[count] = positions[index];
        build[count++] = pairs.build[next++];
      }
      if (single && matches > 1) throw tooManyMatches();
      if (index === pairs.finished) break;
      if (matches === 0) probe[count++] = positions[index];
    }
    return {
      probe: probe.subarray(0, count),
      build: build.subarray(0, count),
      finished: pairs.finished,
    };
  };
}

export function tooManyMatches(): SparkError {
  const message = 'A scalar subquery gave more than one row. Aggregate it, or add LIMIT 1.';
  return new SparkError('SCALAR_SUBQUERY_TOO_MANY_ROWS', message);
}
