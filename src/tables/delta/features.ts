/** A table's protocol: the features that its readers and writers must have. */
import { SparkError } from '../../errors/spark-error.js';
import { containsType, type Field, type StructType } from '../../types/data-type.js';
import type { Protocol } from './actions.js';
import { type Configuration, constraintsOf, FEATURE_PREFIX, isEnabled } from './properties.js';

const NAMES_FEATURES = 7;

/** The writer version that came to imply each of the old features. */
const LEGACY = new Map([
  ['appendOnly', 2],
  ['invariants', 2],
  ['checkConstraints', 3],
  ['changeDataFeed', 4],
  ['generatedColumns', 4],
  ['columnMapping', 5],
  ['identityColumns', 6],
]);

const OF_READERS = [
  ...['columnMapping', 'deletionVectors', 'timestampNtz', 'typeWidening', 'typeWidening-preview'],
  ...['v2Checkpoint', 'vacuumProtocolCheck', 'variantType', 'variantType-preview'],
];

const BUILT = [
  ...LEGACY.keys(),
  ...OF_READERS,
  ...['allowColumnDefaults', 'clustering', 'domainMetadata', 'inCommitTimestamp'],
];

export function featuresOf({ minReaderVersion, minWriterVersion = 1, writerFeatures }: Protocol) {
  if (minWriterVersion >= NAMES_FEATURES) return writerFeatures ?? [];
  return [...LEGACY]
    .filter(
      ([name, since]) =>
        since <= minWriterVersion && (name !== 'columnMapping' || minReaderVersion > 1),
    )
    .map(([name]) => name);
}

/** Comes before anything is written. */
export function checkWritable(protocol: Protocol, table: string): void {
  const { minWriterVersion = 1 } = protocol;
  if (minWriterVersion > NAMES_FEATURES) {
    const message = `${table} needs writer version ${minWriterVersion}, and Kindling has ${NAMES_FEATURES}.`;
    throw new SparkError('DELTA_INVALID_PROTOCOL_VERSION', message);
  }
  const lacking = featuresOf(protocol).filter((feature) => !BUILT.includes(feature));
  if (lacking.length === 0) return;
  const message = `${table} needs writer features that Kindling lacks: ${lacking.join(', ')}.`;
  throw new SparkError('DELTA_UNSUPPORTED_FEATURES_FOR_WRITE', message);
}

/** Whether a property asks for a protocol, and so is not kept among the others. */
export function isProtocolProperty(key: string): boolean {
  return /^delta\.(feature\.|min(Reader|Writer)Version$)/i.test(key);
}

/** The protocol as SHOW TBLPROPERTIES lists it. */
export function protocolProperties(protocol: Protocol): [string, string][] {
  const { minReaderVersion, minWriterVersion, writerFeatures = [] } = protocol;
  return [
    ['delta.minReaderVersion', String(minReaderVersion)],
    ['delta.minWriterVersion', String(minWriterVersion)],
    ...writerFeatures.map((name): [string, string] => [FEATURE_PREFIX + name, 'supported']),
  ];
}

export interface Needs {
  readonly schema: StructType;
  readonly configuration: Configuration;
  readonly isClustered: boolean;
}

/** The lowest protocol that has all of the present one, and all that the table needs. */
export function protocolFor(needs: Needs, present: Protocol | undefined): Protocol {
  const asked = (key: string) => Number(needs.configuration.get(key) ?? 0);
  const [reader, writer] = [asked('delta.minReaderVersion'), asked('delta.minWriterVersion')];
  const askedFor = {
    minReaderVersion: Math.max(reader, writer >= 5 ? 2 : 1),
    minWriterVersion: writer || (present ? 1 : 2),
  };
  const had = present ? featuresOf(present) : [];
  const features = new Set([...had, ...featuresOf(askedFor), ...neededFeatures(needs, had)]);
  if (
    present &&
    features.has('timestampNtz') &&
    ![...had, ...namedFeatures(needs.configuration)].includes('timestampNtz')
  ) {
    const message = `Older readers cannot open a table with TIMESTAMP_NTZ. To allow it, set the property '${FEATURE_PREFIX}timestampNtz' to 'supported'.`;
    throw new SparkError('DELTA_FEATURES_REQUIRE_MANUAL_ENABLEMENT', message);
  }
  if (present && features.size === had.length && writer <= (present.minWriterVersion ?? 1)) {
    return present;
  }
  const writerFeatures = [...features];
  const minWriterVersion = Math.max(
    1,
    ...writerFeatures.map((name) => LEGACY.get(name) ?? NAMES_FEATURES),
  );
  const readerFeatures = writerFeatures.filter((name) => OF_READERS.includes(name));
  const minReaderVersion = readerFeatures.some((name) => !LEGACY.has(name))
    ? 3
    : readerFeatures.length + 1;
  const legacy = { minReaderVersion, minWriterVersion };
  if (minWriterVersion < NAMES_FEATURES && featuresOf(legacy).length === features.size)
    return legacy;
  return {
    minReaderVersion,
    minWriterVersion: NAMES_FEATURES,
    readerFeatures: minReaderVersion === 3 ? readerFeatures : undefined,
    writerFeatures,
  };
}

function neededFeatures({ schema, configuration, isClustered }: Needs, had: readonly string[]) {
  const someField = (test: (field: Field) => boolean) =>
    containsType(schema, (type) => type.kind === 'struct' && type.fields.some(test));
  const marks = (key: string) => someField(({ metadata }) => metadata?.[key] !== undefined);
  const holds = (wanted: string) => containsType(schema, ({ kind }) => kind === wanted);
  const named = namedFeatures(configuration);
  const needed = {
    appendOnly: isEnabled(configuration, 'delta.appendOnly'),
    invariants: marks('delta.invariants') || someField(({ nullable }) => !nullable),
    checkConstraints: constraintsOf(configuration).length > 0,
    changeDataFeed: isEnabled(configuration, 'delta.enableChangeDataFeed'),
    generatedColumns: marks('delta.generationExpression'),
    columnMapping: /^(name|id)$/i.test(configuration.get('delta.columnMapping.mode') ?? ''),
    identityColumns: marks('delta.identity.start'),
    deletionVectors: isEnabled(configuration, 'delta.enableDeletionVectors'),
    timestampNtz: holds('timestamp_ntz'),
    variantType: holds('variant'),
    typeWidening: isEnabled(configuration, 'delta.enableTypeWidening'),
    v2Checkpoint: configuration.get('delta.checkpointPolicy') === 'v2',
    inCommitTimestamp: isEnabled(configuration, 'delta.enableInCommitTimestamps'),
    clustering: isClustered,
    domainMetadata: isClustered || named.includes('clustering'),
  };
  if (marks('CURRENT_DEFAULT') && ![...had, ...named].includes('allowColumnDefaults')) {
    const message = `A default needs the table property '${FEATURE_PREFIX}allowColumnDefaults' = 'supported'.`;
    throw new SparkError('WRONG_COLUMN_DEFAULTS_FOR_DELTA_FEATURE_NOT_ENABLED', message);
  }
  const implied = Object.entries(needed).filter(
    ([name, is]) => is && !had.includes(`${name}-preview`),
  );
  return [...named, ...implied.map(([name]) => name)];
}

function namedFeatures(configuration: Configuration): string[] {
  return [...configuration].flatMap(([key, status = '']) => {
    if (!key.toLowerCase().startsWith(FEATURE_PREFIX)) return [];
    const written = key.slice(FEATURE_PREFIX.length);
    if (!/^(supported|enabled)$/i.test(status)) {
      const message = `The property ${key} takes only 'supported'.`;
      throw new SparkError('DELTA_UNSUPPORTED_FEATURE_STATUS', message);
    }
    const name = BUILT.find((it) => it.toLowerCase() === written.toLowerCase());
    if (name) return name;
    const message = `Kindling lacks the table feature ${written}.`;
    throw new SparkError('DELTA_UNSUPPORTED_FEATURES_IN_CONFIG', message);
  });
}
