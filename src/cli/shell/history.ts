/**
 * The file of past entries. After the line `# kindling history 1`, each line is an entry, with `\n`
 * for a line feed and `\\` for a backslash. Shells that run at once append to the same file.
 */
import {
  appendFileSync,
  chmodSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { withSecretsMasked } from '../../errors/statement-secrets.js';
import { warn } from '../../platform/index.js';

const HEADER = '# kindling history 1\n';
const KEPT_ENTRIES = 1000;
const PRIVATE = 0o600;

export class History {
  readonly #entries: string[] = [];
  #path: string | undefined;

  /** With no path, it lasts only as long as the shell. */
  constructor(path: string | undefined) {
    this.#path = path;
    this.#useFile((file) => this.#load(file));
  }

  /** The oldest first. */
  get entries(): readonly string[] {
    return this.#entries;
  }

  /** An entry that starts with a blank, or that seems to hold a secret, is not written down. */
  add(entry: string): void {
    if (entry.trim() === '' || entry === this.#entries.at(-1)) return;
    this.#entries.push(entry);
    if (entry.startsWith(' ') || withSecretsMasked(entry) !== entry) return;
    this.#useFile((path) => appendFileSync(path, lineOf(entry), { mode: PRIVATE }));
  }

  #load(path: string): void {
    appendFileSync(path, '', { mode: PRIVATE });
    // The mode of a device such as /dev/null is not ours to change.
    if (!statSync(path).isFile()) return;
    const text = readFileSync(path, 'utf8');
    if (text !== '' && !text.startsWith(HEADER)) {
      throw new Error('it is not a history of this version of Kindling');
    }
    const lines = text.split('\n').slice(1, -1);
    this.#entries.push(...lines.slice(-KEPT_ENTRIES).map(entryOf));
    chmodSync(path, PRIVATE);
    if (text === '') appendFileSync(path, HEADER);
    else if (lines.length > 2 * KEPT_ENTRIES) this.#rewrite(path);
  }

  #rewrite(path: string): void {
    const draft = `${path}.${process.pid}.tmp`;
    const text = HEADER + this.#entries.map(lineOf).join('');
    writeFileSync(draft, text, { mode: PRIVATE, flag: 'wx' });
    renameSync(draft, path);
  }

  /** A shell is of use without its file, so a failure is told once and ends only the saving. */
  #useFile(work: (path: string) => void): void {
    if (this.#path === undefined) return;
    try {
      work(this.#path);
    } catch (error) {
      warn(`History is not saved to ${this.#path}: ${(error as Error).message}.`);
      this.#path = undefined;
    }
  }
}

/** An empty `KINDLING_HISTORY` means no file. */
export function historyPath(): string | undefined {
  return (process.env.KINDLING_HISTORY ?? join(homedir(), '.kindling_history')) || undefined;
}

function lineOf(entry: string): string {
  return `${entry.replaceAll('\\', '\\\\').replaceAll('\n', '\\n')}\n`;
}

function entryOf(line: string): string {
  return line.replace(/\\([\\n])/g, (_, escaped: string) => (escaped === 'n' ? '\n' : '\\'));
}
