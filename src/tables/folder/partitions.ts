/** Finding the columns that the names of folders hold. */
import { SparkError } from '../../errors/spark-error.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { foldName } from '../../settings/settings.js';
import type { Field, StructType } from '../../types/data-type.js';
import type { ReadContext } from '../../formats/format.js';
import { invalidOption } from '../../functions/records/options.js';
import { isWithin, nameOf, parentOf } from '../../storage/path.js';
import type { Root } from './listing.js';
import { parsePartitionFolderName, type PartitionName } from './partition-names.js';
import { inferPartitionType, partitionValueParser } from './partition-values.js';

export interface PartitionedFiles {
  readonly columns: readonly Field[];
  readonly files: readonly DataFile[];
}

/** A folder that holds files, with the `key=value` names on the way to it from its table's folder. */
interface Leaf {
  readonly folder: string;
  readonly base: string;
  readonly names: readonly PartitionName[];
}

/** A column that `schema` has takes its type from there. */
export function discoverPartitions(
  roots: readonly Root[],
  schema: StructType | undefined,
  context: ReadContext,
): PartitionedFiles {
  const all = roots.flatMap(({ files }) => files);
  if (context.options.flag('recursiveFileLookup')) return { columns: [], files: all };
  const bases = basesOf(roots, context);
  const folders = new Set(all.map(({ path }) => parentOf(path)));
  const leaves = [...folders].map((folder) => leafOf(folder, bases));
  const partitions = leaves.filter(({ names }) => names.length > 0);
  if (partitions.length === 0) {
    // Spark passes over inner folders that are no partitions.
    const own = ({ folder, files }: Root) => files.filter(({ path }) => parentOf(path) === folder);
    return { columns: [], files: roots.flatMap(own) };
  }
  const fold = (name: string) => foldName(name, context.settings);
  checkOneLayout(leaves, partitions, fold);

  const columns = partitions[0].names.map(({ column }, at): Field => {
    const given = schema?.fields.find(({ name }) => fold(name) === fold(column));
    const texts = partitions.map(({ names }) => names[at].text);
    return given ?? { name: column, type: inferPartitionType(texts, context), nullable: true };
  });
  const parsers = columns.map((column) => partitionValueParser(column, context));
  const valuesByFolder = new Map(
    partitions.map(({ folder, names }) => [folder, names.map(({ text }, at) => parsers[at](text))]),
  );
  const files = all
    .map((file) => ({ ...file, partition: valuesByFolder.get(parentOf(file.path)) }))
    .filter(({ partition }) => partition !== undefined);
  return { columns, files };
}

/** The folders at which the search for partitions starts. */
function basesOf(roots: readonly Root[], { options, files }: ReadContext): Set<string> {
  const given = options.text('basePath');
  if (given === undefined) return new Set(roots.map(({ folder }) => folder));
  const base = files.resolve(given);
  const outside = roots.find(({ folder }) => !isWithin(folder, base));
  if (outside) throw invalidOption('basePath', given, `a folder that holds ${outside.folder}`);
  return new Set([base]);
}

function leafOf(folder: string, bases: ReadonlySet<string>): Leaf {
  const names: PartitionName[] = [];
  let base = folder;
  for (; !bases.has(base) && parentOf(base) !== base; base = parentOf(base)) {
    const name = parsePartitionFolderName(nameOf(base));
    if (name?.column === '' || name?.text === '') {
      const message = `The folder ${base} must have a name before its = and a value after it.`;
      throw new SparkError('INVALID_PARTITION_VALUE', message);
    }
    if (name) names.unshift(name);
    else if (names.length > 0) break;
  }
  return { folder, base: names.length > 0 ? base : folder, names };
}

function checkOneLayout(
  leaves: readonly Leaf[],
  partitions: readonly Leaf[],
  fold: (name: string) => string,
): void {
  const [first] = partitions;
  const stranger = leaves.find(({ base }) => base.toLowerCase() !== first.base.toLowerCase());
  if (stranger) {
    throw new SparkError(
      'CONFLICTING_DIRECTORY_STRUCTURES',
      `${first.folder} and ${stranger.folder} are not partitions of one table. ` +
        "Set the option basePath to the table's folder, or read them apart and join them with union.",
    );
  }
  const columnsOf = ({ names }: Leaf) => fold(names.map(({ column }) => column).join('/'));
  const other = partitions.find((partition) => columnsOf(partition) !== columnsOf(first));
  if (!other) return;
  const message = `${first.folder} and ${other.folder} name different partition columns.`;
  throw new SparkError('CONFLICTING_PARTITION_COLUMN_NAMES', message);
}
