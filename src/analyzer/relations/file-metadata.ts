/** `_metadata`, the hidden column of a table of files. Only a query that names it gets it. */
import { callFunction } from '../../functions/resolve.js';
import { define, literal, newColumn } from '../../logical/build.js';
import type { Scan } from '../../logical/logical.js';
import { type FileFact, withFact, withRowIndex } from '../../tables/files/facts.js';
import { BIGINT, type DataType, STRING, TIMESTAMP } from '../../types/data-type.js';
import type { Context } from '../context.js';
import { withHiddenKeys } from '../frames/projection.js';
import { type NamedColumn, Namespace, sameName } from '../namespace.js';
import { extended, type Resolved } from '../resolved.js';

const FIELDS: readonly (readonly [string, DataType, FileFact])[] = [
  ['file_path', STRING, 'path'],
  ['file_name', STRING, 'name'],
  ['file_size', BIGINT, 'size'],
  ['file_block_start', BIGINT, 'start'],
  ['file_block_length', BIGINT, 'size'],
  ['file_modification_time', TIMESTAMP, 'modified'],
];

/** `rows` are those of a table: a scan, perhaps under a projection of its columns. */
export function withFileMetadata(rows: Resolved, context: Context): Resolved {
  const { plan, names } = rows;
  const scan = plan.kind === 'project' ? plan.input : plan;
  if (!context.survey.namesMetadata || scan.kind !== 'scan') return rows;
  const { storage } = scan.table;
  if (storage.kind !== 'files') return rows;

  const added = FIELDS.map(([name, type]) => newColumn(name, type, false));
  let table = FIELDS.reduce((it, [, , fact], at) => withFact(it, fact, added[at]), scan.table);
  if (storage.format === 'parquet') {
    table = withRowIndex(table);
    added.push(newColumn('row_index', BIGINT, false));
  }
  const columns = [...scan.columns, ...added];
  const widened: Scan = { ...scan, table, columns, ordinals: [...columns.keys()] };
  const parts = added.flatMap((column) => [literal(column.name, STRING), column]);
  let name = '_metadata';
  while (names.columns.some((it) => sameName(it.name, name, context.settings))) name = `_${name}`;
  const { column, expression } = define(
    name,
    callFunction('named_struct', parts, context.environment),
  );
  const definition = { column: { ...column, isMetadata: true }, expression };
  const qualifier = names.visible.at(0)?.qualifier ?? [];
  return {
    plan:
      plan.kind === 'project'
        ? { ...plan, input: widened, definitions: [...plan.definitions, definition] }
        : extended(widened, [definition]),
    names: new Namespace(names.visible, [{ column: definition.column, qualifier }]),
  };
}

export function metadataIn({ hidden }: Namespace): NamedColumn[] {
  return hidden.filter(({ column }) => column.isMetadata);
}

/** A DataFrame's `select` keeps the column in reach. */
export function keepingMetadata(output: Resolved, input: Resolved): Resolved {
  return withHiddenKeys(output, { ...input, names: new Namespace([], metadataIn(input.names)) });
}
