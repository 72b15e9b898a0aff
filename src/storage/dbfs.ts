import { SparkError } from '../errors/spark-error.js';
import { DATABRICKS_HINT, isDatabricks } from '../settings/dialect.js';
import { setting, type Settings } from '../settings/settings.js';

const WITH_SCHEME = /^dbfs:\/*/i;
const OF_DATABRICKS = /^\/(dbfs\/|(?=(Volumes|mnt|FileStore|databricks-datasets)(\/|$)))/;

/** Where a path of Databricks' file system is kept here. Any other path is unchanged. */
export function outsideDbfs(path: string, settings: Settings): string {
  const hasScheme = WITH_SCHEME.test(path);
  const root = setting(settings, 'kindling.dbfsRoot').replace(/\/+$/, '');
  if (hasScheme && !(isDatabricks(settings) && root)) {
    const advice = isDatabricks(settings) ? '' : `${DATABRICKS_HINT} `;
    throw new SparkError(
      'NOT_IMPLEMENTED',
      `Kindling has no dbfs: of its own. ${advice}Set kindling.dbfsRoot to the folder that stands for it.`,
    );
  }
  // A path that was resolved before stays as it is, even where the root lies under /mnt or /Volumes.
  const isMapped =
    hasScheme ||
    (isDatabricks(settings) &&
      root &&
      OF_DATABRICKS.test(path) &&
      !`${path}/`.startsWith(`${root}/`));
  return isMapped ? `${root}/${path.replace(hasScheme ? WITH_SCHEME : OF_DATABRICKS, '')}` : path;
}
