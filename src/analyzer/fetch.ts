/** Finds every table that a query reads, through views, functions and subqueries, and loads its metadata. */
import type { Environment, SqlFunction, TableEntry, ViewEntry } from '../catalog/environment.js';
import type { Term } from '../syntax/expression.js';
import type { NamedRelation, ReadRelation, Relation, WithRelation } from '../syntax/relation.js';
import type { Table } from '../syntax/table.js';
import { foldName } from '../settings/settings.js';
import { foreignSubquery } from '../syntax/frame.js';
import { partsOf, pinnedFrameOf } from '../syntax/terms.js';
import { isTableKind } from '../tables/kinds.js';
import { isKnownToBeLiteral } from './relations/values.js';
import { openAsOf } from './time-travel.js';

export type TableSource = TableEntry | ReadRelation | NamedRelation;

/** A failure is kept until the table is resolved, which knows its place in the SQL. */
export type FetchedTables = ReadonlyMap<TableSource, PromiseSettledResult<Table>>;

interface Surroundings {
  readonly environment: Environment;
  readonly views: readonly ViewEntry[];
  /** The folded names of the CTEs in scope, which hide tables. */
  readonly commonTables: readonly string[];
}

type Visit = readonly [node: object, around: Surroundings];
type Loaders = Map<TableSource, () => Promise<Table>>;

export async function fetchTables(
  root: Relation | SqlFunction,
  environment: Environment,
): Promise<{ tables: FetchedTables; hasSubqueries: boolean; pinned: Set<number | undefined> }> {
  const loaders: Loaders = new Map();
  const visits: Visit[] = [];
  const routines = new Set<SqlFunction>();
  const visitRoutine = (routine: SqlFunction, caller: Environment): void => {
    if (!routines.has(routine)) visits.push([routine, topOf(caller.insideFunction(routine))]);
    routines.add(routine);
  };
  if (root.kind === 'sqlFunction') visitRoutine(root, environment);
  else visits.push([root, topOf(environment)]);
  let hasSubqueries = false;
  const pinned = new Set<number | undefined>();
  for (let visit = visits.pop(); visit; visit = visits.pop()) {
    const node = visit[0] as Relation | Term;
    hasSubqueries ||= node.kind === 'subquery';
    pinned.add(pinnedFrameOf(node));
    const around = entering(node, visit[1]);
    const isNamedCall = node.kind === 'call' && !node.operator;
    const routine = isNamedCall && around.environment.findSqlFunction(node.name);
    if (routine) visitRoutine(routine, around.environment);
    for (const next of explore(node, around, loaders)) visits.push(next);
  }

  const outcomes = await Promise.allSettled([...loaders.values()].map(async (load) => load()));
  const tables = new Map([...loaders.keys()].map((source, index) => [source, outcomes[index]]));
  return { tables, hasSubqueries, pinned };
}

function topOf(environment: Environment): Surroundings {
  return { environment, views: [], commonTables: [] };
}

function entering(node: Relation | Term, around: Surroundings): Surroundings {
  if (node.kind === 'frame' && node.input.kind !== 'bound' && node.input.kind !== 'local')
    throw foreignSubquery();
  if (node.kind !== 'bound') return around;
  return { ...around, environment: around.environment.environmentOf(node), commonTables: [] };
}

/** Notes the table that a node reads, and gives the nodes to visit from it. */
function explore(node: Relation | Term, around: Surroundings, loaders: Loaders): Visit[] {
  switch (node.kind) {
    case 'named':
      return exploreName(node, around, loaders);
    case 'with':
      return exploreWith(node, around);
    case 'read':
      loaders.set(node, () => around.environment.open(node));
      return [];
    case 'values':
      return isKnownToBeLiteral(node) ? [] : node.rows.map((row) => [row, around]);
    case 'local':
    case 'literal':
    case 'name':
      return [];
    default:
      // Syntax is plain data, so this reaches a subquery wherever the grammar lets one stand.
      return partsOf(node).map((part) => [part, around]);
  }
}

function exploreName(relation: NamedRelation, around: Surroundings, loaders: Loaders): Visit[] {
  const { name, asOf } = relation;
  const { environment, views, commonTables } = around;
  if (name.length === 1 && commonTables.includes(foldName(name[0], environment.settings)))
    return [];
  if (asOf) {
    loaders.set(relation, () => openAsOf(relation, asOf, environment));
    return [];
  }
  const entry = environment.findRelation(name);
  const files = entry ? undefined : filesNamedBy(relation);
  if (files) loaders.set(relation, () => environment.open(files));
  if (entry?.kind === 'table') {
    const { options } = relation;
    loaders.set(options ? relation : entry, () => environment.snapshotOf(entry, options));
  }
  if (entry?.kind !== 'view' || views.includes(entry)) return [];
  const inside = environment.insideView(entry);
  return [[entry.query, { environment: inside, views: [...views, entry], commonTables: [] }]];
}

function exploreWith({ tables, recursive, input }: WithRelation, around: Surroundings): Visit[] {
  const names = tables.map(({ name }) => foldName(name, around.environment.settings));
  const seeing = (count: number): Surroundings => ({
    ...around,
    commonTables: [...around.commonTables, ...names.slice(0, count)],
  });
  return [
    ...tables.map(({ query }, index): Visit => [query, seeing(recursive ? index + 1 : index)]),
    [input, seeing(tables.length)],
  ];
}

/** parquet.`/data/sales` reads files with no table declared. */
function filesNamedBy({ name, span }: NamedRelation): ReadRelation | undefined {
  const format = name[0].toLowerCase();
  if (name.length !== 2 || !isTableKind(format)) return undefined;
  return { kind: 'read', format, paths: [name[1]], options: {}, span };
}
