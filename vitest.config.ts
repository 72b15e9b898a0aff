import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/build-worker.ts',
    setupFiles: mode === 'threads' ? ['tests/support/stress.ts'] : [],
    alias: { './worker-location.js': resolve('tests/support/worker-location.ts') },
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}));
