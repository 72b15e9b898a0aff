import { internalError } from '../errors/spark-error.js';
import type { ScanFilter } from '../plan/scan-filter.js';
import type { FileStorage, Table } from '../plan/table.js';
import type { Settings } from '../settings/settings.js';
import type { Batch } from '../vector/batch.js';
import type { FileMorsel } from './format.js';
import { loadFormat } from './formats.js';
import { OptionReader } from './options.js';
import { readFailure, reading } from './read-failure.js';

export type { FileMorsel };

/** Divides a table of files into pieces that can be read independently, in the order of its rows. */
export async function listMorsels(table: Table): Promise<readonly FileMorsel[]> {
  const storage = fileStorageOf(table);
  const format = await loadFormat(storage.format);
  const morsels: FileMorsel[] = [];
  for (const file of storage.files) {
    const count = await reading(file.path, () => format.countParts(file));
    for (let part = 0; part < count; part++) morsels.push({ file, part });
  }
  return morsels;
}

/** The rows of one morsel, with the columns at `ordinals` in that order, in batches of any size. */
export async function* readMorsel(
  table: Table,
  morsel: FileMorsel,
  ordinals: readonly number[],
  settings: Settings,
  filters: readonly ScanFilter[] = [],
): AsyncIterable<Batch> {
  const storage = fileStorageOf(table);
  const format = await loadFormat(storage.format);
  const context = { options: new OptionReader(storage.options), settings };
  try {
    yield* format.read({ ...morsel, schema: table.schema, ordinals, filters }, context);
  } catch (error) {
    throw readFailure(morsel.file.path, error);
  }
}

function fileStorageOf({ name, storage }: Table): FileStorage {
  if (storage.kind !== 'files') throw internalError(`The table ${name} is not made of files.`);
  return storage;
}
