/** Web analytics on one wide Parquet file: a log of page views. */
import { queryData } from '../data.js';
import type { Query } from '../engine.js';

const ROW_COUNT = 3_000_000;
const FILLER_COUNT = 30;

const fraction = (salt: number) => `(hash(i * 64 + ${salt}) % 1000003 / 1000003)`;
const pick = (salt: number, count: number) => `(hash(i * 64 + ${salt}) % ${count})::INTEGER`;
/** Low numbers are far more common than high ones. */
const skewed = (salt: number, count: number, power: number) =>
  `floor(pow(${fraction(salt)}, ${power}) * ${count})::INTEGER`;
const idOf = (number: string) => `(hash(${number}) >> 1)::BIGINT * (1 - 2 * (${number} % 2))`;
const wordOf = (number: string, words: readonly string[]) =>
  `['${words.join("', '")}'][(hash(${number}) % ${words.length})::INTEGER + 1]`;
const SITES = [
  'shop.example',
  'news.example',
  'video.example',
  'search.finder.example',
  'maps.example',
  'mail.example',
];
const WORDS = [
  'погода',
  'купить',
  'смотреть',
  'онлайн',
  'ricetta',
  'größe',
  '天気',
  'finder',
  'новости',
  'билеты',
];
const address = (page: string) =>
  `'https://' || CASE WHEN ${page} % 3 = 0 THEN 'www.' ELSE '' END || ${wordOf(`${page} + 7`, SITES)} || '/catalogue/section-' ||
   ${page} % 977 || '/' || md5(${page}::TEXT) || '?from=' || repeat('ab', ${page} % 23)`;
const phrase = (number: string) =>
  `${wordOf(number, WORDS)} || ' ' || ${wordOf(`${number} + 1`, WORDS)} || ' ' || ${number}`;

function clicksSql(rowCount: number): string {
  const fillers = Array.from({ length: FILLER_COUNT }, (_, at) =>
    at % 5 === 0
      ? `'v' || ${skewed(30 + at, 5000, 6)} AS extra_${at}`
      : `${skewed(30 + at, 10 ** (1 + (at % 5)), 3)} AS extra_${at}`,
  );
  return `SELECT ${idOf('(i + 10000000000)')} AS view_id, ${idOf('person')} AS visitor,
      (hash(person + 1) % 4294967296)::BIGINT - 2147483648 AS ip64, ip64::INTEGER AS ip,
      DATE '2025-07-01' + (i * 31 // ${rowCount})::INTEGER AS day,
      day::TIMESTAMP + to_seconds(${pick(1, 86_400)}) AS moment,
      ${skewed(2, 400, 5)} AS site, ${skewed(3, 5000, 4)} AS region,
      (CASE WHEN ${pick(4, 100)} = 0 THEN ${pick(5, 18)} + 1 ELSE 0 END)::SMALLINT AS campaign,
      (320 + 32 * ${pick(6, 70)})::SMALLINT AS width, (240 + 24 * ${pick(7, 50)})::SMALLINT AS height,
      (${pick(8, 10)} = 0)::SMALLINT AS is_reload, (${pick(9, 30)} = 0)::SMALLINT AS is_link,
      (${pick(10, 7)} - 1)::SMALLINT AS source, ${skewed(11, 40, 3)}::SMALLINT AS engine,
      CASE WHEN ${pick(12, 16)} = 0 THEN 'phone ' || ${skewed(13, 150, 3)} ELSE '' END AS phone,
      CASE WHEN ${pick(14, 8)} = 0 THEN ${phrase('query')} ELSE '' END AS phrase,
      ${address('page')} AS url, ${idOf('page')} AS url_hash,
      CASE WHEN ${pick(15, 5)} = 0 THEN '' ELSE ${address('earlier')} END AS referrer, ${idOf('earlier')} AS referrer_hash,
      ${phrase('(page // 2)')} || ' | ' || upper(${wordOf('page // 2', SITES)}) AS title, ${fillers.join(', ')}
    FROM (SELECT i, ${skewed(16, rowCount / 4, 2)}::BIGINT AS person, ${skewed(17, rowCount / 2, 5)}::BIGINT AS page,
      ${skewed(18, rowCount / 2, 4)}::BIGINT AS earlier, ${skewed(19, rowCount / 8, 3)}::BIGINT AS query FROM range(${rowCount}) t(i))`;
}

export async function clicksTables(scale: number): Promise<Record<string, string>> {
  const sql = `SELECT * EXCLUDE (ip64) FROM (${clicksSql(scale * ROW_COUNT)})`;
  return { clicks: await queryData(`clicks-${scale}.parquet`, sql) };
}

/** The ten largest groups. Ties go by the keys, so that engines agree. */
const top = (keys: string, measures = 'count(*) n', where = 'true', limit = 'LIMIT 10') =>
  `SELECT ${keys}, ${measures} FROM clicks WHERE ${where} GROUP BY ${keys} ORDER BY n DESC, ${keys} ${limit}`;
const ONE_SITE =
  "site = 0 AND day BETWEEN DATE '2025-07-01' AND DATE '2025-07-20' AND is_reload = 0";
const SEARCHED = "phrase <> ''";
const MEASURES = 'count(*) n, sum(is_reload), avg(width)';
const FAR_PAGE = 'LIMIT 10 OFFSET 1000';
const HOST = '^https?://(?:www[.])?([^/]+)/.*$';
const byHost = (group: string) =>
  `SELECT regexp_replace(referrer, '${HOST}', '${group}') host, avg(length(referrer)) l, count(*), min(referrer)
   FROM clicks WHERE referrer <> '' GROUP BY 1 HAVING count(*) > 1000 ORDER BY l DESC LIMIT 25`;

/** `$VISITOR` and `$PAGE` stand for a rare visitor's id and the commonest page's hash. */
const SQL: Readonly<Record<string, string>> = {
  count: 'SELECT count(*) FROM clicks',
  'count-where': 'SELECT count(*) FROM clicks WHERE campaign <> 0',
  totals: 'SELECT sum(campaign), count(*), avg(width) FROM clicks',
  'average-id': 'SELECT avg(visitor) FROM clicks',
  'distinct-ids': 'SELECT count(DISTINCT visitor) FROM clicks',
  'distinct-text': 'SELECT count(DISTINCT phrase) FROM clicks',
  'first-last-day': 'SELECT min(day), max(day) FROM clicks',
  campaigns: top('campaign', 'count(*) n', 'campaign <> 0'),
  'region-people': top('region', 'count(DISTINCT visitor) n'),
  'region-mixed': top('region', 'sum(campaign), count(*) n, avg(width), count(DISTINCT visitor)'),
  'phone-people': top('phone', 'count(DISTINCT visitor) n', "phone <> ''"),
  'phone-pairs': top('engine, phone', 'count(DISTINCT visitor) n', "phone <> ''"),
  phrases: top('phrase', 'count(*) n', SEARCHED),
  'phrase-people': top('phrase', 'count(DISTINCT visitor) n', SEARCHED),
  'phrase-pairs': top('engine, phrase', 'count(*) n', SEARCHED),
  visitors: top('visitor'),
  'visitor-phrase': top('visitor, phrase'),
  'visitor-pairs':
    'SELECT count(*), max(n) FROM (SELECT count(*) n FROM clicks GROUP BY visitor, phrase) g',
  'visitor-minute': `SELECT visitor, minute(moment) m, phrase, count(*) n FROM clicks GROUP BY 1, 2, 3 ORDER BY n DESC, 1, 2, 3 LIMIT 10`,
  'one-visitor': `SELECT visitor FROM clicks WHERE visitor = $VISITOR`,
  like: "SELECT count(*) FROM clicks WHERE url LIKE '%n-77/a%'",
  'like-phrases': top('phrase', 'min(url), count(*) n', `url LIKE '%n-77/%' AND ${SEARCHED}`),
  'like-twice': top(
    'phrase',
    'min(url), min(title), count(*) n, count(DISTINCT visitor)',
    `title LIKE '%finder größe%' AND url NOT LIKE '%.finder.%' AND ${SEARCHED}`,
  ),
  'whole-rows': "SELECT * FROM clicks WHERE url LIKE '%n-77/a%' ORDER BY moment, view_id LIMIT 10",
  earliest: `SELECT phrase FROM clicks WHERE ${SEARCHED} ORDER BY moment, view_id LIMIT 10`,
  'first-phrases': `SELECT phrase FROM clicks WHERE ${SEARCHED} ORDER BY phrase LIMIT 10`,
  'earliest-ties': `SELECT phrase FROM clicks WHERE ${SEARCHED} ORDER BY moment, phrase LIMIT 10`,
  'url-lengths': `SELECT site, avg(length(url)) l, count(*) FROM clicks WHERE url <> '' GROUP BY site
    HAVING count(*) > 10000 ORDER BY l DESC LIMIT 25`,
  hosts: byHost('$1'),
  'many-sums': `SELECT ${Array.from({ length: 90 }, (_, at) => `sum(width + ${at})`).join(', ')} FROM clicks`,
  'engine-ip': top('engine, ip', MEASURES, SEARCHED),
  'searched-views': top('view_id, ip', MEASURES, SEARCHED),
  'every-view': top('view_id, ip', MEASURES),
  urls: top('url'),
  'constant-key':
    'SELECT 1 one, url, count(*) n FROM clicks GROUP BY 1, url ORDER BY n DESC, url LIMIT 10',
  'derived-keys': `SELECT ip, ip - 1, ip - 2, ip - 3, count(*) n FROM clicks GROUP BY 1, 2, 3, 4 ORDER BY n DESC, ip LIMIT 10`,
  'site-urls': top('url', 'count(*) n', `${ONE_SITE} AND url <> ''`),
  'site-titles': top('title', 'count(*) n', `${ONE_SITE} AND title <> ''`),
  'site-links': top('url', 'count(*) n', `${ONE_SITE} AND is_link <> 0`, FAR_PAGE),
  'site-paths': `SELECT source, engine, CASE WHEN engine = 0 AND campaign = 0 THEN referrer ELSE '' END origin, url, count(*) n
    FROM clicks WHERE ${ONE_SITE} GROUP BY 1, 2, 3, 4 ORDER BY n DESC, 1, 2, 3, 4 ${FAR_PAGE}`,
  'site-referred': top(
    'url_hash, day',
    'count(*) n',
    `${ONE_SITE} AND source IN (-1, 4) AND referrer_hash = $PAGE`,
    'LIMIT 10 OFFSET 100',
  ),
  'site-screens': top('width, height', 'count(*) n', `${ONE_SITE} AND url_hash = $PAGE`, FAR_PAGE),
  'site-minutes': `SELECT date_trunc('minute', moment)::TIMESTAMP m, count(*) FROM clicks
    WHERE site = 0 AND day BETWEEN DATE '2025-07-14' AND DATE '2025-07-15' GROUP BY 1 ORDER BY 1 ${FAR_PAGE}`,
};

export async function clicksQueries(): Promise<Query[]> {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  const ids = await connection.runAndReadAll(
    `SELECT ${idOf('100001::BIGINT')}, ${idOf('0::BIGINT')}`,
  );
  const [visitor, page] = ids.getRows()[0].map(String);
  return Object.entries(SQL).map(([name, text]) => ({
    name,
    sql: text.replace('$VISITOR', visitor).replace('$PAGE', page),
    duckdb: name === 'hosts' ? byHost('\\1') : undefined,
  }));
}
