import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The paths, with each folder replaced by the `.slt` and `.test` files anywhere inside it. */
export function findSltFiles(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).sort();
    return names.filter((name) => /\.(slt|test)$/.test(name)).map((name) => join(path, name));
  });
}
