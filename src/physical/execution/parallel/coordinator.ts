/** The main thread's part in running a pipeline on several threads. */
import {
  type RequestListener,
  WorkerThread,
  workersForThreads,
} from '../../../platform/workers.js';
import { setting, type Settings } from '../../../settings/settings.js';
import { isNested } from '../../../types/data-type.js';
import type { Batch } from '../../../vector/batch.js';
import { sharedBatch } from '../../../vector/shared-memory.js';
import type { Operator, Stage } from '../../plan.js';
import { complete, flow, type Pace, pour } from '../flow.js';
import { RunningJoin } from '../join/hash-join.js';
import { type MorselReading, readMorsels, type ScanLog } from '../morsels.js';
import {
  adoptedPortion,
  type Resources,
  type RunningOperator,
  type RunningSink,
} from '../running.js';
import { CollectSink } from '../sinks/collect.js';
import { Claims } from './claims.js';
import { canRunOnWorkers, isCheapToSend, type Job, portable } from './job.js';
import { morselsFor } from './resident.js';
import { runSegments, type Segment, type SegmentResult } from './segment.js';

/** Fewer rows than this are done before a worker could join in. */
const LEAST_ROWS_TO_SHARE = 2 ** 17;

/** A stream is computed this many morsels ahead for each thread. */
const MORSELS_AHEAD = 4;

export interface SharedPipeline extends MorselReading {
  readonly stage: Stage;
  readonly plan: readonly Operator[];
  readonly operators: readonly RunningOperator[];
  readonly buildSides: readonly (Batch | undefined)[];
  readonly log: ScanLog;
}

/** The workers that should help with a pipeline. Those that are still starting are not waited for. */
export async function workersFor(
  pipeline: SharedPipeline,
  settings: Settings,
): Promise<WorkerThread[]> {
  const { morsels, plan, stage } = pipeline;
  const isForced = setting(settings, 'kindling.parallel') !== 'auto';
  const threads = Math.min(setting(settings, 'kindling.threads'), morsels.pieces.length);
  if (threads < 2 || !(isForced || isWorthSharing(pipeline)) || !canRunOnWorkers(plan, stage))
    return [];
  if (morsels.kind === 'partitions' && !canRunOnWorkers([], morsels.stage)) return [];
  const workers = workersForThreads(threads);
  if (isForced) await Promise.all(workers.map((worker) => worker.whenStarted()));
  return workers.filter(({ isReady }) => isReady);
}

function isWorthSharing({ morsels, stage: { sink, input }, buildSides }: SharedPipeline): boolean {
  if (morsels.rowCount < LEAST_ROWS_TO_SHARE && morsels.kind !== 'partitions') return false;
  const scanned =
    morsels.kind === 'memory' ? morsels.ordinals.map((at) => morsels.pieces[0].columns[at]) : [];
  // With no keys to divide by, the values that an aggregate keeps would all be copied as objects.
  if (
    sink.kind === 'aggregate' &&
    sink.keys.length === 0 &&
    sink.aggregates.some(({ type }) => isNested(type))
  )
    return false;
  const results =
    sink.kind === 'aggregate' ? sink.keys.map((at) => input.columns[at]) : input.columns;
  return isCheapToSend([
    ...scanned,
    ...results,
    ...buildSides.flatMap((side) => side?.columns ?? []),
  ]);
}

/** Runs one pipeline on this thread and on some workers. */
export class Coordinator {
  #job: Omit<Job, 'morsels' | 'claims'> | undefined;

  constructor(
    private readonly pipeline: SharedPipeline,
    private readonly workers: readonly WorkerThread[],
    private readonly context: Pace & Resources,
  ) {}

  /** The pipeline's rows in order, computed a few morsels at a time. Its stage must be one that collects. */
  async *stream(): AsyncGenerator<Batch> {
    const { stage, morsels } = this.pipeline;
    const step = MORSELS_AHEAD * (this.workers.length + 1);
    for (let start = 0; start < morsels.pieces.length; start += step) {
      const sink = new CollectSink(stage.input.columns, this.context.memory);
      await this.fill(sink, start, Math.min(start + step, morsels.pieces.length));
      yield* sink.finish();
      sink.release();
    }
  }

  /**
   * Works from the first morsel on, into the stage's own sink. Where it meets a segment that another
   * thread has taken, it absorbs that segment's result, and steals work while it waits for it.
   */
  async fill(
    sink: RunningSink,
    start = 0,
    end = this.pipeline.morsels.pieces.length,
  ): Promise<void> {
    const { pipeline, workers, context } = this;
    const job = (this.#job ??= await this.#describeJob());
    const claims = Claims.forMorsels(start, end);
    const inbox = new Inbox(workers);
    try {
      for (const worker of workers) {
        const request: Job = {
          ...job,
          ...morselsFor(worker, pipeline.morsels),
          claims: claims.slots,
        };
        worker.request(request, inbox);
      }
      if (setting(job.settings, 'kindling.parallel') !== 'auto')
        await inbox.until(() => inbox.hasNews);

      const ownSegments = runSegments(
        { ...pipeline, claims, memoryLimit: job.memoryLimit },
        context,
      );
      for (const done = { end: start }; ;) {
        await this.#add(sink, claims.extend(done));
        if (done.end === end) return;
        for await (const segment of ownSegments) inbox.message(segment);
        const segment = await context.control.wait(() => inbox.take(done.end));
        await this.#absorb(sink, segment);
        done.end = segment.end;
      }
    } finally {
      claims.cancel();
    }
  }

  /** Each join's table is built here, once, and its rows and index go to memory that all threads share. */
  async #describeJob(): Promise<Omit<Job, 'morsels' | 'claims'>> {
    const { plan, stage, operators, buildSides } = this.pipeline;
    const { settings, memory, control } = this.context;
    const joinTables = [];
    for (const operator of operators) {
      const matcher =
        operator instanceof RunningJoin ? await complete(operator.prepare(), control) : undefined;
      joinTables.push(matcher?.share());
    }
    const memoryLimit = memory.limit / (2 * (this.workers.length + 1));
    const shared = new Map(
      [...new Set(buildSides)].map((side) => [side, side && sharedBatch(side)]),
    );
    const sides = buildSides.map((side) => shared.get(side));
    return {
      kind: 'job',
      ...portable(plan, stage),
      settings,
      buildSides: sides,
      joinTables,
      memoryLimit,
    };
  }

  #add(sink: RunningSink, indexes: Iterable<number>): Promise<void> {
    const { pipeline, context } = this;
    const input = readMorsels(pipeline, indexes, context, pipeline.log);
    return pour(flow(input, pipeline.operators, context), sink, context.control);
  }

  async #absorb(sink: RunningSink, { start, end, result }: Segment): Promise<void> {
    const { pieces, portions = [] } = result?.partial ?? {};
    const partial = { pieces: pieces?.map(adoptedPortion), portions: portions.map(adoptedPortion) };
    const work = result && sink.absorb(partial);
    if (!work)
      return this.#add(
        sink,
        Array.from({ length: end - start }, (_, at) => start + at),
      );
    await complete(work, this.context.control);
    absorbTraces(result, this.pipeline);
  }
}

function absorbTraces(result: SegmentResult, { operators, log }: SharedPipeline): void {
  log.rowsRead += result.rowsRead;
  for (const loss of result.losses) log.losses.push(loss);
  operators.forEach((operator, at) => {
    const flags = result.buildFlags[at];
    if (flags && operator instanceof RunningJoin) operator.absorbFlags(flags);
  });
}

/** The segments of one job, as they arrive. */
class Inbox implements RequestListener<Segment> {
  hasNews = false;
  readonly #segments = new Map<number, Segment>();
  #error: Error | undefined;
  #wake = (): void => undefined;

  constructor(private readonly workers: readonly WorkerThread[]) {}

  message(segment: Segment): void {
    this.#segments.set(segment.start, segment);
    this.done();
  }

  done(error?: Error): void {
    this.#error ??= error;
    this.hasNews = true;
    this.#wake();
  }

  async take(start: number): Promise<Segment> {
    await this.until(() => this.#segments.has(start));
    const segment = this.#segments.get(start) as Segment;
    this.#segments.delete(start);
    return segment;
  }

  async until(holds: () => boolean): Promise<void> {
    for (;;) {
      if (this.#error) throw this.#error;
      if (holds()) return;
      const news = new Promise<void>((resolve) => (this.#wake = resolve));
      await Promise.all(this.workers.map((worker) => worker.keepAliveFor(news)));
    }
  }
}
