import { button, element } from './dom.js';

/** A modal dialog, which leaves the page when it closes. `closed` aborts then. */
export function openDialog(title: string, id: string, ...content: Node[]) {
  const close = button('×', () => dialog.close(), 'Close');
  close.className = 'plain';
  const heading = element('div', { className: 'title' }, element('h2', {}, title), close);
  const dialog = element('dialog', { id, ariaLabel: title }, heading, ...content);
  const closing = new AbortController();
  dialog.onclose = () => {
    closing.abort();
    dialog.remove();
  };
  document.body.append(dialog);
  dialog.showModal();
  dialog.querySelector<HTMLElement>('input, select')?.focus();
  return { dialog, closed: closing.signal };
}
