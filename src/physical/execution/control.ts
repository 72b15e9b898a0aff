import { checkHeap, checkMachineMemory } from '../../platform/heap.js';
import { cancelled, unlessCancelled } from '../../errors/cancelled.js';
import { runtime } from '../../platform/index.js';
import type { ScanLog } from './morsels.js';

interface Watchers {
  readonly signal?: AbortSignal;
  /** In the place of a signal, which cannot cross threads. */
  readonly isCancelled?: () => boolean;
  readonly report?: (rowsRead: number) => void;
}

/** In milliseconds. */
const LONGEST_TURN = 15;
const REPORT_INTERVAL = 100;

/** Keeps a running query answerable: to the event loop, to its signal and to whoever watches. */
export class Control {
  readonly #logs: ScanLog[] = [];
  #turnEnds = performance.now() + LONGEST_TURN;
  #nextReport = 0;

  constructor(private readonly watchers: Watchers) {}

  get rowsRead(): number {
    return this.#logs.reduce((total, log) => total + log.rowsRead, 0);
  }

  newScanLog(): ScanLog {
    const log = { rowsRead: 0, losses: [] };
    this.#logs.push(log);
    return log;
  }

  get isDue(): boolean {
    return performance.now() >= this.#turnEnds;
  }

  get signal(): AbortSignal | undefined {
    return this.watchers.signal;
  }

  /** Settles as the work does, or fails as soon as the signal is aborted. */
  wait<Result>(start: () => Promise<Result>): Promise<Result> {
    return unlessCancelled(this.watchers.signal, start);
  }

  async breathe(): Promise<void> {
    await runtime.nextTurn();
    const { signal, isCancelled, report } = this.watchers;
    if (signal?.aborted || isCancelled?.()) throw cancelled(signal?.reason);
    checkHeap();
    checkMachineMemory();
    if (performance.now() >= this.#nextReport) {
      this.#nextReport = performance.now() + REPORT_INTERVAL;
      report?.(this.rowsRead);
    }
    this.#turnEnds = performance.now() + LONGEST_TURN;
  }
}

export type { RunOptions } from './options.js';
