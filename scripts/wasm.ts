/** Compiles the WebAssembly text in `src` into a module that holds its bytes. */
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import loadWabt from 'wabt';

const SOURCE = 'src/sources/codecs/unsnappy.wat';
const TARGET = 'src/sources/codecs/unsnappy-code.ts';

export async function compiledUnsnappy(): Promise<string> {
  const parsed = (await loadWabt()).parseWat(SOURCE, readFileSync(SOURCE, 'utf8'));
  parsed.validate();
  return Buffer.from(parsed.toBinary({}).buffer).toString('base64');
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const header = '// Generated from unsnappy.wat by `npm run wasm`.';
  writeFileSync(
    TARGET,
    `${header}\nexport const UNSNAPPY_CODE =\n  '${await compiledUnsnappy()}';\n`,
  );
}
