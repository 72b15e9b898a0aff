import type { LocalVariables } from '../../catalog/local-variables.js';
import type { SparkError } from '../../errors/spark-error.js';
import type { Block, Handler, Trigger } from '../../syntax/script.js';

/** A block that is running. */
export interface Frame {
  readonly block: Block;
  readonly locals: LocalVariables;
  readonly outer?: Frame;
}

/** The most specific handler of the innermost block that has any for the error. */
export function findHandler(
  error: SparkError,
  innermost: Frame | undefined,
): { handler: Handler; frame: Frame } | undefined {
  const { condition, sqlState: state } = error;
  // Spark would have run the statement, so a script must not go on as if it had failed there.
  if (condition === 'NOT_IMPLEMENTED' || state.startsWith('XX')) return undefined;
  const wanted: Trigger[] = [
    { kind: 'name', text: condition },
    { kind: 'name', text: condition.split('.')[0] },
    { kind: 'sqlState', text: state },
    { kind: 'class', text: state.startsWith('02') ? 'NOT FOUND' : 'SQLEXCEPTION' },
  ];
  for (let frame = innermost; frame; frame = frame.outer) {
    for (const { kind, text } of wanted) {
      const handler = frame.block.handlers.find(({ triggers }) =>
        triggers.some((trigger) => trigger.kind === kind && trigger.text === text),
      );
      if (handler) return { handler, frame };
    }
  }
  return undefined;
}
