import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, test, expect } from 'vitest';
import * as minio from '../storage/minio.js';
import { raceRounds } from './race-rounds.js';
import { folderOf } from './reading.js';

const rounds = Number(process.env.KINDLING_TEST_ROUNDS ?? 40);
const seed = Number(process.env.KINDLING_TEST_SEED ?? 1);
const bundle = resolve('.scratch/races-test');
const library = pathToFileURL(join(bundle, 'index.js')).href;
const timeout = 120_000 + rounds * 3000;

beforeAll(() => void execFileSync(process.execPath, ['scripts/build.mjs', bundle]));

async function race(place) {
  const tally = await raceRounds({ rounds, seed, library, ...place });
  if (process.env.KINDLING_TEST_ROUNDS) console.log(tally);
  expect(Math.min(tally.resolved, tally.rejected, tally.killed, tally.reads)).toBeGreaterThan(0);
}

const TITLE = 'readers see committed states, and writers tell the truth';

test(`in a folder, ${TITLE}`, { timeout }, () => race({ newFolder: () => join(folderOf(), 't') }));

test.runIf(minio.hasMinio)(`on MinIO, ${TITLE}`, { timeout }, () =>
  race({ newFolder: minio.newFolder, settings: minio.settings }),
);
