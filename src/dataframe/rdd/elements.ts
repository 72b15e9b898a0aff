/** What lies under an RDD: a recipe for a stream of JavaScript values. */
import type { QueryEngine } from '../../session/session.js';
import { appendTo } from '../results/gathered.js';

/** Chunks arrive asynchronously. The elements of one are computed as they are read. */
export type Chunks<Element> = AsyncIterable<Iterable<Element>> | Iterable<Iterable<Element>>;

/** Computes the elements anew each time that it is called. */
export type Compute<Element> = () => Chunks<Element>;

/**
 * Runs in the session's order of statements, where it analyzes the DataFrames that it reads. What it
 * gives needs no queue, so it can run at any time, even inside a command.
 */
export type ElementSource<Element> = (
  engine: QueryEngine,
) => Compute<Element> | Promise<Compute<Element>>;

export async function gather<Element>(chunks: Chunks<Element>): Promise<Element[]> {
  const elements: Element[] = [];
  for await (const chunk of chunks) appendTo(elements, chunk);
  return elements;
}

export function* flatMapped<Element, Result>(
  elements: Iterable<Element>,
  expand: (element: Element) => Iterable<Result>,
): Generator<Result> {
  for (const element of elements) yield* expand(element);
}
