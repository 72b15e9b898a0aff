import type { Files } from '../../storage/files.js';
import { isWithin } from '../../storage/path.js';
import type { IcebergSnapshot, IcebergStruct, PartitionSpec } from './metadata.js';
import type { MappedField } from './name-mapping.js';

/** What a scan needs of a table's metadata, as plain data. */
export interface TableState {
  readonly location: string;
  readonly movedTo?: string;
  readonly snapshot?: IcebergSnapshot;
  /** The one that is read, and then all from the newest: a delete may test a dropped column. */
  readonly schemas: readonly IcebergStruct[];
  readonly specs: readonly PartitionSpec[];
  readonly nameMapping?: readonly MappedField[];
}

/** Where the file is that the table names so. */
export function placeOf(written: string, { location, movedTo }: TableState, files: Files): string {
  const [path, root] = [written, location].map(withoutFileScheme);
  const isMoved = movedTo !== undefined && isWithin(path, root);
  return files.resolve(isMoved ? movedTo + path.slice(root.length) : path);
}

/** Hadoop's `file:` paths are no URLs: a `%` in one is part of the name. */
function withoutFileScheme(path: string): string {
  return path.replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z]:\/))?/i, '');
}
