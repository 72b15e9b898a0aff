// Takes the picture for the README and the manual, after `node scripts/playground.mjs build`.
import { fileURLToPath } from 'node:url';
import * as user from './playground/user.mjs';

await user.start();
try {
  await user.visit();
  await user.click('Subtotals, with ROLLUP');
  await user.idle();
  await user.click('Products as columns, with PIVOT');
  await user.idle();
  await user.click('Chart');
  await user.page.waitForSelector('#chart canvas');
  const path = fileURLToPath(new URL('../../docs/playground.png', import.meta.url));
  await user.page.screenshot({ path });
} finally {
  await user.stop();
}
