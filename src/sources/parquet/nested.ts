import type { SchemaTree } from 'hyparquet';
import { type DataType, innerTypes, isNested } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { valuesOf } from '../../vector/access.js';
import { vectorOf } from '../../vector/build.js';
import type { Vector } from '../../vector/vector.js';
import { readColumnChunk } from './column-chunk.js';
import type { StoredColumn } from './stored-column.js';

/** Reads one row group of an ARRAY, MAP or STRUCT column. parquet-wasm assembles its rows. */
export async function readNestedColumn(column: StoredColumn): Promise<Vector> {
  const values = await assemble(column);
  const exactLeaves = await Promise.all(
    column.leaves.map(async ({ chunk, leaf }) => {
      if (leaf.element.type !== 'INT96') return undefined;
      const slots = valuesOf(await readColumnChunk(column, chunk, leaf));
      return slots.filter((value) => value !== null).values();
    }),
  );
  // parquet-wasm takes INT96 through nanoseconds, which would turn 9999-12-31 into a day of 1816.
  const needsRepair = exactLeaves.some((leaf) => leaf !== undefined);
  const repaired = needsRepair ? values.map(leafReplacer(column.type, exactLeaves)) : values;
  return vectorOf(column.type, repaired);
}

async function assemble({
  file: data,
  files,
  node,
  rowGroup,
  type,
}: StoredColumn): Promise<Value[]> {
  const [{ ParquetFile }, { tableFromIPC }, { valuesFromArrow }] = await Promise.all([
    import('parquet-wasm'),
    import('apache-arrow'),
    import('../../vector/arrow/from-arrow.js'),
  ]);
  const file = await ParquetFile.fromFile(await files.blob(data));
  try {
    const table = await file.read({ columns: leafPaths(node), rowGroups: [rowGroup] });
    // Writing the stream frees the table.
    const { batches } = tableFromIPC(table.intoIPCStream());
    return batches.flatMap((batch) => valuesFromArrow(batch.data.children[0], type));
  } finally {
    file.free();
  }
}

/** The library selects by dotted path, so a column's bare name could also match `name.other`. */
function leafPaths(node: SchemaTree): string[] {
  return node.children.length === 0 ? [node.path.join('.')] : node.children.flatMap(leafPaths);
}

/** Gives each leaf value that is not NULL the next of its replacements. Consumes `leaves`. */
function leafReplacer(
  type: DataType,
  leaves: (Iterator<Value, undefined> | undefined)[],
): (value: Value) => Value {
  if (!isNested(type)) {
    const replacements = leaves.shift();
    return (value) => (value === null ? null : (replacements?.next().value ?? value));
  }
  const inner = innerTypes(type).map((innerType) => leafReplacer(innerType, leaves));
  return (value) => {
    if (value === null) return null;
    if (type.kind === 'map') {
      const { keys, values } = value as MapValue;
      return { keys: keys.map(inner[0]), values: values.map(inner[1]) };
    }
    return (value as Value[]).map((item, at) => inner[type.kind === 'array' ? 0 : at](item));
  };
}
