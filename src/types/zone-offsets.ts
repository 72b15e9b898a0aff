/** The offsets of a region's clocks, asked of `Intl` once and then remembered. */
import { DAYS_PER_400_YEARS, daysOf } from './calendar.js';

/** From seconds since the epoch to seconds ahead of UTC. */
export type OffsetLookup = (epochSecond: number) => number;

/** A stretch of time in which the offset changes once at most. */
interface Stretch {
  readonly before: number;
  readonly after: number;
  /** The first second with the offset `after`. */
  readonly transition: number;
}

const SECONDS_PER_DAY = 86_400;
/** No region has changed its clocks twice in three days. */
const STRETCH_SECONDS = 3 * SECONDS_PER_DAY;
/** Until then, every region kept its local mean time. */
const FIRST_RULE = daysOf(1800, 1, 1) * SECONDS_PER_DAY;
/** From then on only yearly rules apply, and they repeat with the calendar. */
const LAST_RULE = daysOf(2100, 1, 1) * SECONDS_PER_DAY;
const CYCLE_SECONDS = DAYS_PER_400_YEARS * SECONDS_PER_DAY;

const SHOWN_OFFSET = /GMT([+\-\u2212])(\d+):(\d+)(?::(\d+))?/;

/** Gives `undefined` for a name that is not a region's. */
export function regionOffsets(region: string): OffsetLookup | undefined {
  const format = offsetFormat(region);
  if (!format) return undefined;
  // Intl ignores the case of a name, and Spark does not.
  const known = format.resolvedOptions().timeZone;
  if (known !== region && known.toLowerCase() === region.toLowerCase()) return undefined;
  const stretches = new Map<number, Stretch>();
  const ask: OffsetLookup = (second) => readOffset(format.format(second * 1000));
  return (epochSecond) => {
    const second = equivalentSecond(epochSecond);
    const index = Math.floor(second / STRETCH_SECONDS);
    let stretch = stretches.get(index);
    if (!stretch) stretches.set(index, (stretch = survey(index * STRETCH_SECONDS, ask)));
    return second < stretch.transition ? stretch.before : stretch.after;
  };
}

/** The main name of a region that is named in any letter case, or by an alias. */
export function canonicalRegion(name: string): string | undefined {
  return offsetFormat(name)?.resolvedOptions().timeZone;
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
}

function readOffset(shown: string): number {
  const match = SHOWN_OFFSET.exec(shown);
  if (!match) return 0;
  const [, sign, hours, minutes, seconds = '0'] = match;
  const magnitude = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '+' ? magnitude : -magnitude;
}

/** A moment with the same offset, in a range that bounds the cache and that `Intl` accepts. */
function equivalentSecond(second: number): number {
  if (second < FIRST_RULE) return FIRST_RULE;
  return second < LAST_RULE ? second : LAST_RULE + ((second - LAST_RULE) % CYCLE_SECONDS);
}

function survey(start: number, ask: OffsetLookup): Stretch {
  let earlier = start;
  let transition = start + STRETCH_SECONDS;
  const before = ask(earlier);
  const after = ask(transition);
  while (before !== after && transition - earlier > 1) {
    const middle = Math.floor((earlier + transition) / 2);
    if (ask(middle) === before) earlier = middle;
    else transition = middle;
  }
  return { before, after, transition };
}
