/** The snapshot that a read's options ask for, and the schema that goes with it. */
import { SparkError } from '../../errors/spark-error.js';
import { invalidOption, type RecordContext } from '../../functions/records/options.js';
import { parseTimestamp } from '../../types/datetime-text.js';
import { floorDivideExact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import type { IcebergSnapshot, IcebergStruct, TableMetadata } from './metadata.js';

export interface Version {
  /** None for a table that was never written. */
  readonly snapshot?: IcebergSnapshot;
  readonly schema: IcebergStruct;
}

const WAYS = [
  'versionAsOf',
  'timestampAsOf',
  'snapshot-id',
  'as-of-timestamp',
  'branch',
  'tag',
] as const;

/** A branch has the table's present schema. A tag or a past snapshot has that of its time. */
export function chooseVersion(table: TableMetadata, context: RecordContext): Version {
  const { options } = context;
  const asked = WAYS.filter((name) => options.text(name) !== undefined);
  if (asked.length > 1) {
    throw new SparkError('INVALID_TIME_TRAVEL_SPEC', `Give only one of ${asked.join(' and ')}.`);
  }
  const way = asked.at(0) ?? 'branch';
  const text = options.text(way) ?? 'main';
  switch (way) {
    case 'timestampAsOf':
    case 'as-of-timestamp':
      return versionAt(options.integer('as-of-timestamp') ?? millisecondsOf(text, context), table);
    case 'snapshot-id':
      return pastVersion(text, table);
    case 'versionAsOf':
      return /^-?\d+$/.test(text) ? pastVersion(text, table) : namedVersion(text, table);
    default:
      return namedVersion(text, table);
  }
}

function millisecondsOf(text: string, { settings }: RecordContext): number {
  const micros = parseTimestamp(text, zoneOf(settings.timeZone));
  if (micros === undefined) throw invalidOption('timestampAsOf', text, 'a timestamp');
  return Number(floorDivideExact(micros, 1000));
}

function versionAt(time: number, table: TableMetadata): Version {
  const entry = table.log.findLast((each) => each['timestamp-ms'] <= time);
  if (entry) return pastVersion(entry['snapshot-id'], table);
  const first = table.log.at(0)?.['timestamp-ms'];
  const hint = first === undefined ? '' : ` Its oldest is of ${new Date(first).toISOString()}.`;
  throw new SparkError('INVALID_ARGUMENT', `The Iceberg table has no snapshot so old.${hint}`);
}

function namedVersion(name: string, table: TableMetadata): Version {
  const reference = table.references.get(name);
  if (!reference && name === 'main') return { schema: table.currentSchema };
  if (!reference) {
    throw new SparkError('INVALID_ARGUMENT', `The Iceberg table has no branch or tag '${name}'.`);
  }
  const version = pastVersion(reference['snapshot-id'], table);
  return reference.type === 'tag' ? version : { ...version, schema: table.currentSchema };
}

function pastVersion(id: string, { snapshots, schemas, currentSchema }: TableMetadata): Version {
  const snapshot = snapshots.find((each) => each['snapshot-id'] === id);
  if (!snapshot) {
    const message = `The Iceberg table has no snapshot ${id}. It may have expired.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const schema = schemas.find((each) => each['schema-id'] === snapshot['schema-id']);
  return { snapshot, schema: schema ?? currentSchema };
}
