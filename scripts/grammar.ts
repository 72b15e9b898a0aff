/** Writes the files of `grammar/` from the parser's rules. */

import { writeFileSync } from 'node:fs';
import { grammarFiles } from './grammar/files.js';

for (const [name, text] of Object.entries(grammarFiles())) {
  writeFileSync(new URL(`../grammar/${name}`, import.meta.url), text);
  console.log(`Wrote grammar/${name}`);
}
