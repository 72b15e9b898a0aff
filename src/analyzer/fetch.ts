/** Finds every table that a query may read, through views and subqueries, and loads its metadata. */
import type { Environment, TableEntry, ViewEntry } from '../catalog/environment.js';
import type { Term } from '../plan/syntax/expression.js';
import type { NamedRelation, ReadRelation, Relation } from '../plan/syntax/relation.js';
import type { Table } from '../plan/table.js';

export type TableSource = TableEntry | ReadRelation | NamedRelation;

/** A failure is raised only where the table is used, since a CTE may turn out to hide its name. */
export type FetchedTables = ReadonlyMap<TableSource, PromiseSettledResult<Table>>;

interface Visit {
  readonly node: object;
  readonly environment: Environment;
  readonly views: readonly ViewEntry[];
}

const FILE_FORMATS = new Set(['parquet', 'csv', 'json', 'orc', 'text']);

export async function fetchTables(
  query: Relation,
  root: Environment,
): Promise<{ tables: FetchedTables; hasSubqueries: boolean }> {
  const loaders = new Map<TableSource, () => Promise<Table>>();
  const visits: Visit[] = [{ node: query, environment: root, views: [] }];
  let hasSubqueries = false;

  const visitName = (relation: NamedRelation, environment: Environment, { views }: Visit): void => {
    const entry = environment.findRelation(relation.name);
    const files = entry ? undefined : filesNamedBy(relation);
    if (files) loaders.set(relation, () => environment.open(files));
    if (entry?.kind === 'table') loaders.set(entry, () => entry.load());
    if (entry?.kind === 'view' && !views.includes(entry)) {
      const inside = environment.insideView(entry);
      visits.push({ node: entry.query, environment: inside, views: [...views, entry] });
    }
  };

  for (let visit = visits.pop(); visit; visit = visits.pop()) {
    const node = visit.node as Relation | Term;
    const environment = visit.environment.environmentOf(node as Relation) ?? visit.environment;
    hasSubqueries ||= node.kind === 'subquery';
    if (node.kind === 'named') visitName(node, environment, visit);
    else if (node.kind === 'read') loaders.set(node, () => environment.open(node));
    else if (node.kind !== 'local' && node.kind !== 'literal') {
      for (const part of partsOf(node)) visits.push({ ...visit, node: part, environment });
    }
  }

  const outcomes = await Promise.allSettled([...loaders.values()].map(async (load) => load()));
  const tables = new Map([...loaders.keys()].map((source, index) => [source, outcomes[index]]));
  return { tables, hasSubqueries };
}

/** Syntax is plain data, so this reaches a subquery wherever the grammar lets one stand. */
function partsOf(node: object): object[] {
  return Object.entries(node).flatMap(([key, part]: [string, unknown]) =>
    key !== 'span' && typeof part === 'object' && part !== null ? [part] : [],
  );
}

/** parquet.`/data/sales` reads files with no table declared. */
function filesNamedBy({ name, span }: NamedRelation): ReadRelation | undefined {
  const format = name[0].toLowerCase();
  if (name.length !== 2 || !FILE_FORMATS.has(format)) return undefined;
  return { kind: 'read', format, paths: [name[1]], options: {}, span };
}
