import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/build-worker.ts',
    setupFiles: mode === 'threads' ? ['tests/support/stress.ts'] : [],
    alias: { './worker-location.js': resolve('tests/support/worker-location.ts') },
    // No test may ask the machine's metadata service for credentials.
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_CONTAINER_CREDENTIALS_FULL_URI: '',
      AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: '',
    },
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}));
