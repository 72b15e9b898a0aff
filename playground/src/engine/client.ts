import type { Progress } from 'kindling-sql';
import type { Calls, Failure, Reply, Request } from './protocol.js';

export class EngineError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: EngineError): void;
}

/** Kindling in a worker, so that no query holds the page up. */
export class Engine {
  readonly #worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  readonly #pending = new Map<number, Pending>();
  #lastId = 0;

  constructor(onProgress: (progress: Progress) => void) {
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('progress' in data) return onProgress(data.progress);
      const pending = this.#pending.get(data.id);
      this.#pending.delete(data.id);
      if ('failure' in data) pending?.reject(new EngineError(data.failure));
      else pending?.resolve(data.value);
    };
    this.#worker.onerror = () => {
      const error = new EngineError({ message: 'The engine has stopped. Reload the page.' });
      for (const pending of this.#pending.values()) pending.reject(error);
      this.#pending.clear();
    };
  }

  call<Name extends keyof Calls>(name: Name, ...values: Parameters<Calls[Name]>) {
    const request: Request = { id: ++this.#lastId, name, values };
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => {
      this.#pending.set(request.id, { resolve, reject });
    }) as ReturnType<Calls[Name]>;
  }
}
