import { button, byId, chooseByArrows, element, markChosen } from './dom.js';
import type { Editor } from './editor/editor.js';
import { remember } from './history.js';
import { onStored, readStored, store, storedKeys } from './local-storage.js';

/** Each tab has a key of its own, so that two windows do not undo each other's work. */
const TAB = 'tab.';
const LONGEST_TITLE = 60;

interface Listener {
  onChoose(id: string): void;
  onClose(id: string): void;
}

/** The queries that are open. Their ids sort in the order of their making. */
export class Tabs {
  readonly #list = byId('tabs');
  readonly #texts = new Map<string, string>();
  #lastTime = 0;
  #current = '';

  constructor(
    private readonly editor: Editor,
    private readonly listener: Listener,
  ) {
    const ids = storedKeys().filter((key) => key.startsWith(TAB));
    for (const id of ids.sort()) this.#texts.set(id, readStored(id) ?? '');
    const last = readStored('current') ?? '';
    if (ids.length > 0) this.#choose(this.#texts.has(last) ? last : ids[0]);
    chooseByArrows(this.#list);
    editor.onEdit = (text) => this.#set(this.#current, text);
    onStored((id, text) => {
      if (!id.startsWith(TAB)) return;
      this.#texts.set(id, text);
      if (id === this.#current) editor.show(id, text);
      this.#draw();
    });
  }

  get current(): string {
    return this.#current;
  }

  get isEmpty(): boolean {
    return this.#texts.size === 0;
  }

  /** Goes to the tab that has this text, or to an empty one, or to a new one. */
  open(text: string): void {
    const tabWith = (wanted: string) => [...this.#texts].find(([, each]) => each === wanted)?.[0];
    this.#fill(tabWith(text) ?? tabWith('') ?? this.#newId(), text);
  }

  add(): void {
    this.#fill(this.#newId(), '');
  }

  #newId(): string {
    this.#lastTime = Math.max(Date.now(), this.#lastTime + 1);
    return TAB + this.#lastTime;
  }

  #fill(id: string, text: string): void {
    this.#set(id, text);
    this.#choose(id);
  }

  #set(id: string, text: string): void {
    this.#texts.set(id, text);
    store(id, text);
    this.#draw();
  }

  #choose(id: string): void {
    this.#current = id;
    store('current', id);
    this.editor.show(id, this.#texts.get(id) ?? '');
    this.#draw();
    this.#chosenButton()?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    this.listener.onChoose(id);
  }

  /** Its text goes to the history, so that no slip loses it. */
  #close(id: string): void {
    const at = [...this.#texts.keys()].indexOf(id);
    remember(this.#texts.get(id) ?? '');
    this.#texts.delete(id);
    store(id, undefined);
    this.editor.forget(id);
    this.listener.onClose(id);
    const ids = [...this.#texts.keys()];
    if (ids.length === 0) this.add();
    else this.#choose(id === this.#current ? ids[Math.min(at, ids.length - 1)] : this.#current);
    this.#chosenButton()?.focus();
  }

  #chosenButton(): HTMLElement | null {
    return this.#list.querySelector('[aria-selected=true]');
  }

  #draw(): void {
    const hasFocus = this.#list.contains(document.activeElement);
    const tabs = [...this.#texts].map(([id, text]) => {
      const title = titleOf(text);
      const onkeydown = ({ key }: KeyboardEvent) => void (key === 'Delete' && this.#close(id));
      const onclick = () => this.#choose(id);
      const tab = element(
        'button',
        { role: 'tab', title, ariaKeyShortcuts: 'Delete', onclick, onkeydown },
        title,
      );
      markChosen(tab, id === this.#current);
      const close = button('×', () => this.#close(id), `Close ${title}`);
      Object.assign(close, { className: 'plain', tabIndex: -1 });
      return element('div', { role: 'presentation' }, tab, close);
    });
    this.#list.replaceChildren(...tabs);
    if (hasFocus) this.#chosenButton()?.focus();
  }
}

/** The first line, so a comment there names the tab. */
function titleOf(text: string): string {
  const [line] = text.trimStart().split('\n', 1);
  return (
    line
      .replace(/^--\s*/, '')
      .slice(0, LONGEST_TITLE)
      .trim() || 'New query'
  );
}
