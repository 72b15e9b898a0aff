/** What each key does to the entry that is being typed. It knows nothing of the terminal. */
import type { Completions } from './completion.js';
import {
  characterAfter,
  characterBefore,
  type Draft,
  draftOf,
  lineEnd,
  lineStart,
  type Motion,
  onNextLine,
  replaced,
  wordAfter,
  wordBefore,
} from './draft.js';
import type { Key } from './keyboard.js';

/** `submit` runs the entry, `discard` drops it, and `quit` leaves the shell. */
export type EditOutcome = 'submit' | 'discard' | 'quit';

export interface Language {
  isComplete(text: string): boolean;
  complete(draft: Draft): Promise<Completions>;
}

/** The completions on offer, and the one that the draft holds now. */
export interface Menu extends Completions {
  readonly chosen: number | undefined;
}

export interface Search {
  readonly query: string;
  readonly isFound: boolean;
}

const MOVES = new Map<string, Motion>([
  ['left', characterBefore],
  ['ctrl+b', characterBefore],
  ['right', characterAfter],
  ['ctrl+f', characterAfter],
  ['ctrl+left', wordBefore],
  ['alt+left', wordBefore],
  ['alt+b', wordBefore],
  ['ctrl+right', wordAfter],
  ['alt+right', wordAfter],
  ['alt+f', wordAfter],
  ['home', lineStart],
  ['ctrl+a', lineStart],
  ['end', lineEnd],
  ['ctrl+e', lineEnd],
]);

const DELETIONS = new Map<string, Motion>([
  ['backspace', characterBefore],
  ['delete', characterAfter],
  ['ctrl+d', characterAfter],
]);

/** Deletions that Ctrl-Y can put back. */
const CUTS = new Map<string, Motion>([
  ['ctrl+w', wordBefore],
  ['alt+backspace', wordBefore],
  ['alt+d', wordAfter],
  ['ctrl+u', lineStart],
  ['ctrl+k', lineEnd],
]);

export class Editor {
  draft = draftOf('');
  menu: Menu | undefined;
  search: Search | undefined;
  /** The history with this entry last. Edits to a recalled entry last until this one ends. */
  readonly #entries: string[];
  #position: number;
  #cut = '';

  constructor(
    history: readonly string[],
    private readonly language: Language,
  ) {
    this.#entries = [...history, ''];
    this.#position = history.length;
  }

  /** Gives an outcome when the key ends the entry. */
  async press(key: Key): Promise<EditOutcome | undefined> {
    if (this.search && this.#searchWith(key, this.search)) return undefined;
    this.search = undefined;
    if (key.name === 'tab' || key.name === 'shift+tab') {
      await this.#complete(key.name === 'tab' ? 1 : -1);
      return undefined;
    }
    const wasChoosing = this.menu?.chosen !== undefined;
    this.menu = undefined;
    if (key.name === 'ctrl+c') return 'discard';
    if (key.name === 'ctrl+d' && this.draft.text === '') return 'quit';
    if (key.name === 'enter' && wasChoosing) return undefined;
    if (key.name === 'enter' && this.language.isComplete(this.draft.text)) return 'submit';
    this.#edit(key);
    return undefined;
  }

  #edit({ name, text }: Key): void {
    const { draft } = this;
    const move = MOVES.get(name);
    const deletion = DELETIONS.get(name) ?? CUTS.get(name);
    if (text !== undefined) this.#insert(text);
    else if (move) this.draft = { text: draft.text, cursor: move(draft) };
    else if (deletion) this.#deleteTo(deletion(draft), CUTS.has(name));
    else if (name === 'enter' || name === 'alt+enter') this.#insert('\n');
    else if (name === 'ctrl+y') this.#insert(this.#cut);
    else if (name === 'up' || name === 'ctrl+p') this.#moveByLine(-1);
    else if (name === 'down' || name === 'ctrl+n') this.#moveByLine(1);
    else if (name === 'ctrl+r') this.search = { query: '', isFound: true };
  }

  #insert(text: string): void {
    this.draft = replaced(this.draft, this.draft.cursor, text);
  }

  #deleteTo(position: number, isKept: boolean): void {
    const { text, cursor } = this.draft;
    if (isKept) this.#cut = text.substring(cursor, position);
    this.draft = replaced(this.draft, position, '');
  }

  /** Past the first or the last line is the history. */
  #moveByLine(step: -1 | 1): void {
    const moved = onNextLine(this.draft, step);
    if (moved) this.draft = moved;
    else this.#recall(this.#position + step);
  }

  #recall(position: number): void {
    if (position < 0 || position >= this.#entries.length) return;
    this.#entries[this.#position] = this.draft.text;
    this.#position = position;
    this.draft = draftOf(this.#entries[position]);
  }

  /** Tells whether the key belonged to the search. Any other ends it, and keeps what it found. */
  #searchWith({ name, text }: Key, { query }: Search): boolean {
    const newest = this.#entries.length - 2;
    if (text !== undefined) this.#find(query + text, Math.min(this.#position, newest));
    else if (name === 'backspace') this.#find([...query].slice(0, -1).join(''), newest);
    else if (name === 'ctrl+r') this.#find(query, this.#position - 1);
    else return false;
    return true;
  }

  #find(query: string, from: number): void {
    const wanted = query.toLowerCase();
    const found = this.#entries.findLastIndex(
      (entry, position) => position <= from && entry.toLowerCase().includes(wanted),
    );
    this.#recall(found);
    this.search = { query, isFound: found >= 0 };
  }

  /** The first Tab adds what all the candidates share, and further ones go through them. */
  async #complete(step: -1 | 1): Promise<void> {
    if (this.menu) {
      const { start, candidates } = this.menu;
      const previous = this.menu.chosen ?? (step > 0 ? -1 : 0);
      const chosen = (previous + step + candidates.length) % candidates.length;
      this.draft = replaced(this.draft, start, candidates[chosen]);
      this.menu = { start, candidates, chosen };
      return;
    }
    const typed = this.draft.text.slice(lineStart(this.draft), this.draft.cursor);
    if (typed.trim() === '') return this.#insert('  ');
    const { start, candidates } = await this.language.complete(this.draft);
    if (candidates.length === 0) return;
    const shared = candidates.reduce(sharedStart);
    if (candidates.length === 1 || shared.length > this.draft.cursor - start) {
      this.draft = replaced(this.draft, start, shared);
    }
    if (candidates.length > 1) this.menu = { start, candidates, chosen: undefined };
  }
}

function sharedStart(a: string, b: string): string {
  const others = [...b];
  const letters = [...a];
  const length = letters.findIndex(
    (letter, at) => letter.toLowerCase() !== others[at]?.toLowerCase(),
  );
  return length < 0 ? a : letters.slice(0, length).join('');
}
