/** The process of one contender. It answers each query with a trial. */
import type { Trial } from './contender.js';
import { type EngineName, ENGINES, type Query, type Setup } from './engine.js';

const [name, setup] = process.argv.slice(2);
const engine = await (await ENGINES[name as EngineName]()).start(JSON.parse(setup) as Setup);

async function attempt(query: Query): Promise<Trial> {
  const start = performance.now();
  const outcome = await engine.run(query).then(
    (rows) => ({ rows }),
    (error: Error) => ({ error: error.message.split('\n')[0] }),
  );
  const milliseconds = performance.now() - start;
  return { ...outcome, milliseconds, peakBytes: 1024 * process.resourceUsage().maxRSS };
}

process.on('message', (query: Query) => void attempt(query).then((trial) => process.send?.(trial)));
process.on('disconnect', () => process.exit());
process.send?.('ready');
