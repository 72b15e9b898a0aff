/** The catalogs that settings declare beside the session's own. */
import type { Settings } from './settings.js';

export const ICEBERG_CATALOG = 'org.apache.iceberg.spark.SparkCatalog';

export function isIcebergCatalog(name: string, { values }: Settings): boolean {
  return values.get(`spark.sql.catalog.${name}`)?.trim() === ICEBERG_CATALOG;
}

/** Whether the name is that of something in an Iceberg catalog, such as `lake.sales.orders`. */
export function isInIcebergCatalog(name: readonly string[], settings: Settings): boolean {
  return name.length > 1 && isIcebergCatalog(name[0], settings);
}

/** The settings under `spark.sql.catalog.NAME.`, without that part of their keys. */
export function catalogProperties(name: string, { values }: Settings): Record<string, string> {
  const prefix = `spark.sql.catalog.${name}.`;
  const own = [...values].filter(([key]) => key.startsWith(prefix));
  return Object.fromEntries(own.map(([key, value]) => [key.slice(prefix.length), value]));
}
