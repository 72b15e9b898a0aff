/** The schema of files that each carry their own. */
import { SparkError } from '../errors/spark-error.js';
import { shownPath } from '../errors/secrets.js';
import type { DataFile } from '../syntax/snapshot.js';
import { foldName, type Settings } from '../settings/settings.js';
import * as types from '../types/data-type.js';
import type { DataType, StructType } from '../types/data-type.js';
import { reading } from './read-failure.js';

/** As in Spark, the first file speaks for all, unless their schemas are to be merged. */
export async function schemaOfFiles(
  files: readonly DataFile[],
  merges: boolean,
  settings: Settings,
  schemaOf: (file: DataFile) => Promise<StructType>,
): Promise<StructType | undefined> {
  let merged: StructType | undefined;
  for (const file of merges ? files : files.slice(0, 1)) {
    const schema = await reading(file.path, () => schemaOf(file));
    merged = merged ? new Merger(file, settings).structs(merged, schema, []) : schema;
  }
  return merged;
}

class Merger {
  constructor(
    private readonly file: DataFile,
    private readonly settings: Settings,
  ) {}

  /** New fields come after the known ones. */
  structs(known: StructType, added: StructType, path: readonly string[]): StructType {
    const fold = (name: string): string => foldName(name, this.settings);
    const unmatched = new Map(added.fields.map((field) => [fold(field.name), field]));
    const fields = known.fields.map((field) => {
      const other = unmatched.get(fold(field.name));
      if (!other) return field;
      unmatched.delete(fold(field.name));
      return { ...field, type: this.types(field.type, other.type, [...path, field.name]) };
    });
    return types.structType([...fields, ...unmatched.values()]);
  }

  /** Only decimals of one scale widen: Spark does not merge INT with BIGINT. */
  private types(a: DataType, b: DataType, path: readonly string[]): DataType {
    if (a.kind === 'struct' && b.kind === 'struct') return this.structs(a, b, path);
    if (a.kind === 'array' && b.kind === 'array') {
      return types.arrayType(this.types(a.element, b.element, path));
    }
    if (a.kind === 'map' && b.kind === 'map') {
      return types.mapType(this.types(a.key, b.key, path), this.types(a.value, b.value, path));
    }
    if (a.kind === 'decimal' && b.kind === 'decimal' && a.scale === b.scale) {
      return a.precision >= b.precision ? a : b;
    }
    if (b.kind === 'void' || types.sameType(a, b)) return a;
    if (a.kind === 'void') return b;
    throw new SparkError(
      'CANNOT_MERGE_SCHEMAS',
      `\`${path.join('.')}\` is ${types.typeSql(b)} in ${shownPath(this.file.path)}, and ` +
        `${types.typeSql(a)} in an earlier file. Give a schema that holds both.`,
    );
  }
}
