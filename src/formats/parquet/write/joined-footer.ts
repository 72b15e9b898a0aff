/**
 * The library writes each row group as a file of its own, and this makes one footer of theirs. Its
 * streaming writer would save that, but drops a batch that it fails to write, and says nothing.
 */
import { ConvertedTypes, ParquetTypes } from 'hyparquet/src/constants.js';
import { internalError } from '../../../errors/spark-error.js';
import { decodeUtf8, isValidUtf8 } from '../../../types/utf8.js';
import { decodeFooter, encodeFooter, footerLength, MAGIC, type ThriftStruct } from '../thrift.js';

// What is used here of `FileMetaData`, `RowGroup`, `ColumnMetaData` and `Statistics`.
interface FileMetadata extends ThriftStruct {
  /** The schema. */
  readonly field_2: readonly ThriftStruct[];
  readonly field_4: readonly RowGroup[];
}

interface RowGroup extends ThriftStruct {
  readonly field_1: readonly { readonly field_3: Chunk }[];
  /** The number of rows. */
  readonly field_3: bigint;
  /** Where it starts, and its size. */
  readonly field_5: bigint;
  readonly field_6: bigint;
}

interface Chunk extends ThriftStruct {
  /** Where its data pages start, and where its dictionary does. */
  readonly field_9: bigint;
  readonly field_11?: bigint;
  readonly field_12?: Statistics;
}

interface Statistics extends ThriftStruct {
  /** The greatest value and the least. */
  readonly field_5?: Uint8Array;
  readonly field_6?: Uint8Array;
}

/** A primitive column. */
interface Leaf {
  readonly element: ThriftStruct;
  readonly path: readonly (string | Uint8Array)[];
}

const ORDER_OF_ITS_TYPE = { field_1: {} };

export class JoinedFooter {
  readonly #rowGroups: RowGroup[] = [];
  #first: FileMetadata | undefined;
  #offset = BigInt(MAGIC.length);

  constructor(
    private readonly schemaChanges: readonly ThriftStruct[],
    private readonly properties: Readonly<Record<string, string>>,
  ) {}

  /** Takes in the library's file, and gives the pages of its row groups, which are to come next. */
  add(file: Uint8Array, leavesWithNaN: readonly boolean[]): Uint8Array[] {
    // A copy, since the statistics are views that would keep all of the file in memory.
    const footer = file.slice(-footerLength(file));
    const { field_4: rowGroups, ...rest } = decodeFooter(footer) as FileMetadata;
    this.#first ??= { ...rest, field_2: this.#changed(rest.field_2), field_4: [] };
    const leaves = leavesOf(this.#first.field_2);
    return rowGroups.map((rowGroup) => {
      const { field_5: start, field_6: size } = rowGroup;
      const shift = this.#offset - start;
      const chunks = rowGroup.field_1.map(({ field_3: chunk }, at) => ({
        field_2: 0n,
        field_3: movedChunk(chunk, shift, leaves[at], leavesWithNaN[at]),
      }));
      // The seventh field is its position among the row groups, which only encryption needs.
      this.#rowGroups.push({
        ...rowGroup,
        field_1: chunks,
        field_5: this.#offset,
        field_7: undefined,
      });
      this.#offset += size;
      return file.subarray(Number(start), Number(start + size));
    });
  }

  /** The end of the file. */
  finish(): Uint8Array {
    if (!this.#first) throw internalError('A Parquet file has no schema.');
    return encodeFooter({
      ...this.#first,
      field_3: this.#rowGroups.reduce((sum, { field_3: rowCount }) => sum + rowCount, 0n),
      field_4: this.#rowGroups,
      field_5: Object.entries(this.properties).map(([field_1, field_2]) => ({ field_1, field_2 })),
      field_7: leavesOf(this.#first.field_2).map(() => ORDER_OF_ITS_TYPE),
    });
  }

  #changed(schema: readonly ThriftStruct[]): ThriftStruct[] {
    if (schema.length !== this.schemaChanges.length) {
      throw internalError('The Parquet schema is not laid out as expected.');
    }
    return schema.map((element, at) => ({ ...element, ...this.schemaChanges[at] }));
  }
}

/** The schema lists each group, with its name and the number of its parts, and then those. */
function leavesOf(schema: readonly ThriftStruct[]): Leaf[] {
  let next = 1;
  const inside = ({ field_5: partCount }: ThriftStruct, outer: Leaf['path']): Leaf[] =>
    Array.from({ length: Number(partCount) }, () => {
      const element = schema[next++];
      const path = [...outer, element.field_4 as string | Uint8Array];
      return element.field_5 ? inside(element, path) : { element, path };
    }).flat();
  return inside(schema[0], []);
}

function movedChunk(chunk: Chunk, shift: bigint, leaf: Leaf, hasNaN: boolean): Chunk {
  const { field_11: dictionaryStart, field_12: statistics } = chunk;
  // Spark takes bounds to cover NaN, which they leave out. Without them only the NULLs are counted.
  const hasBounds = statistics && !hasNaN && hasSoundBounds(statistics, leaf.element);
  return {
    ...chunk,
    field_1: leaf.element.field_1,
    field_3: leaf.path,
    field_9: chunk.field_9 + shift,
    field_11: dictionaryStart === undefined ? undefined : dictionaryStart + shift,
    field_12: hasBounds ? statistics : statistics && { field_3: statistics.field_3 },
  };
}

/** INT96 has no order, and the library may have cut a long string inside a character. */
function hasSoundBounds({ field_5: greatest, field_6: least }: Statistics, leaf: ThriftStruct) {
  if (leaf.field_1 === ParquetTypes.indexOf('INT96')) return false;
  if (leaf.field_6 !== ConvertedTypes.indexOf('UTF8')) return true;
  return [least, greatest].every((bound) => bound && isValidUtf8(decodeUtf8(bound)));
}
