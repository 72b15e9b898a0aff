import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compiledModules } from '../scripts/wasm.js';

test.each([...(await compiledModules())])(
  '%s is compiled from its source. If not, run `npm run wasm`',
  (path, text) => expect(readFileSync(path, 'utf8')).toBe(text),
);
