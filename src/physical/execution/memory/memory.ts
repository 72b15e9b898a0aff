import { SparkError } from '../../../errors/spark-error.js';
import { heapExceeds } from '../../../platform/heap.js';
import { runtime } from '../../../platform/index.js';
import type { TemporaryFile } from '../../../platform/runtime.js';

/** No one operator takes more of the limit than this, so that those around it find room. */
const LARGEST_SHARE = 1 / 2;
/** One that holds less than this is never refused: its spilling would free too little. */
const SMALLEST_SHARE = 1 / 16;
/** Variants and the values that groups keep live in JavaScript's heap, which may be full long before the limit. */
const CROWDED_HEAP = 0.5;
/** As a share of the heap. An operator that has grown by less is not to blame for a crowded one. */
const GROWTH_BETWEEN_HEAP_CHECKS = 1 / 32;
/** What cannot spill may always take this much, however low the limit is. */
export const LEAST_TOLERATED_BYTES = 2 ** 24;

/** Whether an operator may read variants of this size back from disk. */
export function hasHeapFor(bytes: number): boolean {
  return bytes === 0 || !heapExceeds(CROWDED_HEAP, bytes);
}

/** The bytes that one operator holds. */
export interface Reservation {
  /** Records a new size, and tells whether there is room for it. */
  resize(bytes: number): boolean;
}

/** The memory and the temporary files of one run of a query. */
export class Memory {
  #used = 0;
  readonly #files = new Set<TemporaryFile>();

  /** With `spill` false, what does not fit is an error. A string is the folder to spill to. */
  constructor(
    readonly limit: number,
    private readonly spill: boolean | string,
  ) {}

  reserve(): Reservation {
    let own = 0;
    let checked = 0;
    return {
      resize: (bytes) => {
        this.#used += bytes - own;
        own = bytes;
        checked = Math.min(checked, own);
        if (this.spill && own - checked > GROWTH_BETWEEN_HEAP_CHECKS * runtime.heapLimit()) {
          checked = own;
          if (heapExceeds(CROWDED_HEAP)) return false;
        }
        const share = own / this.limit;
        return share <= SMALLEST_SHARE || (share <= LARGEST_SHARE && this.#used <= this.limit);
      },
    };
  }

  openFile(): TemporaryFile {
    const { spill } = this;
    const folder = typeof spill === 'string' ? spill : undefined;
    const file = spill ? onDisk(() => runtime.openTemporaryFile?.(folder)) : undefined;
    if (!file) throw this.exceeded('The query');
    this.#files.add(file);
    return {
      append: (data) => onDisk(() => file.append(data)),
      close: () => this.#files.delete(file) && file.close(),
    };
  }

  exceeded(what: string): SparkError {
    const limit = `${Math.ceil(this.limit / 2 ** 20)} MB`;
    const message = `${what} needs more memory than the limit of ${limit} allows, and cannot spill to disk. Raise kindling.memoryLimit, and perhaps Node's --max-old-space-size.`;
    return new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message);
  }

  close(): void {
    for (const file of this.#files) file.close();
    this.#files.clear();
  }
}

function onDisk<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const message = `The query passed its memory limit, and spilling to disk failed with ${String(cause)}. Free some space, set spark.local.dir to another folder, or raise kindling.memoryLimit.`;
    throw new SparkError('TASK_WRITE_FAILED', message, { cause });
  }
}
