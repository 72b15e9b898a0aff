import { type Calls, EngineError, type Reply, type Report, type Request } from './protocol.js';

/** A call that the signal cancels, whether it is running or still waits its turn. */
export type Call = <Name extends keyof Calls>(
  name: Name,
  ...values: Parameters<Calls[Name]>
) => ReturnType<Calls[Name]>;

interface Pending {
  resolve(value: unknown): void;
  reject(error: EngineError): void;
}

/** Kindling in a worker, so that no query holds the page up. */
export class Engine {
  readonly #worker = new Worker(new URL('worker.js', document.baseURI), { type: 'module' });
  readonly #pending = new Map<number, Pending>();
  #lastId = 0;
  #crash: EngineError | undefined;

  readonly call: Call = this.until(new AbortController().signal);

  constructor(hear: (report: Report) => void) {
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (!('id' in data)) return hear(data);
      const pending = this.#pending.get(data.id);
      this.#pending.delete(data.id);
      if ('failure' in data) pending?.reject(new EngineError(data.failure));
      else pending?.resolve(data.value);
    };
    this.#worker.onerror = () => {
      this.#crash = new EngineError({ message: 'The engine has stopped. Reload the page.' });
      for (const pending of this.#pending.values()) pending.reject(this.#crash);
      this.#pending.clear();
    };
  }

  until(signal: AbortSignal): Call {
    const call = async (name: keyof Calls, ...values: unknown[]) => {
      if (this.#crash) throw this.#crash;
      if (signal.aborted) throw new EngineError({ message: 'Cancelled.', isCancelled: true });
      const id = ++this.#lastId;
      const cancel = () => this.#send({ cancel: id });
      signal.addEventListener('abort', cancel);
      this.#send({ id, name, values });
      return new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject })).finally(
        () => signal.removeEventListener('abort', cancel),
      );
    };
    return call as Call;
  }

  #send(request: Request): void {
    this.#worker.postMessage(request);
  }
}

export function isCancellation(error: unknown): boolean {
  return error instanceof EngineError && error.failure.isCancelled === true;
}
