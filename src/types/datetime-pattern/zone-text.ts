/** Zones in a text that is being parsed: by id, such as `Asia/Tokyo`, or by name, such as `JST`. */
import { findRegion, offsetZone, UTC, type Zone, zoneOf } from '../time-zone.js';
import type { Cursor } from './cursor.js';
import type { ZoneElement } from './element.js';
import { ID_OFFSET, takeOffset } from './offset.js';
import { refuseOtherName, zoneNamedAt } from './zone-names.js';

/** The longest id has 32 characters. */
const ID_CHARACTERS = /[A-Za-z][\w+/-]{1,31}/y;

export function takeZone(cursor: Cursor, element: ZoneElement): Zone | undefined {
  const start = cursor.position;
  if ('+-'.includes(cursor.text[start])) return takeOffsetZone(cursor);
  if (cursor.take('gmt0')) return UTC;
  if (cursor.take('utc') || cursor.take('gmt') || cursor.take('ut')) {
    const afterPrefix = cursor.position;
    const zone = '+-'.includes(cursor.text[afterPrefix]) ? takeOffsetZone(cursor) : undefined;
    if (!zone) cursor.position = afterPrefix;
    return zone ?? UTC;
  }
  ID_CHARACTERS.lastIndex = start;
  const candidate = ID_CHARACTERS.exec(cursor.text)?.[0] ?? '';
  const named =
    element.kind === 'zoneName' ? zoneNamedAt(cursor.text, start, element.isLong) : undefined;
  for (let length = candidate.length; length > (named?.length ?? 1); length--) {
    const zone = findRegion(candidate.slice(0, length));
    if (!zone) continue;
    cursor.position += length;
    return zone;
  }
  if (named) {
    cursor.position += named.length;
    return zoneOf(named.region);
  }
  if (element.kind === 'zoneName') refuseOtherName(cursor.text, start, element.isLong);
  return cursor.take('z') ? UTC : undefined;
}

function takeOffsetZone(cursor: Cursor): Zone | undefined {
  const seconds = takeOffset(cursor, ID_OFFSET);
  return seconds === undefined ? undefined : offsetZone(seconds);
}
