import { type Condition, sqlStateOf } from './conditions.js';
import { describeSpan, type Span } from './span.js';
import { withoutSecretsOf, withSecretsMasked } from './statement-secrets.js';

/** Every failure that Kindling reports. */
export class SparkError extends Error {
  override readonly name = 'SparkError';
  /** Spark's name for the failure, such as `UNRESOLVED_COLUMN.WITH_SUGGESTION`. */
  readonly condition: string;
  /** The five-character SQLSTATE code, such as `42703`. */
  readonly sqlState: string;
  #span: Span | undefined;

  /** @internal */
  constructor(condition: Condition, message: string, options?: { span?: Span; cause?: unknown }) {
    super(
      `[${condition}] ${message}`,
      options?.cause === undefined ? {} : { cause: options.cause },
    );
    this.condition = condition;
    this.sqlState = sqlStateOf(condition);
    this.at(options?.span);
  }

  /**
   * The stretch of SQL that the failure is about, where there is one: `sql.slice(start, end)`.
   * Each character of a secret in `sql` is a star.
   */
  get span(): Span | undefined {
    return this.#span;
  }

  /**
   * Adds the place in the SQL to the message, and hides the secrets in that SQL. The first place
   * given, the innermost, stays.
   * @internal
   */
  at(span: Span | undefined): this {
    if (!span || this.#span) return this;
    this.#span = { sql: withSecretsMasked(span.sql), start: span.start, end: span.end };
    const label = `[${this.condition}]`;
    let { message } = this;
    if (this.#span.sql !== span.sql) {
      message = label + withoutSecretsOf(span, message.replace(label, ''));
      const cause = textsIn(this.cause).join('\n');
      if (withoutSecretsOf(span, cause) !== cause) delete this.cause;
    }
    const located = `${message}\n${describeSpan(this.#span)}`;
    this.stack = this.stack?.replace(this.message, () => located);
    this.message = located;
    return this;
  }
}

/**
 * The error, with one more sentence after its first line.
 * @internal
 */
export function withHint(error: SparkError, hint: string): SparkError {
  const message = error.message.replace(/$/m, ` ${hint}`);
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}

/** The text in a value and its fields, to the depth that a log would print. */
function textsIn(value: unknown, depth = 4): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || !value || depth === 0 || ArrayBuffer.isView(value)) return [];
  const fields = Object.values(Object.getOwnPropertyDescriptors(value));
  return fields.flatMap((field) => textsIn(field.value, depth - 1));
}

/**
 * For what Spark supports and Kindling does not yet.
 * @internal
 */
export function notImplemented(feature: string, span?: Span): SparkError {
  return new SparkError('NOT_IMPLEMENTED', `Kindling does not support ${feature} yet.`, { span });
}

/**
 * For a broken invariant: always a bug of ours, never the user's mistake.
 * @internal
 */
export function internalError(message: string, cause?: unknown): SparkError {
  return new SparkError('INTERNAL_ERROR', `${message} This is a bug in Kindling.`, { cause });
}

/**
 * Runs `action`, and points any `SparkError` that has no place yet at `span`.
 * @internal
 */
export function located<Result>(span: Span | undefined, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof SparkError ? error.at(span) : error;
  }
}
