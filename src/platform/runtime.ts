/** What the engine asks of the process that it runs in, apart from users' files. */
export interface Runtime {
  /** How many threads can work at the same time. One where there are no others. */
  readonly parallelism: number;
  /** The bytes of memory that the process may use. */
  readonly memory: number;
  /** The name of the machine's own. */
  timeZone(): string;
  /** The bytes that JavaScript's heap can hold. Infinity if unknown. */
  heapLimit(): number;
  /** The share of JavaScript's heap that would be in use with some more bytes. Zero if unknown. */
  heapShare(moreBytes?: number): number;
  /** The bytes of the machine's memory that the program's data takes. Zero if unknown. */
  memoryInUse(): number;
  /** At least as many, and far quicker to find out. */
  residentMemory(): number;
  /**
   * Frees at once what nothing refers to; if `minor`, only among new objects, which is quick. Absent
   * where a program cannot ask for that.
   */
  collectGarbage?(type?: 'minor' | 'major'): void;
  /** Resolves after timers and pending input have had a turn. */
  nextTurn(): Promise<void>;
  /** Starts a thread that runs `worker.js`. Absent where there are no threads. */
  startThread?(events: ThreadEvents): Thread;
  /** In such a thread: takes the messages of its parent, and gives the way to answer. */
  serveParent?(receive: (message: unknown) => void): Send;
  /** Absent where there is no disk. With no `folder` it is the system's. */
  openTemporaryFile?(folder: string | undefined): TemporaryFile;
}

export type Send = (message: unknown, transfer?: ArrayBuffer[]) => void;

export interface ThreadEvents {
  message(message: unknown): void;
  ended(cause: unknown): void;
}

export interface Thread {
  readonly send: Send;
  /** Whether the thread keeps the process from exiting. At first it does not. */
  keepAlive(isNeeded: boolean): void;
}

/** Plain data on disk. The file has no name, so it is gone however the process ends. */
export interface TemporaryFile {
  /** Stores the data, and gives the way to read it back. */
  append<Data>(data: Data): () => Data;
  close(): void;
}
