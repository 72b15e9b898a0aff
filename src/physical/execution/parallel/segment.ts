import type { MalformedRecords } from '../../../formats/format.js';
import { RunningJoin } from '../join/hash-join.js';
import { Memory } from '../memory/memory.js';
import type { Stage } from '../../plan.js';
import { flow, type Pace, pour } from '../flow.js';
import { type MorselReading, readMorsels } from '../morsels.js';
import { startSink } from '../start.js';
import type { PartialResult, RunningOperator } from '../running.js';
import type { Claims } from './claims.js';

/** One pipeline of a stage, as one thread sees it. */
export interface Task extends MorselReading {
  readonly stage: Stage;
  readonly operators: readonly RunningOperator[];
  readonly claims: Claims;
  /** The bytes that the thread's segments may hold together. */
  readonly memoryLimit: number;
}

/** What a thread made of the morsels from `start` up to `end`. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  /**
   * Absent if the thread failed or ran out of memory. The main thread then does these morsels
   * again, and so errors and spilling are the same as with one thread.
   */
  readonly result?: SegmentResult;
}

export interface SegmentResult {
  readonly partial: PartialResult;
  readonly rowsRead: number;
  readonly losses: readonly MalformedRecords[];
  /** For each operator that is a join, the build rows that have had a match. */
  readonly buildFlags: readonly (Uint8Array | undefined)[];
}

/** Steals and runs segments until there is none to steal, or one fails. */
export async function* runSegments(task: Task, pace: Pace): AsyncGenerator<Segment> {
  const { claims, operators, stage } = task;
  const { settings } = pace;
  const memory = new Memory(task.memoryLimit, false);
  for (let start = claims.steal(); start !== undefined; start = claims.steal()) {
    const stretch = { start, end: start + 1 };
    const log = { rowsRead: 0, losses: [] };
    let partial: PartialResult;
    try {
      const sink = startSink(stage, { settings, memory });
      for (const indexes of [[start], claims.extend(stretch)]) {
        const input = readMorsels(task, indexes, { settings, memory }, log);
        await pour(flow(input, operators, pace), sink, pace.control);
      }
      partial = sink.partial();
    } catch {
      yield stretch;
      return;
    }
    const buildFlags = operators.map((item) =>
      item instanceof RunningJoin ? item.buildFlags : undefined,
    );
    yield { ...stretch, result: { ...log, partial, buildFlags } };
  }
}
