/** `kindling serve`: a Spark Connect server, alone or for the length of a command. */
import { spawn } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import { PYTHON_FOLDER } from '../connect/server/python-location.js';
import { type ServerOptions, startServer } from '../connect/server/server.js';
import { CommandLine, dialectSetting, UsageError } from './options.js';
import { complain, messageOf, note, print } from './output.js';

const USAGE = `Usage: kindling serve [OPTIONS]
       kindling serve [OPTIONS] -- COMMAND [ARGUMENT…]

Serves Spark Connect, for PySpark and other clients, and prints the address to connect to.
With a command, it runs that with SPARK_REMOTE set, and then exits as the command did.

      --port NUMBER        Listen on this port: 15002, or with a command any free one
      --host NAME          Listen on this interface, not on loopback. It needs TLS
      --tls-cert FILE      The certificate chain, in PEM
      --tls-key FILE       Its private key, in PEM
      --dialect NAME       Read spark SQL, or databricks SQL
      --conf key=value     Set a setting for all sessions
      --idle-timeout SECS  Close a session after so long with no request: 3600
  -h, --help               Print this help

Clients need a token, which is random unless SPARK_CONNECT_AUTHENTICATE_TOKEN gives it.

Example: kindling serve -- pytest`;

const OPTIONS = {
  port: { type: 'string' },
  host: { type: 'string' },
  'tls-cert': { type: 'string' },
  'tls-key': { type: 'string' },
  dialect: { type: 'string' },
  conf: { type: 'string' },
  'idle-timeout': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

type Line = CommandLine<keyof typeof OPTIONS>;

const DEFAULT_PORT = 15002;
const LAST_WAIT_MILLISECONDS = 2000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Gives the exit code. */
export async function runServe(args: readonly string[]): Promise<number> {
  try {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    return await serve(new CommandLine(args.slice(0, end), OPTIONS), args.slice(end + 1));
  } catch (error) {
    const isMisuse = error instanceof UsageError;
    complain(isMisuse ? `${error.message}\n\n${USAGE}` : messageOf(error));
    return isMisuse ? 2 : 1;
  }
}

async function serve(line: Line, command: readonly string[]): Promise<number> {
  if (line.has('help')) return print(`${USAGE}\n`).then(() => 0);
  const [stray] = line.positionals;
  if (stray !== undefined) throw new UsageError(`Unexpected '${stray}'. Put a command after --.`);
  const server = await startServer({
    host: line.last('host'),
    port: numberOf(line, 'port', 0, 65_535) ?? (command.length > 0 ? 0 : DEFAULT_PORT),
    token: process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined,
    tls: await tlsOf(line),
    settings: [...dialectSetting(line.last('dialect')), ...line.pairs(['conf'])],
    idleMilliseconds: (numberOf(line, 'idle-timeout', 1, 2 ** 31) ?? 3600) * 1000,
  });
  try {
    if (command.length > 0) return await runWith(server.address, command);
    const stopped = new Promise((stop) => STOP_SIGNALS.forEach((name) => process.once(name, stop)));
    await print(`${server.address}\n`);
    note('Set SPARK_REMOTE to this address, which holds a secret. Ctrl-C stops the server.');
    await stopped;
    return 0;
  } finally {
    await server.stop();
    // A client that has stopped reading holds its connection open.
    setTimeout(() => process.exit(), LAST_WAIT_MILLISECONDS).unref();
  }
}

function numberOf(line: Line, name: 'port' | 'idle-timeout', least: number, most: number) {
  const text = line.last(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`--${name} takes a whole number from ${least} to ${most}, not '${text}'.`);
}

async function tlsOf(line: Line): Promise<ServerOptions['tls']> {
  const [certificate, key] = [line.last('tls-cert'), line.last('tls-key')];
  if (certificate === undefined && key === undefined) return undefined;
  if (!certificate || !key) throw new UsageError('Give both --tls-cert and --tls-key.');
  const read = (path: string) =>
    readFile(path).catch(({ message }: Error) => Promise.reject(new UsageError(`${message}.`)));
  return { certificate: await read(certificate), key: await read(key) };
}

function runWith(address: string, [program, ...args]: readonly string[]): Promise<number> {
  const path = [join(PYTHON_FOLDER, 'site'), process.env.PYTHONPATH].filter(Boolean);
  const env = {
    ...process.env,
    SPARK_REMOTE: address,
    // So that columns and functions made before the session are Connect's too.
    SPARK_CONNECT_MODE_ENABLED: '1',
    PYTHONPATH: path.join(delimiter),
  };
  const child = spawn(program, args, { env, stdio: 'inherit' });
  for (const name of STOP_SIGNALS) {
    // A terminal sends Ctrl-C to the command itself.
    process.on(name, () => (name === 'SIGINT' && process.stdin.isTTY) || child.kill(name));
  }
  return new Promise((resolve) => {
    child.on('exit', (code, signal) =>
      resolve(signal ? 128 + constants.signals[signal] : (code ?? 1)),
    );
    child.on('error', ({ message }) => {
      complain(`Cannot run ${program}: ${message}.`);
      resolve(127);
    });
  });
}
