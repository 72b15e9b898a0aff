import type { Estimates } from '../../formats/format.js';
import type { DataFile, Snapshot } from '../../syntax/snapshot.js';
import type { Field, StructType } from '../../types/data-type.js';
import type { TableAddress } from '../address.js';

/** The files of a table, and how its columns are divided between them and its partitions. */
export interface FileLayout {
  readonly schema: StructType;
  readonly files: readonly DataFile[];
  /** The columns that the files themselves hold. */
  readonly fileSchema: StructType;
  readonly partitionOrdinals: readonly number[];
}

/** The estimates are of the columns in the files. */
export function fileSnapshot(
  name: string,
  { format, options }: Pick<TableAddress, 'format' | 'options'>,
  { schema, files, fileSchema, partitionOrdinals }: FileLayout,
  { estimatedRowCount, statistics, details }: Estimates,
): Snapshot {
  const statisticsOf = (field: Field, ordinal: number) => {
    const index = partitionOrdinals.indexOf(ordinal);
    if (index < 0) return statistics[fileSchema.fields.indexOf(field)];
    return { distinctCount: new Set(files.map(({ partition }) => partition?.[index])).size };
  };
  return {
    name,
    schema,
    storage: {
      kind: 'files',
      format: format.toLowerCase(),
      options,
      files,
      fileSchema,
      partitionOrdinals,
      details,
      estimatedRowCount,
      statistics: schema.fields.map(statisticsOf),
    },
  };
}

export function partitionNames({ schema, storage }: Snapshot): string[] {
  const ordinals = storage.kind === 'files' ? storage.partitionOrdinals : [];
  return ordinals.map((ordinal) => schema.fields[ordinal].name);
}
