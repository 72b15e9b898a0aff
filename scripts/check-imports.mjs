// Checks that imports in src/ go one way and make no circles, and that the engine asks nothing of
// Node itself.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';

/** Each may import from those before it. */
const LAYERS = [
  'errors',
  'platform',
  'types',
  'codecs',
  'settings',
  'vector',
  'syntax',
  'parser',
  'logical',
  'functions',
  'storage',
  'formats',
  'tables',
  'catalog',
  'analyzer',
  'optimizer',
  'physical',
  'session',
  'connect',
  'dataframe',
  'connect/server',
  'testing',
  'sqllogic',
  'index',
  'cli',
];
/** These build syntax trees, and never see what they mean. */
const SYNTAX_LAYERS = ['connect', 'dataframe', 'connect/server'];
const NODE_LAYERS = ['platform', 'connect', 'connect/server', 'sqllogic', 'cli'];

/** Folders of one layer that may not use each other's values. */
const KEPT_APART = [['physical/planner/', 'physical/execution/']];

/** The files that may import each other's values in a circle. */
const CIRCLES = [
  // `df.rdd` makes an RDD, and `rdd.toDF()` makes a DataFrame.
  ['dataframe/data-frame.ts', 'dataframe/rdd/rdd.ts'],
  // A declaration may evaluate a constant argument, and evaluating looks declarations up.
  ['bind', 'call-site', 'evaluate', 'operators/comparison', 'operators/index', 'registry'].map(
    (name) => `functions/${name}.ts`,
  ),
];

/**
 * @typedef {object} Import
 * @property {string} specifier
 * @property {number} line
 * @property {boolean} isLoaded Whether loading the file loads this one: not a type, nor `import()`.
 *
 * @typedef {object} Module
 * @property {string} name Its path in the root, with forward slashes.
 * @property {Import[]} imports
 */

const root = process.argv[2] ?? 'src';

/** @param {string} name @returns {Module} */
function moduleNamed(name) {
  const text = readFileSync(join(root, name), 'utf8');
  const { statements } = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const loaded = new Set(statements.flatMap(loadedBy));
  const imports = ts.preProcessFile(text).importedFiles.map(({ fileName, pos }) => ({
    specifier: fileName,
    line: text.slice(0, pos).split('\n').length,
    isLoaded: loaded.has(fileName),
  }));
  return { name, imports };
}

/** @param {ts.Statement} statement */
function loadedBy(statement) {
  const isImport = ts.isImportDeclaration(statement);
  if (!isImport && !ts.isExportDeclaration(statement)) return [];
  const isType = isImport ? statement.importClause?.isTypeOnly : statement.isTypeOnly;
  const from = statement.moduleSpecifier;
  return !isType && from && ts.isStringLiteral(from) ? [from.text] : [];
}

/** @param {string} name @param {string} specifier */
function targetOf(name, specifier) {
  const path = relative(root, join(root, dirname(name), specifier));
  return path.replaceAll(sep, '/').replace(/\.js$/, '.ts');
}

/** @param {string} name */
function layerOf(name) {
  if (name.startsWith('connect/server/')) return 'connect/server';
  return name.split('/')[0].replace(/\.ts$/, '');
}

/** @param {string} name @param {Import} imported */
function problemWith(name, { specifier, isLoaded }) {
  const layer = layerOf(name);
  if (isBuiltin(specifier)) {
    if (NODE_LAYERS.includes(layer)) return undefined;
    return `only ${NODE_LAYERS.join(', ')} may import Node's modules`;
  }
  if (!specifier.startsWith('.')) return undefined;
  const target = targetOf(name, specifier);
  const isBelow = LAYERS.slice(0, LAYERS.indexOf(layer) + 1).includes(layerOf(target));
  if (!isBelow || (SYNTAX_LAYERS.includes(layer) && layerOf(target) === 'logical')) {
    return `${layer} may not import from ${layerOf(target)}`;
  }
  const apart = KEPT_APART.find((folders) =>
    folders.every((folder) => name.startsWith(folder) !== target.startsWith(folder)),
  );
  return apart && isLoaded ? `${apart.join(' and ')} may not import each other` : undefined;
}

/** @param {Module} module */
function wrongImportsIn({ name, imports }) {
  if (!LAYERS.includes(layerOf(name))) return [`${name}: add its folder to the list of layers`];
  return imports.flatMap((imported) => {
    const problem = problemWith(name, imported);
    return problem
      ? `${join(root, name)}:${imported.line}: '${imported.specifier}': ${problem}`
      : [];
  });
}

/** Each largest set of files that all load each other. @param {Module[]} modules */
function circlesAmong(modules) {
  const loads = new Map(
    modules.map(({ name, imports }) => [
      name,
      imports.filter(({ isLoaded }) => isLoaded).map(({ specifier }) => targetOf(name, specifier)),
    ]),
  );
  const reaches = new Map(
    modules.map(({ name }) => {
      const reached = new Set(loads.get(name));
      for (const each of reached) for (const next of loads.get(each) ?? []) reached.add(next);
      return [name, reached];
    }),
  );
  const circles = [...reaches].map(([name, reached]) =>
    [...reached]
      .filter((other) => reaches.get(other)?.has(name))
      .sort()
      .join(', '),
  );
  const allowed = ['', ...CIRCLES.map((names) => names.toSorted().join(', '))];
  return [...new Set(circles)]
    .filter((circle) => !allowed.includes(circle))
    .map((circle) => `These import each other in a circle: ${circle}`);
}

const modules = readdirSync(root, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => name.replaceAll(sep, '/'))
  .sort()
  .map(moduleNamed);
const problems = [...modules.flatMap(wrongImportsIn), ...circlesAmong(modules)];
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
else console.log(`The imports of ${modules.length} files go one way.`);
