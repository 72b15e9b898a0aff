import { byId } from './dom.js';

/** Calls `receive` with the files that are dropped on the page, or chosen with its button. */
export function acceptFiles(receive: (files: File[]) => void): void {
  const zone = byId('drop-zone');
  const input = byId<HTMLInputElement>('files');
  byId('add-files').onclick = () => input.click();
  input.onchange = () => {
    receive([...(input.files ?? [])]);
    input.value = '';
  };

  // On the way down, before the editor can take a file for text to insert.
  const listen = (type: 'dragover' | 'drop', react: (transfer: DataTransfer) => void) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      react(event.dataTransfer);
    };
    addEventListener(type, listener, { capture: true });
  };
  listen('dragover', () => (zone.hidden = false));
  listen('drop', ({ files }) => {
    zone.hidden = true;
    receive([...files]);
  });
  zone.ondragleave = () => (zone.hidden = true);
}
