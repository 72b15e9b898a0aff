import { describe, expect, test } from 'vitest';
import { findSltFiles } from '../src/sqllogic/files.js';
import { runSltFile } from '../src/sqllogic/index.js';

// No answer may depend on how a query is run.
const MODES = {
  'by default': { 'kindling.validatePlans': 'true' },
  'in generated loops over tiny batches': {
    'kindling.codegen': 'always',
    'kindling.batchSize': '3',
  },
  'on three threads': {
    'kindling.threads': '3',
    'kindling.parallel': 'always',
    'kindling.batchSize': '2',
  },
  'spilling everything': { 'kindling.memoryLimit': '1', 'kindling.batchSize': '4' },
  'unoptimized and interpreted': { 'kindling.optimizer': 'false', 'kindling.codegen': 'false' },
};

describe.each(findSltFiles(['tests/sqllogic']))('%s', (path) => {
  test.each(Object.entries(MODES))('%s', { timeout: 60_000 }, async (_, config) => {
    const { passed, failures } = await runSltFile(path, { config });
    expect(failures.length, failures.join('\n\n')).toBe(0);
    expect(passed).toBeGreaterThan(0);
  });
});
