import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { CommandLine, UsageError } from './options.js';
import { complain, print } from './output.js';

/** A browser keeps what a page stores by its address, so the port must not change by itself. */
const DEFAULT_PORT = 4747;
const LOOPBACK = '127.0.0.1';

export const UI_USAGE = `Usage: kindling ui [--port PORT]

Serves the playground to this computer alone. Queries run in the browser.

  --port PORT  Listen on this port, in the place of ${DEFAULT_PORT}; 0 takes any that is free`;

const OPTIONS = { port: { type: 'string' }, help: { type: 'boolean', short: 'h' } } as const;

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** The engine compiles its loops, and a query may read any address. */
const HEADERS = {
  'content-security-policy':
    "default-src 'self'; script-src 'self' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
    "img-src 'self' data:; connect-src *; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
};

/** `kindling ui`. Tells whether the server has started, which then keeps the process alive. */
export async function runUi(args: string[]): Promise<boolean> {
  const line = new CommandLine(args, OPTIONS);
  if (line.has('help')) {
    await print(`${UI_USAGE}\n`);
    return true;
  }
  const [stray] = line.positionals;
  if (stray !== undefined) throw new UsageError(`Unexpected '${stray}'. Drop files on the page.`);
  const port = line.last('port') ?? String(DEFAULT_PORT);
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new UsageError(`--port takes a number from 0 to 65535, not '${port}'.`);
  }
  const manifest = createRequire(import.meta.url).resolve('kindling-sql/package.json');
  const folder = join(dirname(manifest), 'dist', 'ui');
  if (!existsSync(folder)) {
    complain('This build has no playground. Run npm run build.');
    return false;
  }
  const server = pageServer(folder).listen(Number(port), LOOPBACK);
  try {
    await once(server, 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    complain(
      `${code === 'EADDRINUSE' ? `Port ${port} is in use` : message}. Give another with --port.`,
    );
    return false;
  }
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  await print(`The playground is at ${address}\nPress Ctrl-C to stop.\n`);
  return true;
}

/** Serves the files that are in the folder now. No part of a request ever becomes a path. */
export function pageServer(folder: string): Server {
  const paths = new Map(readdirSync(folder).map((name) => [`/${name}`, join(folder, name)]));
  paths.set('/', join(folder, 'index.html'));
  return createServer((request, response) => void answer(request, response, paths));
}

async function answer(
  { url = '', method, headers }: IncomingMessage,
  response: ServerResponse,
  paths: ReadonlyMap<string, string>,
): Promise<void> {
  const send = (status: number, body: string | Uint8Array, type = 'text/plain; charset=utf-8') =>
    void response.writeHead(status, { ...HEADERS, 'content-type': type }).end(body);
  // Another site can point its own name at this computer.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) return send(403, 'Forbidden');
  if (method !== 'GET' && method !== 'HEAD') return send(405, 'Method not allowed');
  const path = paths.get(url.replace(/\?.*/s, ''));
  const bytes = path && (await readFile(path).catch(() => undefined));
  if (!path || !bytes) return send(404, 'No such file');
  send(200, bytes, TYPES[extname(path)]);
}
