/** The English names of the most used zones, as Java 17 has them. Other names are refused. */
import { notImplemented } from '../../errors/spark-error.js';
import { daysOf, joinMicros } from '../calendar.js';
import type { Zone } from '../time-zone.js';

/** The long and the short name, and the region that Java reads them as where they agree in that. */
type Names = readonly [long: string, short: string, region?: string];

const NAMES: readonly Names[] = [
  ['Coordinated Universal Time', 'UTC', 'UTC'],
  ['Greenwich Mean Time', 'GMT'],
  ['British Summer Time', 'BST'],
  ...seasons('Western European', 'Summer', 'WET', 'WEST', 'Atlantic/Canary'),
  ...seasons('Central European', 'Summer', 'CET', 'CEST', 'Europe/Paris'),
  ...seasons('Eastern European', 'Summer', 'EET', 'EEST', 'Europe/Bucharest'),
  ...seasons('Newfoundland', 'Daylight', 'NST', 'NDT', 'America/St_Johns'),
  ...seasons('Atlantic', 'Daylight', 'AST', 'ADT', 'America/Halifax'),
  ...seasons('Eastern', 'Daylight', 'EST', 'EDT', 'America/New_York'),
  ...seasons('Central', 'Daylight', 'CST', 'CDT', 'America/Chicago'),
  ...seasons('Mountain', 'Daylight', 'MST', 'MDT', 'America/Denver'),
  ...seasons('Pacific', 'Daylight', 'PST', 'PDT', 'America/Los_Angeles'),
  ...seasons('Alaska', 'Daylight', 'AKST', 'AKDT', 'America/Juneau'),
  ...seasons('Australian Eastern', 'Daylight', 'AEST', 'AEDT', 'Australia/Sydney'),
  ...seasons('New Zealand', 'Daylight', 'NZST', 'NZDT', 'Pacific/Auckland'),
  ['Australian Western Standard Time', 'AWST', 'Australia/Perth'],
  ['Brasilia Standard Time', 'BRT', 'America/Sao_Paulo'],
  ['Moscow Standard Time', 'MSK', 'Europe/Moscow'],
  ['South Africa Standard Time', 'SAST', 'Africa/Johannesburg'],
  ['East Africa Time', 'EAT', 'Africa/Nairobi'],
  ['India Standard Time', 'IST'],
  ['China Standard Time', 'CST'],
  ['Hong Kong Standard Time', 'HKT', 'Asia/Hong_Kong'],
  ['Singapore Standard Time', 'SGT', 'Asia/Singapore'],
  ['Japan Standard Time', 'JST', 'Asia/Tokyo'],
  ['Korean Standard Time', 'KST', 'Asia/Seoul'],
];

function seasons(
  place: string,
  summer: string,
  short: string,
  shortInSummer: string,
  region: string,
): Names[] {
  return [
    [`${place} Standard Time`, short, region],
    [`${place} ${summer} Time`, shortInSummer, region],
  ];
}

const SPELLS_OFFSET = /^(?:Z|UT|GMT|(?:UTC?|GMT)?[+-][\d:]+)$/;
/** Zones that `Intl` and Java name differently. */
const NAMED_OTHERWISE = /^[CEMW]ET$|GMT|Santa_Isabel|Casey|Famagusta|Volgograd/;
const LIKE_A_SHORT_NAME = /^[a-z]{3,5}\b/i;
const LIKE_A_LONG_NAME = /^[a-z].{0,40} time/i;

/** Java names every moment by the zone's present names, one for winter and one for summer. */
const PRESENT_YEAR = 2024;

/** A moment in standard time and one in daylight saving time, which may have the same offset. */
function seasonsOf(zone: Zone, year: number) {
  return [1, 7]
    .map((month) => joinMicros(daysOf(year, month, 15), 0))
    .map((instant) => ({ instant, offset: zone.offsetSecondsAt(instant) }))
    .sort((a, b) => a.offset - b.offset);
}

/** Gives the zone's name for when it has an offset, in a year. */
export function zoneNamer(zone: Zone, isLong: boolean): (year: number, offset: number) => string {
  if (SPELLS_OFFSET.test(zone.id)) {
    return () => (isLong && zone.id === 'GMT' ? 'Greenwich Mean Time' : zone.id);
  }
  if (NAMED_OTHERWISE.test(zone.id)) throw notImplemented(`the name of the time zone ${zone.id}`);
  const format = new Intl.DateTimeFormat('en-US', { timeZone: zone.id, timeZoneName: 'long' });
  const [standard, summer] = seasonsOf(zone, PRESENT_YEAR).map(({ instant, offset }) => {
    const shown = format.formatToParts(Number(instant) / 1000).at(-1)?.value;
    return { offset, name: NAMES.find(([long]) => long === shown)?.[isLong ? 0 : 1] };
  });
  return (year, offset) => {
    const isSummer = offset !== standard.offset && offset > seasonsOf(zone, year)[0].offset;
    const { name, offset: usual } = isSummer ? summer : standard;
    // Before 1900 no zone saved daylight. Since then, an unusual offset could be of either season.
    if (name !== undefined && (offset === usual || year < 1900)) return name;
    throw notImplemented(`the name of the time zone ${zone.id} in ${year}`);
  };
}

/** The region that is named at a place in a text, and the length of the name. */
export function zoneNamedAt(text: string, start: number, isLong: boolean) {
  for (const [long, short, region] of NAMES) {
    const name = (isLong ? long : short).toUpperCase();
    const { length } = name;
    if (region && text.slice(start, start + length).toUpperCase() === name)
      return { region, length };
  }
  return undefined;
}

/** For text that no known name matches: it may still be one of Java's other names. */
export function refuseOtherName(text: string, start: number, isLong: boolean): void {
  const name = (isLong ? LIKE_A_LONG_NAME : LIKE_A_SHORT_NAME).exec(text.slice(start))?.[0];
  if (name) throw notImplemented(`reading the time zone name ${name}`);
}
