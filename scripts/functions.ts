/** Writes the wrappers of `functions`, and the function reference, from the declarations. */

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { functionFiles, WRAPPERS_FOLDER } from './functions/files.js';

const files = await functionFiles();
const inRepository = (path: string) => new URL(`../${path}`, import.meta.url);
rmSync(inRepository(WRAPPERS_FOLDER), { recursive: true, force: true });
mkdirSync(inRepository(WRAPPERS_FOLDER));
for (const [path, text] of files) {
  writeFileSync(inRepository(path), text);
  console.log(`Wrote ${path}`);
}
