import { SparkError } from '../../errors/spark-error.js';
import type { WindowDefinition } from '../../syntax/expression.js';
import type { WindowClauseRelation } from '../../syntax/relation.js';
import { foldName } from '../../settings/settings.js';
import type { Context } from '../context.js';
import { definitionOf } from '../expressions/window.js';
import { quoted } from '../namespace.js';

/** The context of the query that a WINDOW clause follows. It hides all the windows further out. */
export function withWindowClause(clause: WindowClauseRelation, context: Context): Context {
  const { settings } = context;
  const seen = new Set<string>();
  const writtenOut = new Map<string, WindowDefinition>();
  for (const { name, window } of clause.windows) {
    const key = foldName(name, settings);
    if (seen.has(key)) {
      throw new SparkError(
        'INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION',
        `The window ${quoted(name)} is defined twice.`,
        { span: window.span },
      );
    }
    seen.add(key);
    if (!('name' in window)) writtenOut.set(key, window);
  }

  const windows = new Map<string, WindowDefinition>();
  for (const { name, window } of clause.windows) {
    windows.set(foldName(name, settings), definitionOf(window, { windows: writtenOut, settings }));
  }
  return { ...context, windows };
}
