import type { Batch } from '../../../vector/batch.js';
import type { HashJoin } from '../../plan.js';
import { DEEPEST_SPLIT, loadIfRoom, Partitions } from '../memory/partitions.js';
import type { SpilledRows } from '../memory/spilled-rows.js';
import type { Resources, RunningOperator } from '../running.js';
import { joinInBlocks, joinWithBlock } from './block-join.js';
import { JOIN_FOOTPRINT } from './hash-join.js';

/**
 * A join whose build side is on disk. The probe rows go there too, both sides are split by the
 * same hash, and each pair of parts is joined in memory.
 */
export class SpilledJoin implements RunningOperator {
  #probe: Partitions | undefined;

  constructor(
    private readonly join: HashJoin,
    private readonly build: SpilledRows,
    private readonly resources: Resources,
  ) {}

  process(batch: Batch): Iterable<Batch> {
    (this.#probe ??= this.#partitions('probe', 0)).add(batch);
    return [];
  }

  /** Where build rows are wanted as well, more probe rows may yet come: all waits for those. */
  drain(): Iterable<Batch> {
    return this.join.buildRows === 'none' && this.#probe ? this.buildRows() : [];
  }

  buildRows(): Iterable<Batch> {
    const probe = this.#probe ?? this.#partitions('probe', 0);
    this.#probe = undefined;
    return this.#joinParts(this.build, probe, 0);
  }

  *#joinParts(wholeBuild: SpilledRows, probeParts: Partitions, depth: number): Generator<Batch> {
    const { join, resources } = this;
    const types = join.build.input.columns.map(({ type }) => type);
    const buildParts = (yield* this.#partitions('build', depth).addAll(wholeBuild)).finish();
    const probes = probeParts.finish();
    const reservation = resources.memory.reserve();
    for (const build of buildParts) {
      const probe = probes.next().value as SpilledRows;
      if (probe.tally.rowCount === 0 && join.buildRows === 'none') continue;
      const loaded = loadIfRoom(build, types, JOIN_FOOTPRINT, reservation);
      if (loaded) {
        yield* joinWithBlock(join, loaded, probe, resources.settings);
      } else if (depth < DEEPEST_SPLIT && build.tally.rowCount < wholeBuild.tally.rowCount) {
        const smaller = yield* this.#partitions('probe', depth + 1).addAll(probe);
        yield* this.#joinParts(build, smaller, depth + 1);
      } else {
        yield* joinInBlocks(join, build, probe, resources);
      }
    }
    probes.next();
    reservation.resize(0);
  }

  #partitions(side: 'build' | 'probe', depth: number): Partitions {
    const { build, probeColumns, keys } = this.join;
    const types = (side === 'build' ? build.input.columns : probeColumns).map(({ type }) => type);
    return new Partitions(
      { types, keys: keys.map((key) => key[side]), depth },
      this.resources.memory,
    );
  }
}
