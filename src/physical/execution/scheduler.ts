/** Runs a physical plan: each stage when a pipeline first needs its result. */
import { SparkError } from '../../errors/spark-error.js';
import { runtime } from '../../platform/index.js';
import { warnOfMalformed } from '../../tables/scan.js';
import { type Batch, countRows } from '../../vector/batch.js';
import { batchesOf } from '../../vector/build.js';
import type {
  HashJoin,
  Operator,
  Pipeline,
  RecursionSource,
  Source,
  Stage,
  Stream,
} from '../plan.js';
import type { Control } from './control.js';
import { complete, drain, flow, pour } from './flow.js';
import { JOIN_FOOTPRINT, type RunningJoin } from './join/hash-join.js';
import { Memory } from './memory/memory.js';
import { SpilledRows } from './memory/spilled-rows.js';
import {
  divide,
  type MorselReading,
  type Morsels,
  partitionMorsels,
  readMorsels,
  type ScanLog,
} from './morsels.js';
import { mapBatches } from './operators/map-batches.js';
import { reseeded } from './operators/reseed.js';
import { Coordinator, type SharedPipeline, workersFor } from './parallel/coordinator.js';
import type { Profile } from './profile.js';
import type { Batches, Resources, RunningOperator, RunningSink } from './running.js';
import { runtimeFiltersOf } from './runtime-filters.js';
import { CollectSink } from './sinks/collect.js';
import { type BuildSide, buildStageOf, startOperator, startSink } from './start.js';

export interface RunContext extends Resources {
  readonly control: Control;
  /** With a profile, all runs on one thread. */
  readonly profile?: Profile;
  /** Whether all its rows will be read, so that threads may compute some ahead. */
  readonly readsAll?: boolean;
}

/** One round of a recursion, inside the run that it belongs to. */
interface Round {
  readonly outer: Run;
  readonly recursion: RecursionSource;
  /** Counts from zero. */
  readonly index: number;
  readonly lastRows: readonly Batch[];
}

/** A pipeline whose operators have started, and where its rows go. */
interface Steps {
  readonly source: Source;
  readonly plan: readonly Operator[];
  readonly operators: readonly RunningOperator[];
  readonly stage: Stage;
  readonly sink: RunningSink | undefined;
}

const COLLECT: Stage = { input: { pipelines: [], columns: [] }, sink: { kind: 'collect' } };

/** The state of one execution of a plan, or of one round of a recursion in it. */
export class Run {
  /** The results of the stages that several pipelines read. */
  readonly #shares = new Map<Stage, Promise<CollectSink>>();
  readonly #builds = new Map<Stage, { readonly sink: CollectSink; readonly side: BuildSide }>();
  readonly #operators = new Map<Operator, RunningOperator>();
  readonly #joins = new Map<HashJoin, Pick<RunningJoin, 'buildRows'>>();

  constructor(
    private readonly context: RunContext,
    private readonly round?: Round,
  ) {}

  /** The rows of a stream. Work is done only as they are asked for. */
  async *stream(input: Stream): AsyncGenerator<Batch> {
    const stage: Stage = { input, sink: { kind: 'collect' } };
    for (const pipeline of input.pipelines) yield* this.#pipeline(pipeline, stage);
    this.#release(input.pipelines);
  }

  /** All the rows of a stream. They count against no limit but the machine's. */
  async #gather(input: Stream): Promise<readonly Batch[]> {
    const sink = new CollectSink(input.columns, new Memory(runtime.memory, false));
    await this.#fill(sink, { input, sink: { kind: 'collect' } });
    return sink.held.batches;
  }

  async #fill<Sink extends RunningSink>(sink: Sink, stage: Stage): Promise<Sink> {
    // Continuing from the event queue keeps deeply nested stages off the call stack.
    await Promise.resolve();
    const target = this.context.profile?.sink(stage, sink) ?? sink;
    for (const pipeline of stage.input.pipelines) {
      await pour(this.#pipeline(pipeline, stage, sink), target, this.context.control);
    }
    this.#release(stage.input.pipelines);
    return sink;
  }

  /** Where it is told the sink and shares the work with other threads, it fills the sink itself. */
  async *#pipeline(
    { source, operators: plan }: Pipeline,
    stage: Stage,
    sink?: RunningSink,
  ): AsyncGenerator<Batch> {
    const { context } = this;
    // The last operator starts first: if it will take no rows, the builds before it never run.
    const operators = new Array<RunningOperator>(plan.length);
    for (let at = plan.length - 1; at >= 0; at--) {
      operators[at] = this.#operators.get(plan[at]) ?? (await this.#start(plan[at]));
      if (operators[at].exhausted) return;
    }
    const steps = { source, plan, operators, stage, sink };
    if (source.kind === 'scan' || source.kind === 'range') {
      yield* this.#scan(await divide(source, context.settings), steps);
    } else if (source.kind === 'stage' && source.stage.sink.kind !== 'collect') {
      const earlier = await this.#fill(startSink(source.stage, context), source.stage);
      const pieces = earlier.divide && (await complete(earlier.divide(), context.control));
      yield* pieces
        ? this.#scan(partitionMorsels(source.stage, pieces), steps)
        : this.#flow(earlier.finish(), steps);
      earlier.release?.();
    } else {
      yield* this.#flow(await this.#read(source), steps);
    }
    yield* drain(operators, context);
  }

  #flow(input: Batches, { source, operators }: Steps): AsyncGenerator<Batch> {
    return flow(this.context.profile?.source(source, input) ?? input, operators, this.context);
  }

  async *#scan(morsels: Morsels, steps: Steps): AsyncGenerator<Batch> {
    const { settings, control, profile } = this.context;
    const log = control.newScanLog();
    const buildSides = this.#buildSidesInMemory(steps.plan);
    // A profile shows all the rows that each step is given.
    const runtimeFilters = profile
      ? []
      : runtimeFiltersOf(morsels, steps.plan, buildSides ?? [], settings);
    let hasFailed = false;
    try {
      yield* this.#readAndFlow({ morsels, runtimeFilters, log }, buildSides, steps);
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      // Also where the reader of the rows has stopped early: those that it got may be misread.
      if (!hasFailed && morsels.kind === 'source' && log.losses.length > 0)
        await warnOfMalformed(log.losses, morsels.table, settings);
    }
  }

  /** Workers take the whole pipeline if they can. Else they may still finish a stage's partitions for it. */
  async *#readAndFlow(
    reading: MorselReading & { readonly log: ScanLog },
    buildSides: readonly (Batch | undefined)[] | undefined,
    steps: Steps,
  ): AsyncGenerator<Batch> {
    const { context } = this;
    const { morsels, log } = reading;
    const { plan, operators, stage, sink } = steps;
    const isDivided = morsels.kind === 'partitions';
    const hasWork = morsels.kind !== 'memory' || plan.length > 0;
    const mayShare = buildSides && (sink || isDivided || (context.readsAll && hasWork));
    const whole =
      mayShare && (await this.#coordinatorOf({ ...reading, plan, operators, stage, buildSides }));
    if (whole) {
      if (sink) await whole.fill(sink);
      else yield* whole.stream();
      return;
    }
    const sourceAlone =
      isDivided &&
      (await this.#coordinatorOf({
        ...reading,
        plan: [],
        operators: [],
        stage: COLLECT,
        buildSides: [],
      }));
    const input = sourceAlone
      ? sourceAlone.stream()
      : readMorsels(reading, morsels.pieces.keys(), context, log);
    yield* this.#flow(input, steps);
  }

  async #coordinatorOf(pipeline: SharedPipeline): Promise<Coordinator | undefined> {
    const { profile, settings } = this.context;
    const workers = profile || this.round ? [] : await workersFor(pipeline, settings);
    return workers.length > 0 ? new Coordinator(pipeline, workers, this.context) : undefined;
  }

  async #start(operator: Operator): Promise<RunningOperator> {
    const stage = buildStageOf(operator);
    const build = stage && (await this.#buildSide(stage));
    const running = startOperator(reseeded(operator, this.round?.index ?? 0), build, this.context);
    if (operator.kind === 'probe') this.#joins.set(operator.join, running as RunningJoin);
    const watched = this.context.profile?.operator(operator, running) ?? running;
    this.#operators.set(operator, watched);
    return watched;
  }

  async #read(source: Exclude<Source, { kind: 'scan' | 'range' }>): Promise<Batches> {
    switch (source.kind) {
      case 'values':
        return batchesOf(
          source.columns.map(({ type }) => type),
          source.rows,
        );
      case 'stage':
        return (await this.#share(source.stage)).finish();
      case 'buildRows':
        return this.#joins.get(source.join)?.buildRows() ?? [];
      case 'mapped':
        return mapBatches(source, this.stream(source.input), this.context.control.signal);
      case 'recursion':
        return this.#recursion(source);
      case 'lastRound':
        return this.#lastRound(source.id);
    }
  }

  #share(stage: Stage): Promise<CollectSink> {
    if (this.round?.recursion.outerStages.includes(stage)) return this.round.outer.#share(stage);
    const share =
      this.#shares.get(stage) ??
      this.#fill(new CollectSink(stage.input.columns, this.context.memory), stage);
    this.#shares.set(stage, share);
    return share;
  }

  async #buildSide(stage: Stage): Promise<BuildSide> {
    const known = this.#builds.get(stage);
    if (known) return known.side;
    const { memory, control } = this.context;
    const sink = await this.#fill(
      new CollectSink(stage.input.columns, memory, JOIN_FOOTPRINT),
      stage,
    );
    const side = sink.spilled ?? (await complete(sink.held.takeAll(), control));
    this.#builds.set(stage, { sink, side });
    return side;
  }

  /** For each operator its build side, if it has one; or nothing if some are on disk. */
  #buildSidesInMemory(operators: readonly Operator[]): (Batch | undefined)[] | undefined {
    const sides = operators.map((operator) => {
      const stage = buildStageOf(operator);
      return stage && this.#builds.get(stage)?.side;
    });
    return sides.some((side) => side instanceof SpilledRows)
      ? undefined
      : (sides as (Batch | undefined)[]);
  }

  /** Frees the joins of a stream that has ended. No other stream has the same operators. */
  #release(pipelines: readonly Pipeline[]): void {
    for (const operator of pipelines.flatMap(({ operators }) => operators)) {
      this.#operators.delete(operator);
      if (operator.kind !== 'probe') continue;
      this.#joins.delete(operator.join);
      this.#builds.get(operator.join.build)?.sink.release();
      this.#builds.delete(operator.join.build);
    }
  }

  async *#recursion(recursion: RecursionSource): AsyncGenerator<Batch> {
    const { anchor, step, levelLimit, rowLimit } = recursion;
    let lastRows = await this.#gather(anchor);
    for (let level = 1, rowCount = 0; lastRows.length > 0; level++) {
      rowCount += countRows(lastRows);
      if (rowLimit >= 0 && rowCount > rowLimit) throw recursionTooLong('ROW', rowLimit);
      if (levelLimit >= 0 && level > levelLimit) throw recursionTooLong('LEVEL', levelLimit);
      yield* lastRows;
      const round = new Run(this.context, { outer: this, recursion, index: level - 1, lastRows });
      lastRows = await round.#gather(step);
      for (const share of round.#shares.values()) (await share).release();
    }
  }

  #lastRound(id: number): readonly Batch[] {
    if (!this.round) return [];
    return this.round.recursion.id === id ? this.round.lastRows : this.round.outer.#lastRound(id);
  }
}

function recursionTooLong(what: 'ROW' | 'LEVEL', limit: number): SparkError {
  const [unit, key] =
    what === 'ROW' ? ['rows', 'cteRecursionRowLimit'] : ['levels', 'cteRecursionLevelLimit'];
  const message = `The recursion went past ${limit} ${unit}. Check that it ends, or raise spark.sql.${key}.`;
  return new SparkError(`RECURSION_${what}_LIMIT_EXCEEDED`, message);
}
