import { shownPath } from '../errors/secrets.js';
import { SparkError } from '../errors/spark-error.js';
import { schemeOf } from '../storage/path.js';
import type { ReadRelation } from '../syntax/relation.js';

/** Where a table is, as a reader, a writer or a definition in the catalog says it. */
export type TableAddress = Pick<
  ReadRelation,
  'format' | 'paths' | 'contents' | 'options' | 'schema'
>;

/** With none given, the option `path` names one. */
export function pathsOf({ paths, contents, options }: TableAddress): readonly string[] {
  if (!Object.hasOwn(options, 'path')) return paths;
  if (!contents?.length && paths.every((path) => path === options.path)) return [options.path];
  throw new SparkError(
    'INVALID_OPTIONS',
    'Give a path as an argument or as the option path, not both.',
  );
}

export function shownPaths(paths: readonly string[]): string {
  return paths.map(shownPath).join(', ');
}

/** Links and globs make paths hard to compare, so this goes by their kind of storage alone. */
export function mayOverlap(first: TableAddress, second: TableAddress): boolean {
  const storesOf = (address: TableAddress) =>
    pathsOf(address).length === 0
      ? [address.format.toLowerCase()]
      : pathsOf(address).map((path) =>
          schemeOf(path)
            ?.replace(/^s3.$/, 's3')
            .replace(/^(abfs|wasb)s?$/, 'abfs'),
        );
  const stores = storesOf(first);
  return storesOf(second).some((store) => stores.includes(store));
}
