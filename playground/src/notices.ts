/** Messages above the result. */
import { button, byId, element } from './dom.js';

interface Notice {
  readonly kind: 'note' | 'warning' | 'error';
  readonly text: string;
  readonly action?: { readonly text: string; readonly label: string; readonly run: () => void };
  /** Whether it stays until it is dismissed. Others go at the next run. */
  readonly stays?: boolean;
}

export function notify({ kind, text, action, stays = false }: Notice): HTMLElement {
  const list = byId('notices');
  for (const earlier of list.children)
    if (earlier.firstChild?.textContent === text) earlier.remove();
  const dismiss = button('×', () => notice.remove(), 'Dismiss');
  const notice = element('div', { className: kind }, element('p', {}, text));
  notice.classList.toggle('stays', stays);
  dismiss.className = 'plain';
  if (action) notice.append(button(action.text, action.run, action.label));
  notice.append(dismiss);
  list.append(notice);
  return notice;
}

export function notifyOfFailure(error: unknown): void {
  notify({ kind: 'error', text: (error as Error).message });
}

export function clearNotices(): void {
  for (const notice of byId('notices').querySelectorAll(':scope > :not(.stays)')) notice.remove();
}
