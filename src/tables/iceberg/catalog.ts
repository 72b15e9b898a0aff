/** The catalogs that settings declare, as for Spark: `spark.sql.catalog.NAME` and its properties. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import { OptionReader } from '../../functions/records/options.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { catalogProperties, isIcebergCatalog } from '../../settings/catalogs.js';
import { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import { type FoundTable, tableAtPath } from './locate.js';
import { type Properties, storageOptionsOf } from './storage-options.js';

const TYPES_BY_CLASS = new Map([
  ['org.apache.iceberg.rest.RESTCatalog', 'rest'],
  ['org.apache.iceberg.hadoop.HadoopCatalog', 'hadoop'],
]);

const METADATA_TABLE =
  /^((all_)?((data_|delete_)?files|manifests|entries)|history|snapshots|refs|partitions|metadata_log_entries|position_deletes|changes|(branch|tag|snapshot_id|at_timestamp)_.+)$/i;

/** Gives nothing if the text is not a name such as `lake.sales.orders`. */
export async function tableInCatalog(
  text: string,
  context: ReadContext,
): Promise<FoundTable | undefined> {
  const { settings } = context;
  const first = /^`?([^.`]+)`?\./.exec(text)?.[1];
  if (first === undefined || !isIcebergCatalog(first, settings)) return undefined;
  const [catalog, ...name] = parseQualifiedName(text, settings);
  // They become parts of a path or of a URL.
  if (name.some((part) => /^\.{0,2}$/.test(part) || part.includes('\x1f'))) {
    throw new SparkError('INVALID_ARGUMENT', `${text} cannot be the name of an Iceberg table.`);
  }
  const found = await findTable(catalog, name, catalogProperties(catalog, settings), context);
  if (found) return found;
  if (name.length > 2 && METADATA_TABLE.test(name[name.length - 1])) {
    throw notImplemented(`Iceberg's metadata tables and selectors, such as ${text},`);
  }
  throw new SparkError('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${text}.`);
}

async function findTable(
  catalog: string,
  name: readonly string[],
  properties: Properties,
  context: ReadContext,
): Promise<FoundTable | undefined> {
  const { type: given, 'catalog-impl': implementation, warehouse } = properties;
  const type = given?.toLowerCase() ?? TYPES_BY_CLASS.get(implementation ?? '') ?? implementation;
  if (type === 'rest') {
    return (await import('./rest.js')).loadRestTable(catalog, name, properties, context.files);
  }
  if (type !== 'hadoop') throw notImplemented(`Iceberg catalogs of the type ${type ?? 'hive'}`);
  if (!warehouse) {
    const message = `Set spark.sql.catalog.${catalog}.warehouse to the folder of its tables.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  if (name.some((part) => /[/\\]/.test(part))) return undefined;
  const storageOptions = storageOptionsOf(properties);
  const files = new Files(context.settings, new OptionReader(storageOptions));
  try {
    return { ...(await tableAtPath(joinPath(warehouse, ...name), files)), storageOptions };
  } catch (error) {
    if (error instanceof SparkError && error.condition === 'TABLE_OR_VIEW_NOT_FOUND') return;
    throw error;
  }
}
