/** Writes the files of `grammar/`, and the parser's table of decisions, from its rules. */

import { writeFileSync } from 'node:fs';
import { decisionTable } from './grammar/decision-table.js';
import { grammarFiles } from './grammar/files.js';

for (const [name, text] of Object.entries(grammarFiles())) {
  writeFileSync(new URL(`../grammar/${name}`, import.meta.url), text);
  console.log(`Wrote grammar/${name}`);
}
writeFileSync(new URL('../src/parser/decision-table.ts', import.meta.url), decisionTable());
console.log('Wrote src/parser/decision-table.ts');
