import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readingOf } from '../../scripts/functions/conventions.js';
import { functionFiles, WRAPPERS_FOLDER } from '../../scripts/functions/files.js';
import { wrappedNames } from '../../scripts/functions/wrappers.js';
import { allFunctions } from '../../src/functions/registry.js';
import { Column, functions as F, SparkSession } from '../../src/index.js';
import { parseStatement } from '../../src/parser/parse.js';
import { DEFAULT_SETTINGS } from '../../src/settings/default-settings.js';

const spark = SparkSession.builder()
  .config('spark.sql.session.timeZone', 'UTC')
  .config('spark.sql.timeType.enabled', true)
  .config('kindling.vectorFunctions', true)
  .create();
const declarations = allFunctions().filter(({ internal }) => !internal);

test('the generated files are up to date: npm run functions', async () => {
  const files = await functionFiles();
  const stale = [...files].filter(([path, text]) => readFileSync(path, 'utf8') !== text);
  expect(stale.map(([path]) => path)).toEqual([]);
  expect(
    readdirSync(WRAPPERS_FOLDER).filter((name) => !files.has(`${WRAPPERS_FOLDER}/${name}`)),
  ).toEqual([]);
});

test('every function that is not an operator has a wrapper', () => {
  const names = declarations.flatMap(({ names }) => names).filter((name) => /^[a-z]/.test(name));
  expect(names.filter((name) => typeof F[name] !== 'function')).toEqual([]);
});

/** What a user would pass for an argument: a plain string where it has the same meaning. */
function argumentFor(term, reading) {
  if (term.kind === 'lambda') return lambdaFor(term);
  const isText = term.kind === 'literal' && term.type.kind === 'string' && term.value !== null;
  if (isText && (reading === 'value' || reading === 'schema')) return term.value;
  const isName = term.kind === 'name' && term.parts.length === 1;
  return isName && reading === 'operand' ? term.parts[0] : new Column(() => term);
}

function lambdaFor({ parameters, body }) {
  const lambda = (...variables) =>
    new Column((settings) => {
      const names = variables
        .slice(0, parameters.length)
        .map((each) => each.toTerm(settings).parts[0]);
      return renamed(body, new Map(parameters.map((name, index) => [name, names[index]])));
    });
  return Object.defineProperty(lambda, 'length', { value: parameters.length });
}

function renamed(node, names) {
  if (typeof node !== 'object' || node === null || node.kind === 'literal') return node;
  if (Array.isArray(node)) return node.map((part) => renamed(part, names));
  if (node.kind === 'name') {
    return { ...node, parts: node.parts.with(0, names.get(node.parts[0]) ?? node.parts[0]) };
  }
  return Object.fromEntries(
    Object.entries(node).map(([key, part]) => [key, key === 'span' ? part : renamed(part, names)]),
  );
}

describe('the examples, through the wrappers', () => {
  const examples = declarations.flatMap((declaration) =>
    declaration.examples.flatMap(([sql, expected]) => {
      const { query } = parseStatement(
        sql.startsWith('SELECT') ? sql : `SELECT ${sql}`,
        DEFAULT_SETTINGS,
      );
      const isDirect = (item) =>
        item.kind === 'call' && !item.operator && wrappedNames(declaration).includes(item.name[0]);
      return query.items?.some(isDirect) ? [[sql, expected, query, isDirect]] : [];
    }),
  );

  test.each(examples)('%s', async (_, expected, query, isDirect) => {
    const items = query.items.map((item) => {
      if (!isDirect(item)) return item;
      const [name] = item.name;
      const given = item.arguments.map((term, at) => argumentFor(term, readingOf(name, at)));
      return { ...item, ...F[name](...given).toTerm(DEFAULT_SETTINGS) };
    });
    const rows = await spark
      .range(1)
      .derive(() => ({ ...query, items }))
      .collectStrings();
    expect(rows.map((row) => row.join('\t')).join('\n')).toBe(expected);
  });
});
