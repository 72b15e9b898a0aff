/** Runs the project's own WebAssembly. A page's security policy may forbid it, so each use has a fallback. */

const PAGE_BYTES = 2 ** 16;

export interface Machine<Functions> {
  readonly memory: ArrayBuffer;
  readonly functions: Functions;
}

/**
 * Compiles a module from Base64, and gives a way to start it with a memory of some size. For more
 * room, start it again: growing a memory detaches its buffer, and from the first detached buffer on
 * V8 adds a check to every use of a typed array in the thread.
 */
export function compileModule<Functions>(base64: string): (bytes: number) => Machine<Functions> {
  const code = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const module = new WebAssembly.Module(code);
  return (bytes) => {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(module, { host: { memory } });
    return { memory: memory.buffer, functions: exports as Functions };
  };
}

export function compiledOr<Result>(compile: () => Result, fallback: NoInfer<Result>): Result {
  try {
    return compile();
  } catch {
    return fallback;
  }
}
