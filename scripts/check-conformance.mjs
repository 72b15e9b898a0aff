// Scores dist/ against Spark's own test results, and fails if a figure is worse than its floor.
// `--record` makes the present figures the floors.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

/** @typedef {Record<string, Record<string, number>>} Scores Counts of cases, by tier and name. */

const SCORER = '../shared/conformance/score.mjs';
const FLOORS = '.ci/conformance.json';
const LOWER_IS_BETTER = ['wrong', 'crash'];

function score() {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-score-'));
  try {
    const path = join(folder, 'verdicts.json');
    execFileSync(process.execPath, [SCORER, '--json', path], { stdio: 'inherit' });
    const { core, extended } = JSON.parse(readFileSync(path, 'utf8')).summary;
    return { core: figuresOf(core), extended: figuresOf(extended) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** @param {Record<string, number>} summary */
function figuresOf({ right, named, raised, wrong, crash }) {
  return { rows: right, names: named, errors: raised, wrong, crash };
}

/**
 * @param {Scores} scores
 * @param {Scores} floors
 */
function findDrops(scores, floors) {
  return Object.entries(floors).flatMap(([tier, figures]) =>
    Object.entries(figures).flatMap(([name, floor]) => {
      const value = scores[tier][name];
      const holds = LOWER_IS_BETTER.includes(name) ? value <= floor : value >= floor;
      return holds ? [] : `${tier} ${name}: ${value}, worse than the ${floor} in ${FLOORS}`;
    }),
  );
}

const { values } = parseArgs({ options: { record: { type: 'boolean' } } });
if (!existsSync(SCORER)) {
  console.error(`There is no scorer at ${SCORER}.`);
  process.exitCode = 1;
} else if (values.record) {
  writeFileSync(FLOORS, `${JSON.stringify(score(), null, 2)}\n`);
  console.log(`Recorded in ${FLOORS}.`);
} else {
  const drops = findDrops(score(), JSON.parse(readFileSync(FLOORS, 'utf8')));
  for (const drop of drops) console.error(drop);
  if (drops.length > 0) process.exitCode = 1;
  else console.log('No figure is worse than its floor.');
}
