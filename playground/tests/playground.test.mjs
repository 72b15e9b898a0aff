// The production build of the playground, used as a person would use it. The areas share a browser,
// which takes longer to start than most of them take to run.
import { after, before, describe } from 'node:test';
import editing from './playground/editing.mjs';
import imports from './playground/imports.mjs';
import keeping from './playground/keeping.mjs';
import lakehouse from './playground/lakehouse.mjs';
import page from './playground/page.mjs';
import results from './playground/results.mjs';
import saving from './playground/saving.mjs';
import { start, stop, visit } from './playground/user.mjs';

describe('the playground', () => {
  before(start);
  after(stop);
  for (const [area, defineTests] of Object.entries({
    editing,
    results,
    saving,
    imports,
    lakehouse,
    keeping,
    page,
  })) {
    if (process.env.AREA && !process.env.AREA.split(',').includes(area)) continue;
    describe(area, () => {
      before(() => visit());
      defineTests();
    });
  }
});
