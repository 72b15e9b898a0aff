import type { ColumnMetaData, SchemaTree } from 'hyparquet';
import { notImplemented } from '../../errors/spark-error.js';
import type { Settings } from '../../settings/settings.js';
import { type DataType, innerTypes, isNested } from '../../types/data-type.js';
import type { MorselScan } from '../format.js';
import type { Files } from '../storage/files.js';
import type { ChunkSource, Leaf } from './column-chunk.js';
import type { Footer } from './footer.js';
import type { Levels } from './pages.js';
import { fieldOf } from './schema.js';

/** Where one top-level column of one row group lies, and its type in that file. */
export interface StoredColumn extends ChunkSource {
  readonly rowGroup: number;
  readonly node: SchemaTree;
  readonly type: DataType;
  readonly leaves: readonly { readonly leaf: Leaf; readonly chunk: ColumnMetaData }[];
}

export function locateColumn(
  { file, part }: MorselScan,
  files: Files,
  node: SchemaTree,
  footer: Footer,
  settings: Settings,
): StoredColumn {
  const { name, type } = fieldOf(node, footer, settings);
  const chunks = footer.metadata.row_groups[part].columns
    .map(({ meta_data: chunk, crypto_metadata: encryption }) => (encryption ? undefined : chunk))
    .filter((chunk): chunk is ColumnMetaData => chunk?.path_in_schema[0] === name);
  const types = leafTypes(type);
  if (chunks.length !== types.length) throw notImplemented('encrypted Parquet columns');
  const leaves = leafNodes(node, { definition: 0, repetition: 0 }).map((leaf, index) => ({
    leaf: { ...leaf, type: types[index] },
    chunk: chunks[index],
  }));
  return { file, files, rowGroup: part, node, type, leaves };
}

function leafTypes(type: DataType): DataType[] {
  return isNested(type) ? innerTypes(type).flatMap(leafTypes) : [type];
}

function leafNodes({ element, children }: SchemaTree, outer: Levels): Omit<Leaf, 'type'>[] {
  const levels = {
    definition: outer.definition + Number(element.repetition_type !== 'REQUIRED'),
    repetition: outer.repetition + Number(element.repetition_type === 'REPEATED'),
  };
  if (element.type !== undefined) return [{ element, levels }];
  return children.flatMap((child) => leafNodes(child, levels));
}
