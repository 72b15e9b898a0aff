/** The process of one contender. It answers each query with a trial. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Trial } from './contender.js';
import { type EngineName, ENGINES, OUTPUT, type Query, type Setup } from './engine.js';

const [name, setup] = process.argv.slice(2);
const engine = await (await ENGINES[name as EngineName]()).start(JSON.parse(setup) as Setup);

async function attempt(query: Query): Promise<Trial> {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-bench-'));
  const run = ({ sql, duckdb }: Omit<Query, 'name'>) => {
    const placed = (text: string) => text.replaceAll(OUTPUT, join(folder, 'output'));
    return engine.run({ name: query.name, sql: placed(sql), duckdb: duckdb && placed(duckdb) });
  };
  const start = performance.now();
  let milliseconds = 0;
  const outcome = await run(query)
    .then((rows) => {
      milliseconds = performance.now() - start;
      return query.check ? run(query.check) : rows;
    })
    .then(
      (rows) => ({ rows }),
      (error: Error) => ({ error: error.message.split('\n')[0] }),
    );
  rmSync(folder, { recursive: true });
  return { ...outcome, milliseconds, peakBytes: 1024 * process.resourceUsage().maxRSS };
}

process.on('message', (query: Query) => void attempt(query).then((trial) => process.send?.(trial)));
process.on('disconnect', () => process.exit());
process.send?.('ready');
