/** Tells the commands that are about a Delta table. Their code loads on first use. */
import type { CatalogEnvironment } from '../../../catalog/catalog-environment.js';
import { isDelta, type StoredTable } from '../../../catalog/entries.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import type { Options } from '../../../syntax/snapshot.js';
import { pathsOf } from '../../../tables/address.js';

/** A table of the catalog, or a folder that the catalog need not know. */
export type DeltaName =
  | { readonly entry: StoredTable }
  | { readonly entry?: undefined; readonly path: string; readonly options: Options };

export function deltaCommands() {
  return import('./commands.js');
}

export function findDelta(
  name: QualifiedName,
  environment: CatalogEnvironment,
): DeltaName | undefined {
  const entry = environment.findRelation(name);
  if (!entry) return isDeltaPath(name) ? { path: name[1], options: {} } : undefined;
  if (entry.kind === 'table') return isDelta(entry) ? { entry } : undefined;
  return undefined;
}

/** A temporary view of a whole Delta table can be changed as that table. */
export function findChangeable(
  name: QualifiedName,
  environment: CatalogEnvironment,
): DeltaName | undefined {
  const entry = environment.findRelation(name);
  if (entry?.kind !== 'view' || entry.lifetime === 'permanent') return findDelta(name, environment);
  return tableBehind(environment.queryOf(entry), environment);
}

export function isDeltaPath(name: QualifiedName): boolean {
  return name.length === 2 && name[0].toLowerCase() === 'delta' && /[^\w]/.test(name[1]);
}

function tableBehind(query: Relation, environment: CatalogEnvironment): DeltaName | undefined {
  if (query.kind === 'bound') return tableBehind(query.input, environment.environmentOf(query));
  if (query.kind === 'frame') return tableBehind(query.input, environment);
  if (query.kind === 'select') {
    const [item, ...others] = query.items;
    const isWhole =
      item.kind === 'star' &&
      !(item.except ?? item.replace ?? item.pattern) &&
      item.qualifier.length + others.length === 0;
    return isWhole && !(query.groupBy ?? query.having)
      ? tableBehind(query.input, environment)
      : undefined;
  }
  const readsPart = (options: Options = {}) =>
    Object.keys(options).some((key) => /asof$|^readchange/.test(key));
  if (query.kind === 'named') {
    return query.asOf || query.isHistory || readsPart(query.options)
      ? undefined
      : findChangeable(query.name, environment);
  }
  if (query.kind !== 'read' || !isDelta(query) || readsPart(query.options)) return undefined;
  const [path] = pathsOf(query);
  return path === undefined ? undefined : { path, options: query.options };
}
