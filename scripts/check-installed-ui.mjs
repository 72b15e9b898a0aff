import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';

/**
 * Checks that `kindling ui` serves the playground in a project that has installed the package.
 * @param {string} project
 */
export async function checkInstalledUi(project) {
  const args = ['node_modules/kindling-sql/dist/cli.js', 'ui', '--port', '0'];
  const server = spawn(process.execPath, args, {
    cwd: project,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    const [url] =
      /http:\/\/127\.0\.0\.1:\d+\//.exec(String(greeting)) ?? assert.fail('It did not start.');
    assert.match(await (await fetch(url)).text(), /<title>Kindling playground/);
    for (const name of ['main.js', 'worker.js', 'page.css', 'parquet_wasm_bg.wasm']) {
      assert.equal((await fetch(url + name, { method: 'HEAD' })).status, 200, name);
    }
  } finally {
    server.kill();
  }
}
