/** OPTIMIZE and REORG: the same rows, in fewer or better ordered files. */
import { FALSE, TRUE } from '../../../logical/build.js';
import { storedRows } from '../../../analyzer/writes/delta/stored-rows.js';
import {
  partitionFilter,
  resolveCondition,
  targetOf,
} from '../../../analyzer/writes/delta/target.js';
import { nameText } from '../../../catalog/names.js';
import { SparkError } from '../../../errors/spark-error.js';
import { outputOf } from '../../../logical/plan-tree.js';
import { parseDataType } from '../../../parser/parse.js';
import { literalTerm, operator } from '../../../parser/terms.js';
import type { Optimize } from '../../../syntax/delta.js';
import type { QualifiedName, SortTerm, Term } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import { mostRowsPerFile } from '../../../tables/delta/data-files.js';
import {
  type Definition,
  definitionOf,
  storedDefinitionOf,
  translatedPath,
} from '../../../tables/delta/definition.js';
import type { LiveFile } from '../../../tables/delta/log-state.js';
import { type Counts, noCounts, sum } from '../../../tables/delta/metrics.js';
import type { ExistingTable } from '../../../tables/delta/open-table.js';
import { parseStatistics } from '../../../tables/delta/skipping.js';
import { partitionReader, snapshotOfFiles } from '../../../tables/delta/snapshot.js';
import { valueKey } from '../../../types/compare.js';
import { BIGINT, fieldNamed, INT, structType } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import { locationText } from '../inspect/details.js';
import { output } from '../output.js';
import { openWritable, requireDelta, runWrite, withContext } from './subject.js';

const LARGE_FILE_BYTES = 2 ** 28;
const MOST_DELETED_SHARE = 0.05;
/** Of each column's rank. Up to six columns have room in a BIGINT. */
const RANK_BITS = 10;

const SIZES =
  'STRUCT<min: BIGINT, max: BIGINT, avg: DOUBLE, totalFiles: BIGINT, totalSize: BIGINT>';
const METRICS = `STRUCT<numFilesAdded: BIGINT, numFilesRemoved: BIGINT, filesAdded: ${SIZES}, filesRemoved: ${SIZES},
  partitionsOptimized: BIGINT, totalConsideredFiles: BIGINT, totalFilesSkipped: BIGINT>`;

export async function optimize(command: Optimize, run: StatementRun): Promise<Relation> {
  const { table, entry } = await openWritable(requireDelta(command.name, 'OPTIMIZE', run), run);
  const stored = storedDefinitionOf(table.state);
  const definition = definitionOf(stored);
  const orderBy = orderingColumns(command, definition);
  const considered = table.state.files.filter(await wantedPartitions(command, table, run));
  const groups = byPartition(considered, table, definition)
    .map((files) => worthRewriting(files, command, table))
    .filter((files) => files.length > 0);
  const removes = groups.flat();
  let counts = noCounts();
  if (removes.length > 0) {
    const rows: Relation = { kind: 'local', table: snapshotOfFiles(table, stored, removes) };
    const scan = await run.analyze(ordered(rows, orderBy, definition));
    const values = outputOf(scan).slice(0, definition.schema.fields.length);
    // Rows that are there already are not judged again.
    const unchecked = { input: scan, values, omitted: values.map(() => FALSE), isStored: FALSE };
    const { input, identities } = await withContext(run, (context) =>
      storedRows(unchecked, definition, context),
    );
    const parameters = {
      zOrderBy: command.zOrderBy.map(nameText),
      clusterBy: definition.clusteredBy?.map(nameText) ?? [],
    };
    const operation = { name: command.mode === 'purge' ? 'REORG' : 'OPTIMIZE', parameters };
    const write = {
      table,
      definition: stored,
      operation,
      checks: [],
      identities,
      removes,
      keepsRows: true,
    };
    counts = await runWrite({ input, write, entry }, run);
  }
  const figures = [
    ...fileFigures(counts),
    groups.length,
    considered.length,
    considered.length - removes.length,
  ];
  return output(
    ['path', ['metrics', parseDataType(METRICS, run.settings)]],
    [[locationText(table.root), figures]],
    { nullable: true },
  );
}

function fileFigures({ addedSizes, removedSizes }: Counts) {
  const figures = (sizes: readonly number[]) => {
    const sorted = sizes.toSorted((a, b) => a - b);
    return [
      sorted.at(0) ?? null,
      sorted.at(-1) ?? null,
      sum(sizes) / (sizes.length || 1),
      sizes.length,
      sum(sizes),
    ];
  };
  return [addedSizes.length, removedSizes.length, figures(addedSizes), figures(removedSizes)];
}

function orderingColumns(
  { zOrderBy, mode }: Optimize,
  { schema, partitionedBy, clusteredBy }: Definition,
): readonly QualifiedName[] {
  if (mode === 'full' && !clusteredBy?.length) {
    throw new SparkError(
      'DELTA_OPTIMIZE_FULL_NOT_SUPPORTED',
      'OPTIMIZE FULL needs a table that has CLUSTER BY.',
    );
  }
  if (clusteredBy && zOrderBy.length > 0) {
    throw new SparkError(
      'DELTA_CLUSTERING_WITH_ZORDER_BY',
      'A table that has CLUSTER BY is ordered by those columns. Leave out ZORDER BY.',
    );
  }
  return (clusteredBy ?? zOrderBy).map((name) => {
    if (!fieldNamed(schema.fields, name[0])) {
      throw new SparkError(
        'DELTA_ZORDERING_COLUMN_DOES_NOT_EXIST',
        `The table has no column ${nameText(name)} to order by.`,
      );
    }
    const path = translatedPath(name, schema, schema);
    if (!partitionedBy.includes(path[0])) return path;
    throw new SparkError(
      'DELTA_ZORDERING_ON_PARTITION_COLUMN',
      `\`${path[0]}\` is a partition column, and so has one value in each file.`,
    );
  });
}

function wantedPartitions({ condition }: Optimize, table: ExistingTable, run: StatementRun) {
  return withContext(run, (context) => {
    const target = targetOf(table, []);
    const { test, isExact } = partitionFilter(
      condition ? resolveCondition(condition, target.names, context) : TRUE,
      target,
    );
    if (isExact) return test;
    throw new SparkError(
      'DELTA_NON_PARTITION_COLUMN_REFERENCE',
      'The WHERE of OPTIMIZE can read only partition columns.',
    );
  });
}

function byPartition(
  files: readonly LiveFile[],
  table: ExistingTable,
  { schema, partitionedBy }: Definition,
): LiveFile[][] {
  const type = structType(
    partitionedBy.flatMap((name) => schema.fields.filter((field) => field.name === name)),
  );
  const partitionOf = partitionReader(table.state, table.context);
  const groups = new Map<unknown, LiveFile[]>();
  for (const file of files) {
    const key = valueKey(partitionOf(file), type);
    if (!groups.get(key)?.push(file)) groups.set(key, [file]);
  }
  return [...groups.values()];
}

function worthRewriting(
  files: LiveFile[],
  { mode, zOrderBy }: Optimize,
  { context }: ExistingTable,
): LiveFile[] {
  if (mode === 'purge') return files.filter(({ deletionVector }) => deletionVector);
  if (mode === 'full' || zOrderBy.length > 0) return files;
  const rowsIn = ({ stats }: LiveFile) => Number(parseStatistics(stats).numRecords ?? 0);
  const isWorn = (file: LiveFile) =>
    (file.deletionVector?.cardinality ?? 0) > rowsIn(file) * MOST_DELETED_SHARE;
  const chosen = files.filter(
    (file) =>
      isWorn(file) || (file.size < LARGE_FILE_BYTES && rowsIn(file) < mostRowsPerFile(context)),
  );
  return chosen.length > 1 || chosen.some(isWorn) ? chosen : [];
}

/** Several columns are ordered along a Z curve: by their ranks' bits, taken in turn. */
function ordered(
  input: Relation,
  columns: readonly QualifiedName[],
  { partitionedBy }: Definition,
): Relation {
  if (columns.length === 0) return input;
  const name = (parts: QualifiedName): Term => ({ kind: 'name', parts });
  const ascending = (term: Term): SortTerm => ({ term, ascending: true, nullsFirst: true });
  const partitions = partitionedBy.map((column) => name([column]));
  const sorted = (rows: Relation, key: Term): Relation => ({
    kind: 'sort',
    input: rows,
    keys: [...partitions, key].map(ascending),
    ordinals: false,
  });
  if (columns.length === 1) return sorted(input, name(columns[0]));
  const bits = Math.max(1, Math.min(RANK_BITS, Math.floor(62 / columns.length)));
  const ranks = columns.map((column, at): Term => {
    const over = { partitionBy: partitions, orderBy: [ascending(name(column))] };
    const share: Term = { kind: 'call', name: ['percent_rank'], arguments: [], over };
    const scaled = operator('*', [share, literalTerm(2 ** bits - 1, INT)]);
    return {
      kind: 'alias',
      operand: { kind: 'cast', operand: scaled, type: BIGINT, isTry: false },
      names: [`__kindling_rank${at}`],
    };
  });
  const parts = columns.flatMap((_, at) =>
    Array.from({ length: bits }, (__, bit) => {
      const own = operator('&', [name([`__kindling_rank${at}`]), literalTerm(2 ** bit, BIGINT)]);
      return operator('shiftleft', [own, literalTerm(bit * (columns.length - 1) + at, INT)]);
    }),
  );
  const key = parts.reduce((total, part) => operator('|', [total, part]));
  return sorted({ kind: 'select', input, items: [{ kind: 'star', qualifier: [] }, ...ranks] }, key);
}
