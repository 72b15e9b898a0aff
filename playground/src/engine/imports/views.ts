/**
 * Imported files are temporary views, since a table's name must be ASCII. A note beside each
 * file says how to make its view again after a reload.
 */
import { quoted } from '../../names.js';
import { storageTrouble } from '../../storage-trouble.js';
import { disk } from '../disk/disk.js';
import { newFile } from '../disk/file-system.js';
import type { Import, ReadOptions } from '../protocol.js';
import { spark } from '../session.js';
import { gatheringWarnings, taskOptions, warnLastingly } from '../task.js';

const NOTES = '/.imports';

export interface Note extends Omit<Import, 'files'> {
  /** The options with the schema that was found, so that none is inferred again. */
  readonly settled: ReadOptions;
}

/** By path. */
const notes = new Map<string, Note>();

const notePathOf = (path: string) => `${NOTES}/${encodeURIComponent(path)}`;
const noteNamed = (name: string) => [...notes.values()].find((note) => note.name === name);

export function isImported(name: string): boolean {
  return noteNamed(name) !== undefined;
}

export function importNamed(name: string): Import {
  const note = noteNamed(name);
  if (!note) throw new Error(`${name} is not an imported file.`);
  return note;
}

export function importAt(path: string): Note | undefined {
  return notes.get(path);
}

export async function restoreImports(): Promise<void> {
  for (const { blob } of await disk.under(NOTES)) {
    const note = JSON.parse(await blob.text()) as Note;
    // Its warnings were shown when it was imported.
    await gatheringWarnings(() => makeView(note)).catch((error: Error) =>
      warnLastingly(`${note.name} cannot be opened again. ${error.message}`),
    );
  }
}

/** Takes the place of the view that the same path had. */
export async function makeView(note: Note): Promise<void> {
  const earlier = notes.get(note.path);
  await spark.read.load(note.path, note.settled).createOrReplaceTempView(quoted(note.name));
  if (earlier && earlier.name.toLowerCase() !== note.name.toLowerCase()) {
    await spark.catalog.dropTempView(quoted(earlier.name));
  }
  notes.set(note.path, note);
}

export async function storeNote(note: Note): Promise<void> {
  try {
    await disk.keep(note.path, newFile(notePathOf(note.path), [JSON.stringify(note)]));
  } catch (error) {
    taskOptions().signal?.throwIfAborted();
    warnLastingly(`${storageTrouble(error)} ${note.name} lasts only until you leave the page.`);
  }
}

/** Runs a statement. If that drops or renames the view of a file, the stored file follows. */
export async function followingImports<Value>(statement: () => Promise<Value>): Promise<Value> {
  if (notes.size === 0) return statement();
  const before = await temporaryViews();
  const value = await statement();
  const after = await temporaryViews();
  const name = after.find((each) => !before.includes(each));
  for (const note of [...notes.values()].filter((each) => !after.includes(each.name))) {
    if (name === undefined) {
      notes.delete(note.path);
      await disk.discard(note.path, notePathOf(note.path));
    } else {
      notes.set(note.path, { ...note, name });
      await storeNote({ ...note, name });
    }
  }
  return value;
}

async function temporaryViews(): Promise<string[]> {
  // Unlike the current database, `default` cannot have been dropped.
  const tables = await spark.catalog.listTables('default');
  return tables.filter(({ isTemporary }) => isTemporary).map(({ name }) => name);
}
