/** Results that are longer than the terminal go to `$PAGER`. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { harmless } from './controls.js';
import { clearStatus, print, type Styled } from './output.js';
import { isScreen } from './styles.js';

type Text = string | Styled;

let isOpen = false;

/** Whether a pager has the terminal, so that nothing else may draw on it. */
export function isPaging(): boolean {
  return isOpen;
}

/** Once the pager is left, the query is read no further. */
export async function printPaged(texts: AsyncIterable<Text>, isWanted: boolean): Promise<void> {
  const { stdin, stdout } = process;
  let mayPage = isWanted && isScreen(stdout) && stdout.rows > 0 && process.env.PAGER !== '';
  mayPage &&= stdin.isTTY;
  let [held, pager]: [string, Pager?] = [''];
  try {
    for await (const text of texts) {
      if (!mayPage) {
        await print(text);
        continue;
      }
      held += typeof text === 'string' ? harmless(text) : text.styled;
      if (!pager && held.split('\n', stdout.rows + 1).length <= stdout.rows) continue;
      pager ??= await openPager();
      const shown = held;
      held = '';
      mayPage = pager !== undefined;
      if (!pager) await print({ styled: shown });
      else if (!(await pager.write(shown))) break;
    }
  } finally {
    await pager?.close();
    if (held !== '') await print({ styled: held });
  }
}

interface Pager {
  /** Tells whether the pager still reads. */
  write(text: string): Promise<boolean>;
  /** Waits for the user to leave it. */
  close(): Promise<void>;
}

/** Gives `undefined` where there is none. */
async function openPager(): Promise<Pager | undefined> {
  const { spawn } = await import('node:child_process');
  const [command, ...words] = (process.env.PAGER ?? 'less').trim().split(/\s+/);
  const giveBack = lendTerminal();
  const child: ChildProcess = spawn(command, words, {
    stdio: ['pipe', 'inherit', 'inherit'],
    // Keep the colours, cut long lines at the edge, and leave the page on the screen.
    env: { LESS: 'FRSX', ...process.env },
  });
  const closed = new Promise((resolve) => child.once('close', resolve));
  child.stdin?.on('error', () => undefined);
  try {
    await once(child, 'spawn');
  } catch {
    giveBack();
    return undefined;
  }
  return {
    write: (text) => new Promise((resolve) => child.stdin?.write(text, (error) => resolve(!error))),
    async close() {
      child.stdin?.end();
      await closed;
      giveBack();
    },
  };
}

/** Leaves the keys to the pager, Ctrl-C too. Gives the way to take them back. */
function lendTerminal(): () => void {
  const { stdin } = process;
  const [wasRaw, wasReading] = [stdin.isRaw, stdin.readableFlowing];
  const ignore = () => undefined;
  clearStatus();
  isOpen = true;
  stdin.setRawMode(false).pause();
  process.on('SIGINT', ignore);
  return () => {
    process.off('SIGINT', ignore);
    stdin.setRawMode(wasRaw);
    if (wasReading) stdin.resume();
    isOpen = false;
  };
}
