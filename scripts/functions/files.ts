import { format, resolveConfig } from 'prettier';
import { families } from './families.js';
import { referencePage } from './reference.js';
import { GENERATED_NOTE, wrapperModule } from './wrappers.js';

export const WRAPPERS_FOLDER = 'src/dataframe/functions/generated';

/** The text of each generated file, by its path in the repository. */
export async function functionFiles(): Promise<Map<string, string>> {
  const all = await families();
  const modules = all.flatMap((family) => {
    const text = wrapperModule(family.declarations);
    return text ? [{ name: family.folder, text }] : [];
  });
  const index = modules.map(({ name }) => `export * from './${name}.js';\n`).join('');
  const files = new Map([
    ...modules.map(({ name, text }) => [`${WRAPPERS_FOLDER}/${name}.ts`, text] as const),
    [`${WRAPPERS_FOLDER}/index.ts`, GENERATED_NOTE + index],
    ['docs/functions.md', referencePage(all)],
  ]);
  const style = await resolveConfig(import.meta.url);
  for (const [filepath, text] of files)
    files.set(filepath, await format(text, { ...style, filepath }));
  return files;
}
