/** The entries of a Delta log that a reader needs. The log is input: nothing in it is trusted. */
import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';

/** Each part throws if the value is not as it should be. `name` leads to it, for the message. */
type Check<Result> = (value: unknown, name: string) => Result;

function primitive<Result>(what: string, holds: (value: unknown) => boolean): Check<Result> {
  return (value, name) => {
    if (!holds(value)) throw new Error(`${name} is not ${what}`);
    return value as Result;
  };
}

const text = primitive<string>('text', (value) => typeof value === 'string');
const count = primitive<number>(
  'a count',
  (value) => Number.isSafeInteger(value) && Number(value) >= 0,
);
const list = primitive<readonly unknown[]>('a list', Array.isArray);
const object = primitive<Readonly<Record<string, unknown>>>(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

function optional<Result>(check: Check<Result>): Check<Result | undefined> {
  return (value, name) => (value === undefined || value === null ? undefined : check(value, name));
}

function record<Result>(checks: { [Key in keyof Result]: Check<Result[Key]> }) {
  const entries = Object.entries<Check<unknown>>(checks);
  return (value: unknown, name: string) => {
    const fields = object(value, name);
    const checked = entries.map(([key, check]) => [key, check(fields[key], `${name}.${key}`)]);
    return Object.fromEntries(checked) as Readonly<Result>;
  };
}

const texts: Check<readonly string[]> = (value, name) =>
  list(value, name).map((item) => text(item, `an item of ${name}`));

const textsByKey: Check<ReadonlyMap<string, string | undefined>> = (value, name) =>
  new Map(
    Object.entries(object(value, name)).map(([key, item]) => [
      key,
      optional(text)(item, `${name}.${key}`),
    ]),
  );

const deletionVector = record({
  storageType: text,
  pathOrInlineDv: text,
  offset: optional(count),
  sizeInBytes: count,
  cardinality: count,
});

const fileIdentity = { path: text, deletionVector: optional(deletionVector) };

const add = record({
  ...fileIdentity,
  size: count,
  partitionValues: optional(textsByKey),
  stats: optional(text),
});

const metaData = record({
  format: record({ provider: text }),
  // A table may be created first, and get its schema in a later commit.
  schemaString: optional(text),
  partitionColumns: texts,
  configuration: optional(textsByKey),
});

const protocol = record({ minReaderVersion: count, readerFeatures: optional(texts) });

const action = record({
  add: optional(add),
  remove: optional(record(fileIdentity)),
  metaData: optional(metaData),
  protocol: optional(protocol),
  sidecar: optional(record({ path: text, sizeInBytes: count })),
  checkpointMetadata: optional(record({ tags: optional(textsByKey) })),
  commitInfo: optional(record({ inCommitTimestamp: optional(count) })),
});

export type DeletionVector = ReturnType<typeof deletionVector>;
export type AddedFile = ReturnType<typeof add>;
export type TableMetadata = ReturnType<typeof metaData>;
export type Protocol = ReturnType<typeof protocol>;
export type Action = ReturnType<typeof action>;

export function actionOf(json: unknown): Action {
  return action(json, 'action');
}

export function damagedLog(place: string, reason: string): SparkError {
  const message = `The Delta log is damaged at ${shownPath(place)}: ${reason.replace(/\.?$/, '.')}`;
  return new SparkError('DELTA_STATE_RECOVER_ERROR', message);
}

/** Runs `interpret` on what a log holds, and blames the log for a failure that has no name. */
export function trustingLog<Result>(place: string, interpret: () => Result): Result {
  try {
    return interpret();
  } catch (error) {
    if (error instanceof SparkError || !(error instanceof Error)) throw error;
    throw damagedLog(place, error.message);
  }
}
