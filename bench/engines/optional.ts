import { createRequire } from 'node:module';

export const require = createRequire(import.meta.url);

/** Loads a peer that is too large to install for everyone. */
export function requirePeer<Module>(name: string, path = ''): Module {
  try {
    return require(name + path) as Module;
  } catch (cause) {
    throw new Error(`This peer needs: npm install --no-save ${name}`, { cause });
  }
}
