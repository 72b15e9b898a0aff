import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { sheetNamesOf } from '../../src/formats/xlsx/workbook.js';
import { SparkSession } from '../../src/index.js';

const SHOP = 'tests/formats/workbooks/shop.xlsx';
const spark = SparkSession.builder().create();
const read = (options = {}, source = SHOP) =>
  spark.read.load(source, { format: 'xlsx', ...options });

test.each([SHOP, SHOP.replace('shop', 'shop-1904')])('finds the table in %s', async (path) => {
  const sales = read({}, path);
  expect((await sales.schema()).simpleString()).toBe(
    'struct<store:string,zip:string,qty:bigint,price:double,day:date,at:timestamp_ntz,paid:boolean,note:string,total:int>',
  );
  expect(await sales.collectArrays()).toEqual([
    ['Oslo', '00501', 2, 1.5, '2024-01-03', '2024-01-03T09:30:03', true, '7', 3],
    [' Rome', '10', 3e9, 2, '2024-01-05', '2024-01-05T09:30:05', false, 'n/a', null],
  ]);
  expect(await sales.count()).toBe(2);
});

test('takes a sheet by name or number, and a header option', async () => {
  const shifts = [
    { _c0: 1, _c1: '08:10:00' },
    { _c0: 2, _c1: '09:10:00' },
  ];
  expect(await read({ sheet: 'shifts' }).collect()).toEqual(shifts);
  expect(await read({ sheet: 3 }, readFileSync(SHOP)).collect()).toEqual(shifts);
  expect(await read({ sheet: 3, header: true }).columns()).toEqual(['1', '08:10:00']);
  expect(await read({ header: false }).count()).toBe(4);
  expect(await sheetNamesOf(new Blob([readFileSync(SHOP)]))).toEqual(['Empty', 'Sales', 'Shifts']);
});

test('reads a given schema, and names the cell that does not fit', async () => {
  const rows = await read({ schema: 'price DECIMAL(4,2), store STRING' }).collectStrings();
  expect(rows[0]).toEqual(['1.50', 'Oslo']);
  await expect(read({ schema: 'note INT' }).collect()).rejects.toThrow(
    "row 6 of the sheet Sales has 'n/a' for `note`",
  );
});

test('says what is wrong with a sheet or a file', async () => {
  await expect(read({ sheet: 'May' }).collect()).rejects.toThrow('one of Empty, Sales, Shifts');
  const cut = readFileSync(SHOP).subarray(0, 900);
  await expect(read({}, cut).collect()).rejects.toThrow('is cut short');
  await expect(read({}, new Uint8Array(51 * 2 ** 20)).collect()).rejects.toThrow('50 MB');
});

test('refuses a small file that says it unpacks to too much', async () => {
  const zip = Buffer.from(zipSync({ 'xl/workbook.xml': randomBytes(2 ** 20) }));
  zip.writeUInt32LE(2 ** 29, zip.lastIndexOf('PK\x01\x02') + 24);
  await expect(read({}, zip).collect()).rejects.toThrow('may unpack to 250 MB');
});
