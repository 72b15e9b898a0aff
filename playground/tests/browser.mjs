// The browser that TEST_BROWSER names, `chromium` or `firefox`, as the system has it installed.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';

export const isFirefox = process.env.TEST_BROWSER === 'firefox';

/** What a page may store, so that a test can fill it. */
export const QUOTA_BYTES = 12 * 2 ** 20;

const CHROMIUM_FLAGS = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run', '--no-pings', '--disable-sync'],
  ...['--disable-background-networking', '--disable-component-update'],
  '--disable-domain-reliability',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** Beside Puppeteer's own, which turn off updates, reports and Safe Browsing. */
const FIREFOX_PREFERENCES = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.normandy.enabled': false,
  'app.update.auto': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.newtabpage.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.unified': false,
  'dom.events.testing.asyncClipboard': true,
  'dom.quotaManager.temporaryStorage.fixedLimit': QUOTA_BYTES / 1024,
  // A page that is kept for the Back button holds its database open.
  'browser.sessionhistory.max_total_viewers': 0,
  'browser.download.folderList': 2,
  'browser.download.alwaysOpenPanel': false,
};

function find(variable, names) {
  const folders = process.env.PATH.split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env[variable] ?? paths.find(existsSync);
  if (!found) throw new Error(`There is no ${names[0]} on PATH. Install it, or set ${variable}.`);
  return found;
}

/** `downloads` is the folder for them. */
export function launchBrowser({ downloads = '' } = {}) {
  const common = {
    defaultViewport: { width: 1180, height: 720 },
    timeout: 120_000,
    protocolTimeout: 120_000,
  };
  if (isFirefox) {
    return puppeteer.launch({
      browser: 'firefox',
      executablePath: find('FIREFOX', ['firefox', 'firefox-esr']),
      extraPrefsFirefox: { ...FIREFOX_PREFERENCES, 'browser.download.dir': downloads },
      ...common,
    });
  }
  return puppeteer.launch({
    executablePath: find('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']),
    args: CHROMIUM_FLAGS,
    ignoreDefaultArgs: ['--hide-scrollbars'],
    ...(downloads && { downloadBehavior: { policy: 'allow', downloadPath: downloads } }),
    ...common,
  });
}
