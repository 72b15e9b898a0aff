// The examples use constants, which are folded before any vector is made. Here their arguments
// become columns, and every way of running them must agree with the constants.
import { describe, expect, test } from 'vitest';
import { snapshotOfBatches } from '../../src/tables/memory/rows.js';
import { SessionState } from '../../src/session/session-state.js';
import { StatementRun } from '../../src/session/statement-run.js';
import { schemaOf } from '../../src/logical/result-schema.js';
import { allFunctions } from '../../src/functions/registry.js';
import { parseStatement } from '../../src/parser/parse.js';
import { settingsOf } from '../../src/settings/settings.js';
import { BOOLEAN, structType, typeSql } from '../../src/types/data-type.js';
import { shellText } from '../../src/types/value-text.js';
import { rowsOf } from '../../src/vector/access.js';
import { batchOf, vectorOf } from '../../src/vector/build.js';

const settingsWith = (codegen) =>
  settingsOf([
    ['kindling.vectorFunctions', 'true'],
    ['spark.sql.session.timeZone', 'UTC'],
    ['spark.sql.timeType.enabled', 'true'],
    ['kindling.codegen', codegen],
  ]);
const [INTERPRETED, GENERATED] = ['false', 'always'].map(settingsWith);
const TEXT = { timeZone: 'UTC' };

async function run(query, settings = INTERPRETED) {
  const statement = new StatementRun(await new SessionState().begin(settings), { settings });
  const plan = await statement.analyze(query);
  const { fields } = schemaOf(plan);
  const rows = (await statement.collect(plan)).flatMap(rowsOf);
  const lines = rows.map((row) =>
    row.map((value, at) => shellText(value, fields[at].type, TEXT)).join('\t'),
  );
  return { fields, rows, lines, types: fields.map(({ type }) => typeSql(type)).join() };
}

/** Gives `undefined` where the query is refused, as for a column in place of a required constant. */
async function attempt(query) {
  try {
    return await run(query);
  } catch (error) {
    if (!error.condition || error.condition === 'INTERNAL_ERROR') throw error;
    return undefined;
  }
}

const named = (name) => ({ kind: 'name', parts: [name] });
const select = (items, input = { kind: 'oneRow' }) => ({ kind: 'select', input, items });

function replaced(node, replacements) {
  if (replacements.has(node)) return replacements.get(node);
  if (typeof node !== 'object' || node === null || node.kind === 'literal') return node;
  if (Array.isArray(node)) return node.map((part) => replaced(part, replacements));
  return Object.fromEntries(
    Object.entries(node).map(([key, part]) => [
      key,
      key === 'span' ? part : replaced(part, replacements),
    ]),
  );
}

/** The outermost nodes that pass a test. */
function find(node, isWanted) {
  if (typeof node !== 'object' || node === null || node.kind === 'literal') return [];
  return isWanted(node) ? [node] : Object.values(node).flatMap((part) => find(part, isWanted));
}

/** Its entries are in another order than the rows, and one of them is unused. */
function asDictionary(vector, values) {
  if (vector.form !== 'bytes') return vector;
  const { type, length, validity } = vector;
  const unused = type.kind === 'string' ? 'unused' : Uint8Array.of(7);
  const entries = [unused, ...new Set(values.filter((value) => value !== null).reverse())];
  const codes = Int32Array.from(values, (value) => Math.max(entries.indexOf(value), 0));
  return { form: 'dictionary', type, length, validity, codes, dictionary: vectorOf(type, entries) };
}

/** A relation of these rows. Behind a filter, each follows a row of NULLs that is dropped. */
function stored(fields, rows, { filtered, dictionary } = {}) {
  const dropped = [...fields.map(() => null), false];
  const all = rows.flatMap((row) => [...(filtered ? [dropped] : []), [...row, true]]);
  const columns = [...fields, { name: 'kept', type: BOOLEAN }];
  const batch = batchOf(
    columns.map(({ type }) => type),
    all,
  );
  const valuesAt = (at) => all.map((row) => row[at]);
  const vectors = batch.columns.map((vector, at) =>
    dictionary ? asDictionary(vector, valuesAt(at)) : vector,
  );
  const schema = structType(
    columns.map(({ name, type }, at) => ({ name, type, nullable: valuesAt(at).includes(null) })),
  );
  const table = snapshotOfBatches('example', schema, [{ ...batch, columns: vectors }]);
  const input = { kind: 'local', table };
  const names = fields.map(({ name }) => named(name));
  return select(names, filtered ? { kind: 'filter', input, condition: named('kept') } : input);
}

/** The query over a table that has a column for each of these arguments. */
function overColumns(query, lifted, rows, form) {
  const fields = lifted.map(({ type }, at) => ({ name: `argument${at}`, type }));
  const names = new Map(lifted.map(({ term }, at) => [term, named(fields[at].name)]));
  return { ...replaced(query, names), input: stored(fields, rows, form) };
}

/** The arguments that can be columns without a change in the result's type. */
async function liftableArguments(query, names) {
  const calls = find(query, (node) => node.kind === 'call' && names.includes(node.name[0]));
  const terms = (calls.length > 0 ? calls : query.items).flatMap(
    (term) => term.arguments ?? [term.operand ?? term],
  );
  const { types } = await run(query);
  const lifted = [];
  for (const term of terms) {
    const alone = await attempt(select([term]));
    if (alone?.rows.length !== 1) continue;
    const more = [...lifted, { term, type: alone.fields[0].type, value: alone.rows[0][0] }];
    const result = await attempt(overColumns(query, more, []));
    if (result?.types === types) lifted.push(more.at(-1));
  }
  return lifted;
}

/** The example's own row, then one with a NULL for each argument, then its own again. */
async function fromConstants(query, expected, names) {
  const lifted = await liftableArguments(query, names);
  const own = lifted.map(({ value }) => value);
  const [rows, lines] = [[own], [expected]];
  const isAggregate = (await run(overColumns(query, lifted, []))).rows.length > 0;
  if (isAggregate) return { build: (form) => overColumns(query, lifted, rows, form), lines };
  for (const [at, { term, type }] of lifted.entries()) {
    const nullValue = { kind: 'literal', value: null, type };
    const result = await attempt(replaced(query, new Map([[term, nullValue]])));
    if (!result) continue;
    rows.push(own.with(at, null));
    lines.push(...result.lines);
  }
  const build = (form) => overColumns(query, lifted, [...rows, own], form);
  return { build, lines: [...lines, expected] };
}

/** An example that has its own rows reads them from a table instead. */
async function fromValues(query, expected) {
  const sources = find(query, (node) => node.kind === 'values');
  const results = await Promise.all(sources.map((source) => run(source)));
  const tables = (form) =>
    results.map(({ fields, rows }, at) => [sources[at], stored(fields, rows, form)]);
  return { build: (form) => replaced(query, new Map(tables(form))), lines: [expected] };
}

const FORMS = [{}, { filtered: true }, { dictionary: true }, { filtered: true, dictionary: true }];

test('arguments become columns, except those that must be constants', async () => {
  const { query } = parseStatement("SELECT to_number(lpad('7', 2, '0'), '00')", INTERPRETED);
  const valuesOf = async (name) =>
    (await liftableArguments(query, [name])).map(({ value }) => value);
  expect(await valuesOf('lpad')).toEqual(['7', 2, '0']);
  expect(await valuesOf('to_number')).toEqual(['07']);
});

describe('the examples, over columns', () => {
  // The values of the others depend on the number of rows.
  const declarations = allFunctions().filter(
    ({ nondeterministic, names }) => !nondeterministic && !names.includes('uniform'),
  );
  const examples = declarations.flatMap(({ examples, names }) =>
    examples.map(([sql, expected]) => [sql, expected, names]),
  );

  test.each(examples)('%s', async (sql, expected, names) => {
    const { query } = parseStatement(sql.startsWith('SELECT') ? sql : `SELECT ${sql}`, INTERPRETED);
    const { build, lines } =
      query.input?.kind === 'oneRow'
        ? await fromConstants(query, expected, names)
        : await fromValues(query, expected);
    for (const form of FORMS) {
      for (const settings of [INTERPRETED, GENERATED]) {
        const way = JSON.stringify({ ...form, codegen: settings === GENERATED });
        expect((await run(build(form), settings)).lines.join('\n'), way).toBe(lines.join('\n'));
      }
    }
  });
});
