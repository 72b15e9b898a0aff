// Checks src/settings/spark-settings.json against real Spark: npm run oracle:settings -- [--record]
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formattedJson, jsonFromPySpark } from './oracle/json.js';

const LISTER = fileURLToPath(new URL('oracle/settings.py', import.meta.url));
const RECORD = new URL('../src/settings/spark-settings.json', import.meta.url);

const { values } = parseArgs({ options: { record: { type: 'boolean', default: false } } });
const listing = jsonFromPySpark(LISTER);

if (values.record) writeFileSync(RECORD, await formattedJson(listing, RECORD));
else assert.deepEqual(JSON.parse(readFileSync(RECORD, 'utf8')), listing);
console.log("The list of settings is Spark's.");
