import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SparkSession } from '../src/index.js';
import { printedBy } from './session/support.js';

const readme = readFileSync('README.md', 'utf8');
const blockOf = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'ms').exec(readme)[1];

test("the README's example prints what it shows", async () => {
  const program = blockOf('js').replace(/^import .*/, '');
  const run = new Function('SparkSession', `return (async () => { ${program} })();`);
  expect((await printedBy(() => run(SparkSession))).trim()).toBe(blockOf('text').trim());
});
