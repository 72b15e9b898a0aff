/** What the page can ask for. All that the first query does not need loads on first use. */
import { disk } from './disk/disk.js';
import { importNamed, restoreImports } from './imports/views.js';
import type { Calls } from './protocol.js';
import { keptResult, release, textRows } from './results.js';
import { addSamples } from './samples.js';
import { planOf, runScript } from './script.js';
import { listFunctions, listTables, removeTable, renameTable } from './tables.js';
import { runTask, warnLastingly } from './task.js';

const reading = () => import('./imports/reading.js');
const exporting = () => import('./export.js');

export const calls: Calls = {
  tables: listTables,
  functions: listFunctions,
  addSamples,
  rename: renameTable,
  remove: removeTable,
  profile: async (table) => (await import('./profile.js')).profileOf(table),

  group: async (files) => (await import('./imports/grouping.js')).groupFiles(files),
  importOf: async (name) => importNamed(name),
  sheets: async (source) => (await reading()).sheetsOf(source),
  preview: async (source) => (await reading()).previewOf(source),
  load: async (source) => (await reading()).load(source),

  run: runScript,
  release: async (id) => release(id),
  rows: async (id, start, count) => textRows(keptResult(id), start, count),
  copy: async (id, area) => (await exporting()).clipboardText(keptResult(id), area),
  save: async (id, format) => (await exporting()).fileOf(keptResult(id), format),
  plan: (id) => planOf(keptResult(id)),
  groupingColumns: async (id) =>
    (await import('./grouping-columns.js')).groupingColumns(keptResult(id)),
};

runTask(new AbortController().signal, async () => {
  const isFirstVisit = (await disk.under('/')).length === 0;
  await (isFirstVisit ? addSamples() : restoreImports());
}).catch((error: Error) => warnLastingly(`The stored tables cannot be opened. ${error.message}`));
