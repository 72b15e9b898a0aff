/**
 * A table `USING delta` with no LOCATION has its rows kept like any other's, and no Delta log.
 * So what Delta would do differently either is done here too, or is refused.
 */
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { OptionReader } from '../functions/records/options.js';
import type { Options } from '../syntax/snapshot.js';
import { containsType, type DataType } from '../types/data-type.js';
import type { TableDefinition } from './entries.js';
import { nameText } from './names.js';

const APPEND_ONLY = 'delta.appendonly';

/** The properties that concern only speed, the layout of files, or what is refused where it is used. */
const HARMLESS_PROPERTY = new RegExp(
  `^delta\\.(${[
    'autoOptimize(\\..*)?',
    'checkpoint.*',
    'columnMapping\\.mode',
    'dataSkipping.*',
    '(log|deletedFile|setTransaction)RetentionDuration',
    'enable(ChangeDataFeed|DeletionVectors|ExpiredLogCleanup|TypeWidening)',
    'feature\\..*',
    'isolationLevel',
    'min(Reader|Writer)Version',
    'random(izeFilePrefixes|PrefixLength)',
    'targetFileSize',
    'tuneFileSizesForRewrites',
  ].join('|')})$`,
  'i',
);

/** Of a reader or a writer. */
export function checkDeltaOptions(options: Options): void {
  new OptionReader(options).refuse({
    replaceWhere: [],
    txnAppId: [],
    txnVersion: [],
    userMetadata: [],
    dataChange: ['true'],
    versionAsOf: [],
    timestampAsOf: [],
    readChangeFeed: ['false'],
    readChangeData: ['false'],
  });
}

export function checkDeltaDefinition(table: TableDefinition): void {
  checkDeltaOptions(table.options);
  const unbuilt = propertiesOf(table).find(
    ([key]) =>
      /^delta\./i.test(key) && key.toLowerCase() !== APPEND_ONLY && !HARMLESS_PROPERTY.test(key),
  );
  if (unbuilt) throw notImplemented(`the table property ${unbuilt[0]}`);
  for (const { name, type, metadata = {} } of table.columns) {
    if (containsType(type, hasRequiredField))
      throw notImplemented(`NOT NULL inside the column \`${name}\``);
    const key = Object.keys(metadata).find((each) =>
      /^delta\.(generation|identity|invariants)/.test(each),
    );
    if (key) throw notImplemented(`${key} on the column \`${name}\``);
  }
}

/** Comes before any of the table's rows are removed. */
export function checkNotAppendOnly(table: TableDefinition): void {
  const isSet = ([key, value]: [string, string]) =>
    key.toLowerCase() === APPEND_ONLY && value.trim().toLowerCase() === 'true';
  if (!propertiesOf(table).some(isSet)) return;
  const message = `${nameText(table.name)} has the property delta.appendOnly, so no rows can be removed from it.`;
  throw new SparkError('DELTA_CANNOT_MODIFY_APPEND_ONLY', message);
}

/** Delta takes the options of a new table as properties. The later of two with one key holds. */
function propertiesOf({ options, properties }: TableDefinition): [string, string][] {
  const given = Object.keys(properties).map((key) => key.toLowerCase());
  const others = Object.entries(options).filter(([key]) => !given.includes(key));
  return [...others, ...Object.entries(properties)];
}

function hasRequiredField(type: DataType): boolean {
  return type.kind === 'struct' && type.fields.some(({ nullable }) => !nullable);
}
