import { afterEach, describe, expect, it, vi } from 'vitest';
import { findZone, zoneOf } from '../../src/types/time-zone.js';

const micros = (iso) => Date.parse(`${iso}Z`) * 1000;

describe('time zones', () => {
  afterEach(() => vi.restoreAllMocks());

  it.each([
    ['GMT+1', 3600],
    ['UTC-1:3', -3780],
    ['+013015', 5415],
    ['-18:00', -64800],
    ['EST', -18000],
    ['PST', -25200],
    ['Etc/GMT+5', -18000],
    ['Asia/Kolkata', 19800],
  ])('knows %s', (id, seconds) => {
    expect(zoneOf(id).offsetSecondsAt(micros('2020-07-01T00:00'))).toBe(seconds);
  });

  it.each(['', 'utc', 'PDT', '+18:01', '+130', 'Europe/PARIS', 'Mars/Olympus'])(
    'rejects "%s"',
    (id) => {
      expect(findZone(id)).toBeUndefined();
      expect(() => zoneOf(id)).toThrow('[INVALID_TIMEZONE]');
    },
  );

  it('changes offset at the very microsecond of a transition', () => {
    const zone = zoneOf('America/Los_Angeles');
    expect(zone.offsetSecondsAt(micros('2021-03-14T10:00') - 1)).toBe(-8 * 3600);
    expect(zone.offsetSecondsAt(micros('2021-03-14T10:00'))).toBe(-7 * 3600);
  });

  it('moves a skipped time forward, and takes the earlier of a repeated one', () => {
    const { toInstant } = zoneOf('America/Los_Angeles');
    expect(toInstant(micros('2021-03-14T02:30'))).toBe(micros('2021-03-14T10:30'));
    expect(toInstant(micros('2021-11-07T01:30'))).toBe(micros('2021-11-07T08:30'));
    expect(toInstant(micros('2021-11-07T02:00'))).toBe(micros('2021-11-07T10:00'));
  });

  it('keeps local mean time before the first rule', () => {
    expect(zoneOf('America/Los_Angeles').offsetSecondsAt(-(2n ** 62n))).toBe(-28378);
  });

  it('never asks Intl about UTC or a fixed offset', () => {
    const intl = vi.spyOn(Intl, 'DateTimeFormat');
    expect(zoneOf('Etc/UTC').toLocal(5)).toBe(5);
    expect(zoneOf('+05:45').toLocal(0)).toBe(micros('1970-01-01T05:45'));
    expect(intl).not.toHaveBeenCalled();
  });
});
