import { existsSync, readdirSync } from 'node:fs';
import type { FunctionDeclaration } from '../../src/functions/declaration.js';
import { allFunctions } from '../../src/functions/registry.js';

/** The functions that SQL can name, of one folder of `src/functions`. */
export interface Family {
  readonly folder: string;
  readonly declarations: readonly FunctionDeclaration[];
}

const ROOT = new URL('../../src/functions/', import.meta.url);

export async function families(): Promise<Family[]> {
  const folders = readdirSync(ROOT).filter((name) => existsSync(new URL(`${name}/index.ts`, ROOT)));
  const lists = await Promise.all(
    folders.sort().map(async (folder) => {
      const exported: unknown[] = Object.values(
        await import(new URL(`${folder}/index.ts`, ROOT).href),
      );
      return { folder, members: new Set(exported.flat()) };
    }),
  );
  const folderOf = (declaration: FunctionDeclaration) =>
    lists.find(({ members }) => members.has(declaration))?.folder;
  const named = allFunctions()
    .filter(({ internal }) => !internal)
    .toSorted((a, b) => (a.names[0] < b.names[0] ? -1 : 1));
  return folders
    .map((folder) => ({ folder, declarations: named.filter((each) => folderOf(each) === folder) }))
    .filter(({ declarations }) => declarations.length > 0);
}
