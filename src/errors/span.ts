/** A stretch of SQL text: `sql.slice(start, end)`. */
export interface Span {
  readonly sql: string;
  readonly start: number;
  readonly end: number;
}

const CONTEXT_WIDTH = 60;

/**
 * Shows where a span begins: its line and column, the line's text, and carets under the span.
 * @internal
 */
export function describeSpan({ sql, start, end }: Span): string {
  const linesBefore = sql.slice(0, start).split('\n');
  const before = linesBefore[linesBefore.length - 1];
  const after = sql.slice(start).split(/\r?\n/, 1)[0];
  const head = before.length > CONTEXT_WIDTH ? `…${before.slice(-CONTEXT_WIDTH)}` : before;
  const tail = after.length > CONTEXT_WIDTH ? `${after.slice(0, CONTEXT_WIDTH)}…` : after;
  const carets = '^'.repeat(Math.max(1, Math.min(end - start, tail.length)));
  return [
    `At line ${linesBefore.length}, column ${before.length + 1}:`,
    `  ${head}${tail}`,
    `  ${head.replace(/[^\t]/g, ' ')}${carets}`,
  ].join('\n');
}
