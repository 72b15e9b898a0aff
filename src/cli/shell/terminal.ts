import { createInterface } from 'node:readline';
import { isScreen, paintFor, screenWidthOf } from '../styles.js';
import { draftOf } from './draft.js';
import { Editor, type Language } from './editor.js';
import { screenFrameOf, type View } from './frame.js';
import { Keyboard } from './keyboard.js';

/** Where the shell's entries come from. Prompts go to standard error, to keep results apart. */
export interface Terminal {
  /** Gives `undefined` when the user leaves. */
  read(prompt: string, history: readonly string[]): Promise<string | undefined>;
  /** Runs `work`, during which Ctrl-C calls `interrupt`. */
  interruptible(work: () => Promise<void>, interrupt: () => void): Promise<void>;
  close(): void;
}

const { stdin, stderr } = process;

/** With this on, a terminal marks what is pasted, so that its tabs and line feeds are only text. */
const PASTE_MARKS = { on: '\x1b[?2004h', off: '\x1b[?2004l' };
const CLEAR_SCREEN = '\x1b[H\x1b[2J';
const ERASE_BELOW = '\r\x1b[J';

export function openTerminal(language: Language): Terminal {
  return isScreen(stderr) ? new Screen(language) : lineTerminal(language);
}

class Screen implements Terminal {
  readonly #keyboard = new Keyboard(stdin);
  /** How many rows the cursor is below the first that was drawn. */
  #cursorRow = 0;

  constructor(private readonly language: Language) {
    this.#takeOver(true);
  }

  async read(prompt: string, history: readonly string[]): Promise<string | undefined> {
    const editor = new Editor(history, this.language);
    const draw = () => this.#draw({ prompt, ...editor }, stderr.rows || Infinity);
    stderr.on('resize', draw);
    try {
      for (;;) {
        if (!this.#keyboard.hasWaitingKeys) draw();
        const key = await this.#keyboard.next();
        if (key?.name === 'ctrl+l') stderr.write(CLEAR_SCREEN);
        if (key?.name === 'ctrl+z') this.#suspend({ prompt, draft: editor.draft });
        const outcome = key ? await editor.press(key) : 'quit';
        if (outcome === undefined) continue;
        this.#leave({ prompt, draft: editor.draft }, outcome === 'discard' ? '^C' : '');
        return { submit: editor.draft.text, discard: '', quit: undefined }[outcome];
      }
    } finally {
      stderr.off('resize', draw);
    }
  }

  interruptible(work: () => Promise<void>, interrupt: () => void): Promise<void> {
    return this.#keyboard.interruptible(work, interrupt);
  }

  close(): void {
    this.#takeOver(false);
    stdin.pause();
  }

  #takeOver(isOurs: boolean): void {
    stdin.setRawMode(isOurs);
    stderr.write(isOurs ? PASTE_MARKS.on : PASTE_MARKS.off);
  }

  #draw(view: View, height: number): void {
    const size = { width: screenWidthOf(stderr), height };
    const { rows, cursorRow, cursorColumn } = screenFrameOf(view, size, paintFor(stderr));
    const toCursor = `${up(rows.length - 1 - cursorRow)}\x1b[${cursorColumn + 1}G`;
    stderr.write(up(this.#cursorRow) + ERASE_BELOW + rows.join('\r\n') + toCursor);
    this.#cursorRow = cursorRow;
  }

  /** Leaves the whole entry on the screen, and the cursor on a new line under it. */
  #leave({ prompt, draft }: View, mark = ''): void {
    this.#draw({ prompt, draft: draftOf(draft.text) }, Infinity);
    stderr.write(`${mark}\r\n`);
    this.#cursorRow = 0;
  }

  /** Stops the whole job, as the terminal would, since `npx` may stand between it and us. */
  #suspend(view: View): void {
    if (process.platform === 'win32') return;
    this.#leave(view);
    this.#takeOver(false);
    process.kill(0, 'SIGTSTP');
    this.#takeOver(true);
  }
}

function up(rows: number): string {
  return rows > 0 ? `\x1b[${rows}A` : '';
}

/** For a terminal that cannot be drawn on. It edits each line itself, and Ctrl-C is a signal. */
function lineTerminal(language: Language): Terminal {
  const input = createInterface({ input: stdin, terminal: false });
  const lines = input[Symbol.asyncIterator]();
  return {
    async read(prompt) {
      stderr.write(`${prompt}> `);
      const entry: string[] = [];
      for (let next = await lines.next(); !next.done; next = await lines.next()) {
        entry.push(next.value);
        if (language.isComplete(entry.join('\n'))) return entry.join('\n');
      }
      return undefined;
    },
    interruptible(work, interrupt) {
      process.on('SIGINT', interrupt);
      return work().finally(() => process.off('SIGINT', interrupt));
    },
    close: () => input.close(),
  };
}
