/** The places that a write of plain files must not harm, whatever its mode. */
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import { localFiles } from '../../platform/index.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { Files } from '../../storage/files.js';
import { ancestorsOf, isWithin, joinPath, nameOf, parentOf } from '../../storage/path.js';
import { noneIfDenied } from './committed-view.js';

const DELTA_LOG = '_delta_log';
const WAREHOUSE_STORE = '_kindling';

/** Plain files in a Delta table or in a warehouse's store would be lost, or would damage it. */
export async function checkOutsideTables(folder: string, files: Files): Promise<void> {
  const real = await files.realPath(folder);
  const checks = [real, ...ancestorsOf(real)].map(async (place) => {
    if (nameOf(place) === WAREHOUSE_STORE) throw refusal(folder, 'belongs to a warehouse');
    const log = joinPath(place, DELTA_LOG);
    if (!(await files.allows(log)) || (await files.list(log, '0').catch(noneIfDenied)).length === 0)
      return;
    throw refusal(folder, `belongs to the Delta table ${shownPath(place)}`);
  });
  await Promise.all(checks);
}

export async function checkOverwritable(folder: string, files: Files, settings: Settings) {
  const real = await files.realPath(folder);
  const [working, home] = localFiles.personalFolders();
  const places = [
    [working, 'the working folder'],
    [home, 'your home folder'],
    [setting(settings, 'spark.sql.warehouse.dir'), "the session's warehouse"],
  ];
  for (const [path, what] of places) {
    if (!path || !isWithin(await files.realPath(files.resolve(path)), real)) continue;
    throw refusal(folder, `is or holds ${what}, which an overwrite would delete`);
  }
}

/** For each folder that an overwrite would remove. */
export function checkRemovable(inner: string, folder: string): void {
  const name = nameOf(inner);
  if (name !== DELTA_LOG && name !== WAREHOUSE_STORE) return;
  const what = `${name === DELTA_LOG ? 'the Delta table' : 'the warehouse'} ${shownPath(parentOf(inner))}`;
  throw refusal(folder, `holds ${what}, which an overwrite would delete`);
}

function refusal(folder: string, reason: string): SparkError {
  const message = `Cannot write to ${shownPath(folder)}: it ${reason}. Choose another folder.`;
  return new SparkError('UNSUPPORTED_OVERWRITE.PATH', message);
}
