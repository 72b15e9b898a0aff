/** Code that is too heavy to load until a query calls a function that needs it. */
import { internalError } from '../errors/spark-error.js';

export class Library<Module = unknown> {
  readonly #import: () => Promise<Module>;
  #module: Module | undefined;

  constructor(importModule: () => Promise<Module>) {
    this.#import = importModule;
  }

  get isLoaded(): boolean {
    return this.#module !== undefined;
  }

  /** For the hooks of a declaration that names this library. */
  get module(): Module {
    if (this.#module === undefined) throw internalError('A library was used before it was loaded.');
    return this.#module;
  }

  async load(): Promise<void> {
    this.#module ??= await this.#import();
  }
}

/** Interrupts the resolution of a call, which cannot wait. */
export class LibraryNeeded extends Error {
  readonly library: Library;

  constructor(library: Library) {
    super('A function was resolved outside withLibraries().');
    this.library = library;
  }
}

/**
 * Runs `resolve`, and runs it anew after loading each library that it turns out to need: at most
 * once a library in the life of the process. The names in a query would not tell beforehand, since
 * rewrites, column defaults and the analyzer itself make calls of their own.
 */
export async function withLibraries<Result>(resolve: () => Result): Promise<Result> {
  for (;;) {
    try {
      return resolve();
    } catch (error) {
      if (!(error instanceof LibraryNeeded)) throw error;
      await error.library.load();
    }
  }
}
