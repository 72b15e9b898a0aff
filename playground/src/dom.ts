export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** The page is built with this alone, so what comes from data is only ever text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function button(text: string, onclick: () => void, ariaLabel?: string): HTMLButtonElement {
  return element('button', { type: 'button', onclick, ariaLabel }, text);
}

export function labelled(text: string, control: HTMLElement): HTMLLabelElement {
  control.ariaLabel = text;
  return element('label', {}, element('span', {}, text), control);
}

/** `choices` are each a value and its text. */
export function select(
  choices: readonly (readonly [string, string])[],
  value: string,
): HTMLSelectElement {
  const options = choices.map(([each, text]) => new Option(text, each, false, each === value));
  return element('select', {}, ...options);
}

/** Makes a list of tabs one stop of the Tab key, inside which the arrows choose. */
export function chooseByArrows(list: HTMLElement): void {
  list.addEventListener('keydown', ({ key, target }) => {
    const tabs = () => [...list.querySelectorAll<HTMLElement>('[role=tab]')];
    const at = tabs().indexOf(target as HTMLElement);
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs().length, Home: 0, End: -1 }[key];
    if (next === undefined || at < 0) return;
    tabs().at(next)?.click();
    tabs().at(next)?.focus();
  });
}

export function markChosen(tab: HTMLElement, isChosen: boolean): void {
  tab.ariaSelected = String(isChosen);
  tab.tabIndex = isChosen ? 0 : -1;
}
