/** Compiles each page of WebAssembly text in `src` into a module beside it that holds its bytes. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import loadWabt from 'wabt';

/** The text of each generated module, by its path. */
export async function compiledModules(): Promise<Map<string, string>> {
  const wabt = await loadWabt();
  const paths = readdirSync('src', { recursive: true, encoding: 'utf8' });
  return new Map(
    paths
      .filter((path) => path.endsWith('.wat'))
      .map((path) => {
        const source = join('src', path);
        const parsed = wabt.parseWat(source, readFileSync(source, 'utf8'));
        parsed.validate();
        const code = Buffer.from(parsed.toBinary({}).buffer).toString('base64');
        const name = `${basename(path, '.wat').replaceAll('-', '_').toUpperCase()}_CODE`;
        const header = `// Generated from ${basename(path)} by \`npm run wasm\`.`;
        return [
          source.replace(/\.wat$/, '-code.ts'),
          `${header}\nexport const ${name} =\n  '${code}';\n`,
        ];
      }),
  );
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  for (const [path, text] of await compiledModules()) writeFileSync(path, text);
}
