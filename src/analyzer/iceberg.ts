/** Iceberg tables that the session's catalog does not open: those of other catalogs, and past versions. */
import type { Environment } from '../catalog/environment.js';
import { nameText } from '../catalog/names.js';
import { isInIcebergCatalog } from '../settings/catalogs.js';
import type { NamedRelation } from '../syntax/relation.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import { asOfOptions } from './time-travel.js';

export function namesIcebergTable(relation: NamedRelation, environment: Environment): boolean {
  const { name, asOf } = relation;
  if (isInIcebergCatalog(name, environment.settings)) return true;
  return asOf !== undefined && placeOf(relation, environment) !== undefined;
}

export async function openIceberg(
  relation: NamedRelation,
  environment: Environment,
): Promise<Snapshot> {
  const { name, asOf, span } = relation;
  const inCatalog = isInIcebergCatalog(name, environment.settings);
  const place = inCatalog ? undefined : placeOf(relation, environment);
  const moment = asOf && (await asOfOptions(asOf, environment));
  const paths = [place?.location ?? nameText(name)];
  const options = { ...place?.options, ...relation.options, ...moment };
  return environment.open({ kind: 'read', format: 'iceberg', paths, options, span });
}

/** Of a table that was declared with a LOCATION, or of iceberg.`/data/sales`. */
function placeOf(
  { name }: NamedRelation,
  environment: Environment,
): { readonly location?: string; readonly options?: Options } | undefined {
  const entry = environment.findRelation(name);
  if (entry)
    return entry.kind === 'table' && /^iceberg$/i.test(entry.format ?? '') ? entry : undefined;
  return name.length === 2 && /^iceberg$/i.test(name[0]) ? { location: name[1] } : undefined;
}
