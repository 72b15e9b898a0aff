import { emitKeypressEvents, type Key as Keypress } from 'node:readline';

export interface Key {
  /** Such as `left`, `ctrl+a`, `alt+enter` or `shift+tab`; `text` for what is typed or pasted. */
  readonly name: string;
  readonly text?: string;
}

const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

/** The keys of a terminal, in order. Those typed during a query wait for the next prompt. */
export class Keyboard {
  readonly #waiting: Key[] = [];
  #wake: (() => void) | undefined;
  #interrupt: (() => void) | undefined;
  #pasted: string | undefined;
  #hasEnded = false;

  constructor(input: NodeJS.ReadableStream) {
    emitKeypressEvents(input);
    input.on('keypress', (_, key: Keypress) => this.#receive(key));
    // A terminal that hangs up gives either.
    for (const event of ['end', 'error']) {
      input.on(event, () => {
        this.#hasEnded = true;
        this.#interrupt?.();
        this.#wake?.();
      });
    }
  }

  get hasWaitingKeys(): boolean {
    return this.#waiting.length > 0;
  }

  /** Gives `undefined` once the input has ended. */
  async next(): Promise<Key | undefined> {
    if (!this.hasWaitingKeys && !this.#hasEnded) {
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    return this.#waiting.shift();
  }

  /** Runs `work`, during which Ctrl-C calls `interrupt` and drops all that was typed ahead. */
  async interruptible(work: () => Promise<void>, interrupt: () => void): Promise<void> {
    this.#interrupt = interrupt;
    // Ctrl-C may have come on the heels of Enter.
    for (const key of this.#waiting.splice(0)) this.#add(key);
    try {
      await work();
    } finally {
      this.#interrupt = undefined;
    }
  }

  #receive(keypress: Keypress): void {
    const { sequence = '' } = keypress;
    if (sequence === PASTE_START) {
      this.#pasted = '';
    } else if (this.#pasted === undefined) {
      this.#add(keyOf(keypress));
    } else if (sequence === PASTE_END) {
      this.#add({ name: 'text', text: this.#pasted.replace(/\r\n?/g, '\n') });
      this.#pasted = undefined;
    } else {
      this.#pasted += sequence;
    }
  }

  #add(key: Key): void {
    if (key.name === 'ctrl+c' && this.#interrupt) {
      this.#waiting.length = 0;
      this.#interrupt();
    } else {
      this.#waiting.push(key);
      this.#wake?.();
    }
  }
}

function keyOf({ sequence = '', name = '', ctrl, meta, shift }: Keypress): Key {
  if (/^\P{Cc}+$/u.test(sequence)) return { name: 'text', text: sequence };
  const modifier = ctrl ? 'ctrl+' : meta ? 'alt+' : shift ? 'shift+' : '';
  return { name: modifier + (name === 'return' ? 'enter' : name) };
}
