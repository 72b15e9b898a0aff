import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as user from './user.mjs';

const { cells, click, press, run, sees, valueOf } = user;
const chart = () => user.page.$eval('#chart canvas', ({ ariaLabel }) => ariaLabel);
const cursor = () => user.text('#cursor');

/** The ids of the rows that show whole, between the header and the bottom edge. */
function idsInView() {
  return user.page.$eval('regular-table', (grid) => {
    const top = grid.querySelector('thead').getBoundingClientRect().bottom - 2;
    const bottom = grid.getBoundingClientRect().top + grid.clientHeight + 2;
    return [...grid.querySelectorAll('td:first-of-type')]
      .filter(
        (cell) =>
          cell.getBoundingClientRect().top >= top && cell.getBoundingClientRect().bottom <= bottom,
      )
      .map((cell) => Number(cell.textContent));
  });
}

export default function () {
  test('names and cells stay text, and NULL is told from the word', async () => {
    await run(
      "CREATE TEMP VIEW `<u>v</u>` AS SELECT '<img src=x>' AS `<i>a</i>`, 'NULL' AS b, NULL AS c; TABLE `<u>v</u>`",
    );
    await sees(cells, [['<img src=x>', 'NULL', 'NULL']]);
    assert.deepEqual(await user.headings(), ['<i>a</i>', 'b', 'c']);
    assert.equal((await user.texts('#grid td.null')).length, 1);
    await click('Profile: <u>v</u>');
    await sees(() => user.texts('dialog tbody th'), ['<i>a</i>', 'b', 'c']);
    assert.deepEqual(await user.page.$$('body :is(img[src=x], i, u)'), []);
    await press('Escape');
  });

  for (const count of [100, 5_000_000]) {
    test(`PageDown skips none of ${count} rows`, async () => {
      await run(`SELECT id FROM range(${count})`);
      await user.page.focus('regular-table');
      let before = await user.eventually(async () => {
        const ids = await idsInView();
        assert.equal(ids[0], 0);
        return ids;
      });
      for (let pages = 0; pages < 4; pages++) {
        await press('PageDown');
        const now = await user.eventually(async () => {
          const ids = await idsInView();
          assert.ok(ids[0] > before[0] + before.length / 2);
          return ids;
        });
        assert.ok(now[0] <= before.at(-1) + 1, `${before.at(-1)} is followed by ${now[0]}`);
        before = now;
      }
      await press('Control+End');
      await sees(cursor, String(count - 1));
      assert.ok((await idsInView()).includes(count - 1));
      assert.ok((await cells()).length < 30);
    });
  }

  test('scrolling shows the rows of one run of the query', async () => {
    await run('SELECT id, uuid() FROM range(100000)');
    await sees(cursor, '0');
    const [first] = await cells();
    await user.page.$eval('regular-table', (grid) => grid.scrollTo(0, 1e9));
    await sees(async () => (await idsInView()).at(-1), 99_999);
    await user.page.$eval('regular-table', (grid) => grid.scrollTo(0, 0));
    await sees(async () => (await cells())[0], first);
  });

  test('the keys reach the last of many columns', async () => {
    await run(
      `SELECT ${Array.from({ length: 40 }, (_, at) => `id + ${at}`).join(', ')} FROM range(3)`,
    );
    await user.page.focus('regular-table');
    await press('ArrowDown', 'End');
    await sees(cursor, '40');
  });

  test('a result has a plan', async () => {
    await run(
      'SELECT region, sum(qty) AS cups FROM sales JOIN stores USING (store) GROUP BY region',
    );
    await click('Plan');
    await sees(() => user.text('#plan b'), /Aggregate\n(.*\n)*Join\n/);
  });

  test('a chart has the grouping key on its axis, wherever that stands', async () => {
    await click('Chart');
    const years = 'FROM (SELECT 2021 + id % 3 AS y, id % 2 AS shop, id FROM range(12))';
    await run(`SELECT sum(id) AS total, y ${years} GROUP BY y ORDER BY y`);
    await sees(chart, 'A chart of total by y, from 2021 to 2023');
    await run(
      `SELECT concat('s', shop) AS name, y AS year, sum(id) AS total ${years} GROUP BY ALL ORDER BY 2, 1`,
    );
    await sees(chart, 'A chart of s0, s1 by year, from 2021 to 2023');
    assert.equal(await valueOf('Split by'), 'name');
  });

  test('the axes of a chart can be chosen', async () => {
    await user.choose('X axis', '0');
    await user.choose('Split by', '1');
    await sees(chart, 'A chart of 2021, 2022, 2023 by name, from s0 to s1');
    await click('Rows');
  });

  test('a table has its columns, and a profile of each', async () => {
    await run(
      "CREATE TEMP VIEW p AS VALUES (1, 'a', map(1, 1)), (2, 'a', NULL), (6, NULL, NULL) AS t (n, `s t`, m)",
    );
    assert.match(await user.text('#tables'), /nints tstringmmap<int,int>/);
    await click('Profile: p');
    await sees(
      () => cells('dialog'),
      [
        ['int', '0', '3', '1', '6', '3', '112161'],
        ['string', '1', '1', 'a', 'a', '', 'a2'],
        ['map<int,int>', '2', '', '', '', '', ''],
      ],
    );
    await press('Escape');
  });
}
