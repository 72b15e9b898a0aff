/** COPY INTO. The commit that adds a file's rows also records the file, so each is loaded once. */
import { filesUnder } from '../../../analyzer/read-files.js';
import { shownPath } from '../../../errors/secrets.js';
import { notImplemented } from '../../../errors/spark-error.js';
import { OptionReader } from '../../../functions/records/options.js';
import { Files } from '../../../storage/files.js';
import type { CopyInto } from '../../../syntax/databricks.js';
import type { Relation } from '../../../syntax/relation.js';
import { BIGINT } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import { planInsert } from '../delta/insert.js';
import { openWritable, requireDelta, runWrite } from '../delta/subject.js';
import { output } from '../output.js';

const COLUMNS = ['num_affected_rows', 'num_inserted_rows', 'num_skipped_corrupt_files'].map(
  (name) => [name, BIGINT] as const,
);

function idOf(file: string): string {
  return `COPY INTO ${shownPath(file)}`;
}

export async function copyInto(command: CopyInto, run: StatementRun): Promise<Relation> {
  const { table: name, columnNames, items, format, formatOptions, copyOptions } = command;
  const unknown = Object.keys(copyOptions).find((key) => key !== 'force' && key !== 'mergeschema');
  if (unknown) throw notImplemented(`the copy option ${unknown}`);
  new OptionReader(formatOptions).refuse({ rescuedDataColumn: [], ignoreCorruptFiles: ['false'] });
  const isForced = new OptionReader(copyOptions).flag('force') ?? false;
  const target = requireDelta(name, 'COPY INTO', run);
  const root = new Files(run.settings).resolve(command.path);
  const offered = await offeredFiles(command, root, run);
  for (;;) {
    const { state } = (await openWritable(target, run)).table;
    const paths = offered.filter((file) => isForced || !state.transactions.has(idOf(file)));
    if (paths.length === 0) return output(COLUMNS, [[0, 0, 0]]);
    const isFolder = paths.every((file) => file.startsWith(`${root}/`));
    const read: Relation = {
      kind: 'read',
      format,
      paths,
      options: { ...(isFolder && { basepath: root }), ...formatOptions },
    };
    const query: Relation = items ? { kind: 'select', input: read, items } : read;
    const options = { mergeschema: copyOptions.mergeschema ?? 'false' };
    const insert = {
      table: name,
      overwrite: false,
      partition: [],
      columnNames,
      byName: !columnNames,
      options,
      query,
    };
    const planned = await planInsert({ kind: 'insert', ...insert }, target, run);
    // Another program has committed since the files were chosen, and may have loaded some.
    if (planned.write.table.state?.version !== state.version) continue;
    const write = {
      ...planned.write,
      operation: { name: 'COPY INTO' },
      applications: paths.map(idOf),
      alwaysCommits: true,
    };
    const { insert: count } = await runWrite({ ...planned, write }, run);
    return output(COLUMNS, [[count, count, 0]]);
  }
}

async function offeredFiles(
  { files, pattern, formatOptions }: CopyInto,
  root: string,
  { environment }: StatementRun,
): Promise<string[]> {
  const passed = Object.entries(formatOptions).filter(([key]) =>
    /^(pathglobfilter|modified(after|before))$/.test(key),
  );
  const places = (files ?? (pattern === undefined ? undefined : [pattern]))?.map(
    (name) => `${root}/${name}`,
  ) ?? [root];
  const lists = await Promise.all(
    places.map((place) => filesUnder(place, Object.fromEntries(passed), environment)),
  );
  const isRecursive = new OptionReader(formatOptions).flag('recursiveFileLookup') ?? false;
  // As in any read of a folder, only the folders of partitions are entered unless more is asked for.
  const isNested = (file: string) =>
    places[0] === root && file.startsWith(root) && /\/[^/=]+\//.test(file.slice(root.length));
  return [...new Set(lists.flat())].filter((file) => isRecursive || !isNested(file));
}
