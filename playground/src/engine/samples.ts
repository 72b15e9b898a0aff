import { spark } from './session.js';

/** Made-up data for the examples. Hashes stand in for chance, so it is the same on every visit. */
const SAMPLES = [
  `CREATE VIEW IF NOT EXISTS stores AS VALUES
     ('harbour', 'north'), ('hillside', 'north'), ('market', 'south'), ('station', 'south')
     AS stores (store, region)`,
  `CREATE VIEW IF NOT EXISTS sales AS
   SELECT
     date_add(DATE '2024-01-01', int(id % 366)) AS day,
     elt(pmod(hash(id, 1), 6) + 1,
       'harbour', 'harbour', 'hillside', 'market', 'market', 'station') AS store,
     array('coffee', 'tea', 'cocoa')[kind] AS product,
     int(1 + pmod(hash(id, 3), 4) + 2 * (1 + cos(id % 366 / 58 + kind * 1.4))) AS qty,
     array(4.25, 3.50, 3.90)[kind] AS price
   FROM (SELECT id, pmod(hash(id, 2), 7) % 3 AS kind FROM range(20000))`,
];

export async function addSamples(): Promise<void> {
  for (const sql of SAMPLES) await spark.sql(sql);
}
