/** What a GET takes and gives, on Node and in browsers. */

export interface HttpRequest {
  readonly headers: Readonly<Record<string, string>>;
  readonly signal: AbortSignal;
  /** Whether a runtime that hides where a redirect leads may follow it. */
  readonly mayLeave: boolean;
}

export interface HttpAnswer {
  readonly status: number;
  readonly headers: Readonly<Partial<Record<string, string>>>;
  readonly body: AsyncIterable<Uint8Array>;
  /** The body's `Content-Encoding` is undone, so the ranges and lengths are not about its bytes. */
  readonly isDecoded?: boolean;
}

/** Not every browser can iterate over a stream. */
export async function* chunksOfStream(body: ReadableStream<Uint8Array> | null) {
  const reader = body?.getReader();
  if (!reader) return;
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
