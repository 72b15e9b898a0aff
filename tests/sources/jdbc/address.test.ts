import { expect, test } from 'vitest';
import { OptionReader } from '../../../src/functions/records/options.js';
import { shownValue } from '../../../src/errors/secrets.js';
import { addressOf } from '../../../src/tables/jdbc/address.js';

const parse = (url: string) => addressOf(new OptionReader({ url, user: 'option' }));

test.each([
  ['jdbc:postgresql:shop', 'postgresql://localhost:5432/shop'],
  ['jdbc:postgresql://DB.example/', 'postgresql://db.example:5432/'],
  ['jdbc:postgresql://[::1]:6000/a%2Fb?password=x', 'postgresql://[::1]:6000/a%2Fb'],
])('%s leads to %s', (url, place) => {
  expect(parse(url).url).toBe(place);
});

test("a URL's properties win over options", () => {
  expect(parse('jdbc:postgresql:shop?user=a%26b').properties.text('user')).toBe('a&b');
  expect(parse('jdbc:postgresql:shop').properties.text('user')).toBe('option');
});

test.each([
  ['jdbc:postgresql://me:hunter2@db.example/shop', 'INVALID_OPTIONS'],
  ['jdbc:postgresql://db.example:99999/shop?password=hunter2', 'INVALID_OPTIONS'],
  ['jdbc:postgresql:%?password=hunter2', 'INVALID_OPTIONS'],
  ['jdbc:postgresql://a.example,b.example/shop?password=hunter2', 'NOT_IMPLEMENTED'],
  ['jdbc:sqlserver://db.example;password=hunter2', 'NOT_IMPLEMENTED'],
])('%s is refused, and its password is not shown', (url, condition) => {
  expect(() => parse(url)).toThrow(new RegExp(`^\\[${condition}\\](?!.*hunter2)`));
  expect(shownValue('url', url)).not.toContain('hunter2');
});
