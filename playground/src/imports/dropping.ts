import { byId } from '../dom.js';
import type { DroppedFile } from '../engine/protocol.js';

/** Calls `receive` with the files and folders that are dropped on the page, or chosen by button. */
export function acceptFiles(receive: (files: Promise<DroppedFile[]>) => void): void {
  for (const id of ['files', 'folder']) {
    const input = byId<HTMLInputElement>(id);
    byId(`add-${id}`).onclick = () => input.click();
    input.onchange = () => {
      receive(Promise.resolve([...(input.files ?? [])].map(placed)));
      input.value = '';
    };
  }

  const zone = byId('drop-zone');
  // On the way down, before the editor can take a file for text to insert.
  const listen = (
    type: 'dragenter' | 'dragover' | 'drop',
    react: (transfer: DataTransfer) => void,
  ) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      react(event.dataTransfer);
    };
    addEventListener(type, listener, { capture: true });
  };
  listen('dragenter', () => (zone.hidden = false));
  listen('dragover', () => (zone.hidden = false));
  listen('drop', ({ items }) => {
    zone.hidden = true;
    receive(Promise.all([...items].map(filesOfItem)).then((lists) => lists.flat()));
  });
  addEventListener('dragleave', ({ relatedTarget }) => (zone.hidden ||= !relatedTarget));
}

/** macOS spells `ä` as two characters, and keyboards as one. */
function placed(file: File): DroppedFile {
  return { path: `/${file.webkitRelativePath || file.name}`.normalize(), file };
}

/** An item is emptied once the event has been handled, so it is read at once. */
async function filesOfItem(item: DataTransferItem): Promise<DroppedFile[]> {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (entry?.isDirectory) return filesOfEntry(entry);
  return file ? [placed(file)] : [];
}

async function filesOfEntry(entry: FileSystemEntry): Promise<DroppedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path: entry.fullPath.normalize(), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: DroppedFile[] = [];
  // Each call gives only some of the entries.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return files;
    files.push(...(await Promise.all(entries.map(filesOfEntry))).flat());
  }
}
