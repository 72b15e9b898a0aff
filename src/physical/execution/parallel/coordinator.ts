/** The main thread's part in running a pipeline on several threads. */
import { runtime } from '../../../platform/index.js';
import { setting, type Settings } from '../../../settings/settings.js';
import type { Batch } from '../../../vector/batch.js';
import { adopted } from '../../../vector/shared-memory.js';
import { RunningJoin } from '../join/hash-join.js';
import type { Operator, Stage } from '../../plan.js';
import { complete, flow, type Pace, pour } from '../flow.js';
import { type MorselReading, readMorsels, type ScanLog } from '../morsels.js';
import type { RunningOperator, RunningSink } from '../running.js';
import { Claims } from './claims.js';
import { canRunOnWorkers, isCheapToSend, portable } from './job.js';
import { type Worker, workersUpTo } from './pool.js';
import { runSegments, type Segment, type SegmentResult } from './segment.js';

/** Fewer rows than this are done before a worker could join in. */
const LEAST_ROWS_TO_SHARE = 2 ** 17;

/** Whatever the setting says: more threads only cost memory. */
const MOST_THREADS_PER_CORE = 2;

let lastJobId = 0;

export interface SharedPipeline extends MorselReading {
  readonly stage: Stage;
  readonly plan: readonly Operator[];
  readonly operators: readonly RunningOperator[];
  readonly buildSides: readonly (Batch | undefined)[];
  readonly sink: RunningSink;
  readonly log: ScanLog;
}

/** The workers that should help with a pipeline. Those that are still starting are not waited for. */
export async function workersFor(pipeline: SharedPipeline, settings: Settings): Promise<Worker[]> {
  const { morsels, plan, stage } = pipeline;
  const isForced = setting(settings, 'kindling.parallel') === 'always';
  const most = MOST_THREADS_PER_CORE * runtime.parallelism;
  const count = Math.min(setting(settings, 'kindling.threads'), morsels.pieces.length, most) - 1;
  if (count < 1 || !(isForced || isWorthSharing(pipeline)) || !canRunOnWorkers(plan, stage))
    return [];
  const workers = workersUpTo(count);
  if (isForced) await Promise.all(workers.map((worker) => worker.whenStarted()));
  return workers.filter(({ isReady }) => isReady);
}

function isWorthSharing({ morsels, stage: { sink, input }, buildSides }: SharedPipeline): boolean {
  if (morsels.rowCount < LEAST_ROWS_TO_SHARE) return false;
  const scanned =
    morsels.kind === 'memory' ? morsels.ordinals.map((at) => morsels.pieces[0].columns[at]) : [];
  const results =
    sink.kind === 'aggregate'
      ? [...sink.keys.map((at) => input.columns[at]), ...sink.aggregates]
      : input.columns;
  return isCheapToSend([
    ...scanned,
    ...results,
    ...buildSides.flatMap((side) => side?.columns ?? []),
  ]);
}

/**
 * Works from the first morsel on, into the stage's own sink. Where it meets a segment that another
 * thread has taken, it absorbs that segment's result, and steals work while it waits for it.
 */
export async function runWithWorkers(
  pipeline: SharedPipeline,
  workers: readonly Worker[],
  pace: Pace,
  limit: number,
): Promise<void> {
  const { stage, morsels, operators, sink, log } = pipeline;
  const { settings, control } = pace;
  const claims = Claims.forMorsels(morsels.pieces.length);
  const memoryLimit = limit / (2 * (workers.length + 1));
  const inbox = new Inbox(workers);

  async function add(indexes: Iterable<number>): Promise<void> {
    const input = readMorsels(pipeline, indexes, settings, log);
    await pour(flow(input, operators, pace), sink, control);
  }

  async function absorb({ start, end, result }: Segment): Promise<void> {
    const work = result && sink.absorb({ ...result.partial, rows: adopted(result.partial.rows) });
    if (!work) return add(Array.from({ length: end - start }, (_, at) => start + at));
    await complete(work, control);
    absorbTraces(result, pipeline);
  }

  try {
    const job = {
      ...portable(pipeline.plan, stage),
      id: ++lastJobId,
      settings,
      buildSides: pipeline.buildSides,
      claims: claims.slots,
      memoryLimit,
    };
    for (const worker of workers) worker.run(job, morsels, inbox);
    if (setting(settings, 'kindling.parallel') === 'always') await inbox.until(() => inbox.hasNews);

    const ownSegments = runSegments({ ...pipeline, claims, memoryLimit }, pace);
    for (const done = { end: 0 }; ;) {
      await add(claims.extend(done));
      if (done.end === claims.count) return;
      for await (const segment of ownSegments) inbox.segment(segment);
      const segment = await control.wait(() => inbox.take(done.end));
      await absorb(segment);
      done.end = segment.end;
    }
  } finally {
    claims.cancel();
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
class Inbox {
  hasNews = false;
  readonly #segments = new Map<number, Segment>();
  #error: Error | undefined;
  #wake = (): void => undefined;

  constructor(private readonly workers: readonly Worker[]) {}

  segment(segment: Segment): void {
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
