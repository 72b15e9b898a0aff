// Chromium, and a production build served on loopback.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { preview } from 'vite';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const folders = process.env.PATH.split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!found) throw new Error('There is no Chromium on PATH. Install it, or set CHROMIUM.');
  return found;
}

/** Serves what Vite built with this configuration, and gives a blank page with its address. */
export async function openBrowser(config) {
  const options = { host: '127.0.0.1', port: 0, ...config.preview };
  const server = await preview({ ...config, preview: options, logLevel: 'warn' });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
  });
  const page = await browser.newPage({ viewport: { width: 1180, height: 680 } });
  const [url] = server.resolvedUrls.local;
  return { page, url, close: () => browser.close().finally(() => server.close()) };
}
