import { SparkError } from '../errors/spark-error.js';
import { MICROS_PER_SECOND, wholeUnitsOf } from './calendar.js';
import { formatOffset, ID_OFFSET } from './datetime-pattern/offset.js';
import { addExact, type Exact } from './exact.js';
import { canonicalRegion, type OffsetLookup, regionOffsets } from './zone-offsets.js';

/** Converts between instants and wall-clock times, both in microseconds since 1970-01-01 00:00. */
export interface Zone {
  /** As Java spells it: `Europe/Paris`, `+01:00`, `GMT+01:00` or `Z`. */
  readonly id: string;
  readonly toLocal: (instant: Exact) => Exact;
  /** A time that the clocks skipped moves later by the gap; one they repeated is the earlier. */
  readonly toInstant: (local: Exact) => Exact;
  readonly offsetSecondsAt: (instant: Exact) => number;
}

const SECONDS_PER_DAY = 86_400;
const MAX_OFFSET_SECONDS = 18 * 3600;
const MOST_REMEMBERED_IDS = 4096;

const UTC_NAME = /^(?:Z|UT|(?:Etc\/)?(?:UTC|UCT|GMT|GMT0|Greenwich|Universal|Zulu))$/;
const OFFSET_WITH_COLONS = /^(UTC|GMT|UT|)([+-])(\d\d?)(?::(\d\d?)|:(\d\d):(\d\d))?$/;
const OFFSET_WITHOUT_COLONS = /^(UTC|GMT|UT|)([+-])(\d\d)(\d\d)(\d\d)?$/;
/** Of the names that `Intl` knows, Java leaves out `ROC`. */
const REGION_NAME = /^(?!ROC$)[A-Z][\w+-]*(?:\/[A-Z][\w+-]*)*$/;

/** The abbreviations that Java accepts. Three of them never observe daylight saving time. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ACT: 'Australia/Darwin',
    AET: 'Australia/Sydney',
    AGT: 'America/Argentina/Buenos_Aires',
    ART: 'Africa/Cairo',
    AST: 'America/Anchorage',
    BET: 'America/Sao_Paulo',
    BST: 'Asia/Dhaka',
    CAT: 'Africa/Harare',
    CNT: 'America/St_Johns',
    CST: 'America/Chicago',
    CTT: 'Asia/Shanghai',
    EAT: 'Africa/Addis_Ababa',
    ECT: 'Europe/Paris',
    EST: '-05:00',
    HST: '-10:00',
    IET: 'America/Indiana/Indianapolis',
    IST: 'Asia/Kolkata',
    JST: 'Asia/Tokyo',
    MIT: 'Pacific/Apia',
    MST: '-07:00',
    NET: 'Asia/Yerevan',
    NST: 'Pacific/Auckland',
    PLT: 'Asia/Karachi',
    PNT: 'America/Phoenix',
    PRT: 'America/Puerto_Rico',
    PST: 'America/Los_Angeles',
    SST: 'Pacific/Guadalcanal',
    VST: 'Asia/Ho_Chi_Minh',
  }),
);

export const UTC: Zone = {
  id: 'UTC',
  toLocal: (instant) => instant,
  toInstant: (local) => local,
  offsetSecondsAt: () => 0,
};

/** Misses are remembered too: a column of bad ids must not ask `Intl` for every row. */
function remembering<Key>(create: (key: Key) => Zone | undefined): (key: Key) => Zone | undefined {
  const zones = new Map<Key, Zone | undefined>();
  return (key) => {
    const known = zones.get(key);
    if (known || zones.has(key)) return known;
    if (zones.size >= MOST_REMEMBERED_IDS) zones.clear();
    const zone = create(key);
    zones.set(key, zone);
    return zone;
  };
}

/** Takes a region such as `Europe/Paris`, an offset such as `+01:00` or `GMT+1`, or `PST`. */
export const findZone = remembering((id: string) => createZone(ABBREVIATIONS.get(id) ?? id));

/** Takes only a region, in any letter case. */
export const findRegion = remembering((name: string) => {
  const region = ABBREVIATIONS.has(name.toUpperCase()) ? undefined : canonicalRegion(name);
  return region === undefined ? undefined : findZone(region);
});

/** Gives `undefined` beyond 18 hours. */
export const offsetZone = remembering((seconds: number) => fixedZone(seconds, ''));

export function zoneOf(id: string): Zone {
  const zone = findZone(id);
  if (zone) return zone;
  throw new SparkError(
    'INVALID_TIMEZONE',
    `'${id}' is not a time zone. Use a region such as 'America/Los_Angeles', or an offset ` +
      `from '-18:00' to '+18:00'.`,
  );
}

function createZone(id: string): Zone | undefined {
  if (UTC_NAME.test(id)) return id === UTC.id ? UTC : { ...UTC, id };
  const offset = OFFSET_WITH_COLONS.exec(id) ?? OFFSET_WITHOUT_COLONS.exec(id);
  if (offset) return zoneOfOffset(offset);
  const offsets = REGION_NAME.test(id) ? regionOffsets(id) : undefined;
  return offsets && regionZone(id, offsets);
}

function zoneOfOffset([, prefix, sign, ...fields]: RegExpExecArray): Zone | undefined {
  const [hours, minutes = 0, seconds = 0] = fields.filter(Boolean).map(Number);
  const magnitude = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59) return undefined;
  return fixedZone(sign === '-' ? -magnitude : magnitude, prefix);
}

function fixedZone(offsetSeconds: number, prefix: string): Zone | undefined {
  if (Math.abs(offsetSeconds) > MAX_OFFSET_SECONDS) return undefined;
  if (offsetSeconds === 0) return { ...UTC, id: prefix || ID_OFFSET.zero };
  const offset = offsetSeconds * MICROS_PER_SECOND;
  return {
    id: prefix + formatOffset(offsetSeconds, ID_OFFSET),
    toLocal: (instant) => addExact(instant, offset),
    toInstant: (local) => addExact(local, -offset),
    offsetSecondsAt: () => offsetSeconds,
  };
}

function regionZone(id: string, offsetAt: OffsetLookup): Zone {
  const offsetSecondsAt = (instant: Exact): number => offsetAt(wholeSeconds(instant));
  return {
    id,
    offsetSecondsAt,
    toLocal: (instant) => addExact(instant, offsetSecondsAt(instant) * MICROS_PER_SECOND),
    toInstant: (local) =>
      addExact(local, -offsetOfLocal(wholeSeconds(local), offsetAt) * MICROS_PER_SECOND),
  };
}

/** Both in a gap and in an overlap, the offset from before the transition applies. */
function offsetOfLocal(localSecond: number, offsetAt: OffsetLookup): number {
  const before = offsetAt(localSecond - SECONDS_PER_DAY);
  if (offsetAt(localSecond - before) === before) return before;
  const after = offsetAt(localSecond + SECONDS_PER_DAY);
  return offsetAt(localSecond - after) === after ? after : before;
}

function wholeSeconds(micros: Exact): number {
  return wholeUnitsOf(micros, MICROS_PER_SECOND);
}
