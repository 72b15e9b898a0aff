/** The entries of a Delta log. The log is input: nothing in it is trusted. */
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
const time = primitive<number>('a whole number', Number.isInteger);
const flag = primitive<boolean>('true or false', (value) => typeof value === 'boolean');
const list = primitive<readonly unknown[]>('a list', Array.isArray);
const object = primitive<Readonly<Record<string, unknown>>>(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

function optional<Result>(check: Check<Result>): Check<Result | undefined> {
  return (value, name) => (value === undefined || value === null ? undefined : check(value, name));
}

/** What may be `undefined` may also be left out. */
type Fields<All> = Readonly<
  Partial<All> & { [Key in keyof All as undefined extends All[Key] ? never : Key]: All[Key] }
>;

function record<Result>(checks: { [Key in keyof Result]: Check<Result[Key]> }) {
  const entries = Object.entries<Check<unknown>>(checks);
  return (value: unknown, name: string) => {
    const fields = object(value, name);
    const checked = entries.map(([key, check]) => [key, check(fields[key], `${name}.${key}`)]);
    return Object.fromEntries(checked) as Fields<Result>;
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

const file = {
  /** A URI, mostly relative to the table's folder. */
  path: text,
  deletionVector: optional(deletionVector),
  partitionValues: optional(textsByKey),
  dataChange: optional(flag),
  tags: optional(textsByKey),
};

const add = record({
  ...file,
  size: count,
  modificationTime: optional(time),
  stats: optional(text),
  clusteringProvider: optional(text),
});

const remove = record({
  ...file,
  size: optional(count),
  deletionTimestamp: optional(time),
  extendedFileMetadata: optional(flag),
});

const metaData = record({
  id: optional(text),
  name: optional(text),
  description: optional(text),
  format: record({ provider: text, options: optional(textsByKey) }),
  // A table may be created first, and get its schema in a later commit.
  schemaString: optional(text),
  partitionColumns: texts,
  configuration: optional(textsByKey),
  createdTime: optional(time),
});

const protocol = record({
  minReaderVersion: count,
  minWriterVersion: optional(count),
  readerFeatures: optional(texts),
  writerFeatures: optional(texts),
});

const txn = record({ appId: text, version: time, lastUpdated: optional(time) });
const domainMetadata = record({ domain: text, configuration: optional(text), removed: flag });

const action = record({
  /** Any JSON that its writer chose. */
  commitInfo: optional(object),
  protocol: optional(protocol),
  metaData: optional(metaData),
  add: optional(add),
  remove: optional(remove),
  cdc: optional(record({ ...file, size: count })),
  txn: optional(txn),
  domainMetadata: optional(domainMetadata),
  sidecar: optional(record({ path: text, sizeInBytes: count })),
  checkpointMetadata: optional(record({ version: optional(count), tags: optional(textsByKey) })),
});

export type DeletionVector = ReturnType<typeof deletionVector>;
export type AddedFile = ReturnType<typeof add>;
export type RemovedFile = ReturnType<typeof remove>;
export type TableMetadata = ReturnType<typeof metaData>;
export type Protocol = ReturnType<typeof protocol>;
export type AppTransaction = ReturnType<typeof txn>;
export type DomainMetadata = ReturnType<typeof domainMetadata>;
export type Action = ReturnType<typeof action>;

/** One line of a commit. */
export function actionText(written: Action): string {
  return JSON.stringify(written, (_, value: unknown): unknown => {
    if (!(value instanceof Map)) return value;
    const entries = [...(value as ReadonlyMap<string, string | undefined>)];
    return Object.fromEntries(entries.map(([key, item]) => [key, item ?? null]));
  });
}

/** The action that takes a file out of the table. */
export function removalOf(added: AddedFile, dataChange = true): Action {
  const { path, size, partitionValues = new Map(), deletionVector: vector, tags } = added;
  const facts = { extendedFileMetadata: true, partitionValues, size, tags };
  return {
    remove: { path, deletionTimestamp: Date.now(), dataChange, ...facts, deletionVector: vector },
  };
}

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
