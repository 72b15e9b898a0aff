import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The licences of the packages that these source files belong to, which a copy must carry.
 * @param {string[]} paths
 */
export function bundledLicences(paths) {
  const folders = paths.flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(folder, 'package.json'), 'utf8'),
    );
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file && !license) throw new Error(`${name} is bundled, but names no licence.`);
    const text = file ? readFileSync(join(folder, file), 'utf8') : `Under the licence ${license}.`;
    return `===== ${name} ${version} =====\n\n${text}`;
  });
  return ['The JavaScript in this folder includes these packages.', ...notices].join('\n\n');
}
