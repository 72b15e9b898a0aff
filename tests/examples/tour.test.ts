import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { conditionOf, printedBy } from '../session/support.js';

vi.mock('kindling-sql', () => import('../../src/index.js'));
vi.mock('kindling-sql/testing', () => import('../../src/testing/index.js'));

const names = readdirSync('examples/tour')
  .filter((file) => file.endsWith('.ts') && file !== 'setup.ts')
  .map((file) => file.slice(0, -'.ts'.length));

/** A cluster refuses these, which pass JavaScript functions. */
const REFUSED = process.env.SPARK_REMOTE ? ['rdd', 'user-functions'] : [];

test.for(REFUSED)('%s needs a local session', async (name) => {
  const printed = printedBy(() => import(`../../examples/tour/${name}.ts`));
  expect(await conditionOf(printed)).toBe('UNSUPPORTED_CONNECT_FEATURE.JAVASCRIPT');
});

// A program either prints what PySpark printed for the same calls, or asserts its own values.
test.for(names.filter((name) => !REFUSED.includes(name)))('%s', async (name) => {
  const printed = await printedBy(() => import(`../../examples/tour/${name}.ts`));
  const recording = `tests/examples/printed-by-pyspark/${name}.txt`;
  expect(printed).toBe(existsSync(recording) ? readFileSync(recording, 'utf8') : '');
});
