// Runs the programs of tests/dataframe/programs in real PySpark, and records what they give:
//   npm run oracle:dataframes -- [--new | --check] [--sample PROGRAMS] [--seed SEED]
// `--new` runs only those with no record. `--check` writes nothing, and fails on a difference.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formattedJson, jsonFromPySpark } from './oracle/json.js';
import { SAMPLE_OPTIONS, sampleOf } from './oracle/sample.js';
import { pythonOf } from './record-dataframes/python.js';

interface Programs {
  readonly PROGRAMS: Readonly<Record<string, (api: object) => unknown>>;
  readonly withTables: (api: object) => object;
}

const RUNNER = fileURLToPath(new URL('record-dataframes/run.py', import.meta.url));
const FOLDER = new URL('../tests/dataframe/programs/', import.meta.url);
const RECORD = new URL('recorded.json', FOLDER);

const { values } = parseArgs({
  options: { new: { type: 'boolean' }, check: { type: 'boolean' }, ...SAMPLE_OPTIONS },
});

// By URL, so that the tests, which have no annotations, stay out of the type check.
const { PROGRAMS, withTables } = (await import(new URL('index.ts', FOLDER).href)) as Programs;
const recorded = JSON.parse(readFileSync(RECORD, 'utf8')) as Record<string, unknown>;
const wanted = Object.keys(PROGRAMS).filter((name) => !(values.new && name in recorded));
const names = sampleOf(wanted, values);

const sources: Record<string, string> = {};
for (const name of names) sources[name] = await pythonOf((api) => PROGRAMS[name](withTables(api)));
const outcomes = jsonFromPySpark(RUNNER, JSON.stringify(sources));

if (values.check) {
  assert.deepEqual(Object.fromEntries(names.map((name) => [name, recorded[name]])), outcomes);
  console.log(`${names.length} programs give what is recorded.`);
} else {
  const all = Object.keys(PROGRAMS).map((name) => [name, outcomes[name] ?? recorded[name]]);
  writeFileSync(RECORD, await formattedJson(Object.fromEntries(all), RECORD));
  console.log(`Recorded ${names.length} programs.`);
}
