/** Delete files, which name the rows of data files by their positions or by their values. */
import type { ReadContext } from '../../formats/format.js';
import { readFailure, reading } from '../../formats/read-failure.js';
import { BIGINT, type Field, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import { fieldWithId, pathTo, storedField } from './columns.js';
import { mapConcurrently } from '../../storage/concurrently.js';
import { type ContentFile, listParts, readPart } from './data-files.js';
import type { IcebergField } from './metadata.js';
import type { TableState } from './state.js';

export interface DeleteFile extends ContentFile {
  /** The columns that it matches rows by. With none, it holds positions. */
  readonly equalityIds?: readonly number[];
}

export const DELETED_PATH_ID = 2147483546;
const POSITION_FIELDS = [
  fieldWithId(DELETED_PATH_ID, 'file_path', STRING),
  fieldWithId(2147483545, 'pos', BIGINT),
];

/** What is deleted from one data file. */
export interface Deletions {
  /** The stored columns that `isDeleted` needs. */
  readonly fields: readonly Field[];
  isDeleted(position: number, values: readonly Value[]): boolean;
}

/** Reads each delete file once, since one may apply to many data files and row groups. */
export class DeleteReader {
  private readonly positions = new Map<string, Promise<Map<string, Set<number>>>>();
  private readonly equalities = new Map<string, Promise<Set<string>>>();

  constructor(private readonly context: ReadContext) {}

  /** `path` is the data file's, as the table spells it. */
  async deletionsOf(path: string, deletes: readonly DeleteFile[]): Promise<Deletions> {
    const ofPositions = deletes.filter(({ equalityIds }) => !equalityIds);
    const positions = (await mapConcurrently(ofPositions, (file) => this.positionsIn(file)))
      .map((byPath) => byPath.get(path))
      .filter((set) => set !== undefined);
    const ofKeys = deletes.filter(({ equalityIds }) => equalityIds);
    const keySets = await mapConcurrently(ofKeys, (file) => this.keysIn(file));
    const fields: Field[] = [];
    const groups = new Map<
      string,
      { keyOf: (row: readonly Value[]) => string; sets: Set<string>[] }
    >();
    for (const [at, file] of ofKeys.entries()) {
      const name = String(file.equalityIds);
      let group = groups.get(name);
      if (!group) {
        const start = fields.length;
        const end = fields.push(...this.keyFields(file));
        group = { keyOf: (row) => keyOf(row.slice(start, end)), sets: [] };
        groups.set(name, group);
      }
      group.sets.push(keySets[at]);
    }
    const tests = [...groups.values()];
    return {
      fields,
      isDeleted: (position, values) =>
        positions.some((set) => set.has(position)) ||
        tests.some((test) => {
          const key = test.keyOf(values);
          return test.sets.some((set) => set.has(key));
        }),
    };
  }

  private positionsIn(file: DeleteFile): Promise<Map<string, Set<number>>> {
    const found = new Map<string, Set<number>>();
    return this.once(this.positions, file, POSITION_FIELDS, found, (byPath, [path, row]) => {
      const set = byPath.get(path as string) ?? new Set();
      byPath.set(path as string, set.add(Number(row)));
    });
  }

  private keysIn(file: DeleteFile): Promise<Set<string>> {
    return this.once(this.equalities, file, this.keyFields(file), new Set(), (keys, row) =>
      keys.add(keyOf(row)),
    );
  }

  /** A key inside a struct is read as that struct with the one field. */
  private keyFields({ file, equalityIds = [] }: DeleteFile): Field[] {
    const { schemas } = this.context.details as TableState;
    if (equalityIds.length === 0) throw readFailure(file.path, 'it names no columns to match');
    return equalityIds.map((id) => {
      const path = pathTo(id, schemas);
      if (!path) throw readFailure(file.path, `it matches by the unknown column ${id}`);
      const narrowed = (inner: IcebergField, outer: IcebergField): IcebergField => ({
        ...outer,
        type: { type: 'struct', fields: [inner] },
      });
      return storedField(path.reduceRight(narrowed));
    });
  }

  private once<Result>(
    cache: Map<string, Promise<Result>>,
    source: DeleteFile,
    fields: readonly Field[],
    result: Result,
    add: (result: Result, row: Value[]) => unknown,
  ): Promise<Result> {
    const { path } = source.file;
    const read = async () => {
      const projection = { fields, ordinals: [...fields.keys()] };
      for (const part of await listParts(source, fields, [], this.context)) {
        for await (const batch of readPart(source, part, projection, this.context)) {
          for (const row of rowsOf(batch)) add(result, row);
        }
      }
      return result;
    };
    const promise = cache.get(path) ?? reading(path, read);
    cache.set(path, promise);
    return promise;
  }
}

/** NULL matches NULL, and a key is NULL if a struct around it is. */
function keyOf(values: readonly Value[]): string {
  const textOf = (value: Value): string | null =>
    Array.isArray(value)
      ? textOf(value[0] as Value)
      : value === null
        ? null
        : (value as string).toString();
  return JSON.stringify(values.map(textOf));
}
