// Checks that imports in src/ go one way, and that the engine asks nothing of Node itself.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import typescript from 'typescript';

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
  'testing',
  'sqllogic',
  'index',
  'cli',
];
const NODE_LAYERS = ['platform', 'connect', 'sqllogic', 'cli'];

const root = process.argv[2] ?? 'src';
const layerOf = (path) =>
  relative(root, path)
    .split(sep)[0]
    .replace(/\.[jt]s$/, '');

function problemWith(path, specifier) {
  const layer = layerOf(path);
  if (isBuiltin(specifier)) {
    if (NODE_LAYERS.includes(layer)) return undefined;
    return `only ${NODE_LAYERS.join(', ')} may import Node's modules`;
  }
  if (!specifier.startsWith('.')) return undefined;
  const target = layerOf(join(dirname(path), specifier));
  if (LAYERS.slice(0, LAYERS.indexOf(layer) + 1).includes(target)) return undefined;
  return `${layer} may not import from ${target}`;
}

function problemsIn(path) {
  if (!LAYERS.includes(layerOf(path))) return [`${path}: add its folder to the list of layers`];
  const text = readFileSync(path, 'utf8');
  return typescript.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const problem = problemWith(path, fileName);
    const line = text.slice(0, pos).split('\n').length;
    return problem ? `${path}:${line}: '${fileName}': ${problem}` : [];
  });
}

const paths = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.ts'));
const problems = paths.sort().flatMap((name) => problemsIn(join(root, name)));
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
else console.log(`The imports of ${paths.length} files go one way.`);
