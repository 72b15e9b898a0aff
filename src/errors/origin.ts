/**
 * A query fails long after the calls that built it have returned, so its stack names none of them.
 * Each DataFrame therefore keeps the stack of its making. No result depends on any of this.
 */
import { SparkError } from './spark-error.js';

/** The engine formats an error's stack only when that is read. */
export type Origin = Error;

const origins = new WeakMap<object, Origin>();
const blamed = new WeakSet<SparkError>();

/** A frame in the package's own code, be it the source, the build or an installed copy. */
const OWN_FRAME = /^\s*at .*[/\\](kindling-sql[/\\]dist|src[/\\](dataframe|errors))[/\\]/;

/** The caller's stack. It is kept for the nodes that the call builds, and for its failure. */
export function originOf(building: Promise<readonly object[]>): Origin {
  const origin = new Error();
  building.then(
    (nodes) => {
      for (const node of nodes) if (!origins.has(node)) origins.set(node, origin);
    },
    (error: unknown) => blame(error, origin),
  );
  return origin;
}

/** Blames the first of these nodes that has an origin. */
export function blameTrees(error: unknown, trees: readonly object[]): unknown {
  const tree = trees.find((each) => origins.has(each));
  return blame(error, tree && origins.get(tree));
}

/** Puts the origin's frames before the error's own. The first origin given, the innermost, stays. */
export function blame(error: unknown, origin: Origin | undefined): unknown {
  if (!origin || !(error instanceof SparkError) || blamed.has(error)) return error;
  blamed.add(error);
  const frames = (origin.stack ?? '').split('\n').filter((line) => /^\s+at /.test(line));
  const first = frames.findIndex((frame) => !OWN_FRAME.test(frame));
  const heading = `${error.name}: ${error.message}`;
  if (frames.length === 0 || !error.stack?.startsWith(heading)) return error;
  const own = error.stack.slice(heading.length);
  error.stack = [heading, ...frames.slice(Math.max(first, 0))].join('\n') + own;
  return error;
}
