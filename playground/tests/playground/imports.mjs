import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { isFirefox } from '../browser.mjs';
import * as user from './user.mjs';

const { cells, choose, click, drop, notices, run, sees, tables, text } = user;
const bytesOf = (path) => readFileSync(new URL(path, import.meta.url));
const preview = () => cells('dialog');
const has = async (...names) =>
  assert.deepEqual((await tables()).filter((name) => names.includes(name)).sort(), names);

async function confirm(verb) {
  await click(verb);
  await sees(() => text('dialog'), '');
  await user.idle();
}

export default function () {
  test('a CSV file and a Parquet file are joined, and the SQL that was open stays', async () => {
    await user.write('-- Mine');
    await drop({
      'My orders.csv': 'city,qty\nOslo,2\nBergen,5\nRome,1\n',
      'cities.parquet': bytesOf('../strict/public/cities.parquet'),
    });
    await run(
      'SELECT country, sum(qty) FROM my_orders JOIN cities USING (city) GROUP BY 1 ORDER BY 1',
    );
    await sees(cells, [
      ['Italy', '1'],
      ['Norway', '7'],
    ]);
    assert.ok((await user.texts('#tabs [role=tab]')).includes('Mine'));
  });

  test('a dropped file can be read by its path', async () => {
    await run(
      "SELECT sum(qty), (SELECT count(*) FROM parquet.`cities.parquet`) > 0 FROM 'My orders.csv'",
    );
    await sees(cells, [['8', 'true']]);
  });

  test('the encoding of a Windows-1252 file can be chosen', async () => {
    await drop({ 'städte.csv': Buffer.from('Stadt;Größe\nKöln;1,5\nMünchen;2,25\n', 'latin1') });
    await sees(() => text('dialog .error'), /not UTF-8/);
    await choose('Encoding', 'windows-1252');
    await sees(preview, [
      ['Köln', '1.5'],
      ['München', '2.25'],
    ]);
    assert.match(await text('dialog .warning'), /decimal commas/);
    assert.match(
      await text('dialog pre'),
      /\.load\("städte\.csv", \{ format: "csv", autoDetect: true, encoding: "windows-1252" \}\)/,
    );
    await confirm('Import');
    await sees(user.headings, ['Stadt', 'Größe']);
  });

  test('numbers and codes are read as they were meant', async () => {
    await drop({ 'prices.csv': 'zip;amount;day\n00501;1.500;25.04.2024\n10001;2,25;01.05.2024\n' });
    await sees(cells, [
      ['00501', '1500.0', '2024-04-25'],
      ['10001', '2.25', '2024-05-01'],
    ]);
    await drop({ 'quoted.csv': 'zip,amount\n00501,1.500\n10001,"2,25"\n20002,"0,5"\n' });
    await sees(cells, [
      ['00501', '1500.0'],
      ['10001', '2.25'],
      ['20002', '0.5'],
    ]);
  });

  test('the dialog sets the separator, the header, the decimal mark and a type', async () => {
    await drop({ 'odd.txt': 'a:1.500\nb:2.750\n' });
    await choose('Format', 'csv');
    await choose('Separator', ':');
    await choose('Header', 'true');
    await sees(preview, [['b', '2.75']]);
    await choose('Header', 'false');
    await choose('Decimal mark', ',');
    await sees(preview, [
      ['a', '1500'],
      ['b', '2750'],
    ]);
    await choose('Type of _c1', 'DECIMAL(18,2)');
    await sees(preview, [
      ['a', '1500.00'],
      ['b', '2750.00'],
    ]);
    await user.fill('Name', 'amounts');
    await user.press('Tab');
    const code = await text('dialog pre');
    await confirm('Import');
    await sees(cells, [
      ['a', '1500.00'],
      ['b', '2750.00'],
    ]);

    // The call that it showed does the same in Node.
    const { SparkSession } = await import('kindling-sql');
    const spark = SparkSession.builder().create();
    const path = join(user.scratch, 'odd.txt');
    writeFileSync(path, 'a:1.500\nb:2.750\n');
    await new Function('spark', `return ${code.replace('"odd.txt"', JSON.stringify(path))}`)(spark);
    assert.deepEqual(await spark.table('amounts').collectStrings(), await cells());
  });

  test("a workbook's sheet can be chosen", async () => {
    await drop({ 'shop.xlsx': bytesOf('../../../tests/formats/workbooks/shop.xlsx') });
    await sees(async () => (await cells())[0].slice(0, 2), ['Oslo', '00501']);
    await click('Options: shop');
    await choose('Sheet', 'Shifts');
    await sees(async () => (await preview()).map(([first]) => first), ['1', '2']);
    await confirm('Import');
    await sees(async () => (await cells()).map(([first]) => first), ['1', '2']);
  });

  test('the good files load, and each bad one is named', async () => {
    await drop({
      'first.csv': 'a\n1\n',
      'broken.parquet': 'not Parquet',
      'notes.docx': 'text',
      'garbled.json': 'no JSON',
      'last.json': '{"a": 1}',
    });
    await has('first', 'last');
    assert.deepEqual((await notices()).match(/^\S+(?= was not loaded)/gm), [
      'broken.parquet',
      'notes.docx',
      'garbled.json',
    ]);
  });

  test('names that are not ASCII are kept', async () => {
    await drop({ '売上 2024.csv': 'a\n1\n', 'Umsa\u0308tze.csv': 'a\n2\n' });
    await run('SELECT * FROM `売上_2024`, `umsätze`');
    await sees(cells, [['1', '2']]);
  });

  test('part files are one view, which can be renamed', async () => {
    await drop({
      'part-00000-x.csv': 'n\n1\n',
      'part-00001-x.csv': 'n\n2\n',
      _SUCCESS: '',
      '.part-00000-x.csv.crc': 'x',
    });
    assert.equal(await notices(), '');
    await click('Rename: parts');
    await user.fill('Name', 'sales');
    await click('Rename');
    await sees(() => text('dialog .error'), /already/);
    await user.fill('Name', 'my counts');
    await confirm('Rename');
    await user.reload();
    await run('SELECT sum(n) FROM `my counts`');
    await sees(cells, [['3']]);
  });

  test('a folder is one view with its partitions, unless its files differ', async () => {
    await drop({
      'Events/year=2023/a.csv': 'n\n1\n',
      'Events/year=2024/b.csv': 'n\n2\n',
      'Events/_SUCCESS': '',
      'Events/Thumbs.db': 'x',
      'Events/README.md': '# Events',
      'export/people.csv': 'name\nAda\n',
      'export/pets.csv': 'kind,legs\ncat,4\n',
    });
    await has('events', 'people', 'pets');
    assert.match(await notices(), /^README.md was not loaded[^\n]*$/);
    await run('SELECT * FROM events ORDER BY n');
    await sees(cells, [
      ['1', '2023'],
      ['2', '2024'],
    ]);
  });

  test(
    'a real folder is dragged in',
    { skip: isFirefox && 'its driver cannot drag files' },
    async () => {
      const folder = join(user.scratch, 'Months');
      mkdirSync(folder);
      // The browser lists a folder a hundred entries at a time.
      for (let at = 0; at < 110; at++) writeFileSync(join(folder, `${at}.csv`), `n\n${at}\n`);
      const session = await user.page.createCDPSession();
      const data = { items: [], files: [folder], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await session.send('Input.dispatchDragEvent', { type, x: 600, y: 200, data });
      }
      await sees(user.status, /^110 rows/);
      await has('months');
    },
  );

  test('Cancel stops a file from loading, and those after it', async () => {
    await user.startDrop({
      'huge.json': { line: '{"a":1,"b":[2.5,"c"]}\n', blocks: 400 },
      'next.csv': 'a\n1\n',
    });
    await new Promise((resume) => setTimeout(resume, 500));
    await click('Cancel');
    await user.idle();
    assert.equal(await user.status(), 'Cancelled');
    assert.ok(!(await tables()).some((name) => name === 'huge' || name === 'next'));
  });

  test('a removed file is gone, also after a reload', async () => {
    await click('Remove: first');
    await confirm('Remove');
    await user.reload();
    assert.ok(!(await tables()).includes('first'));
    await run('SELECT * FROM csv.`first.csv`');
    assert.match(await user.error(), /no file or folder at first\.csv/);
  });
}
