import type { Encoder, FileWriter } from '../../formats/format.js';
import type { FileSink } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import type { Batch } from '../../vector/batch.js';
import { sliceBatch } from '../../vector/reshape.js';

/** Each open file holds a descriptor and an encoder's buffers. */
const MOST_OPEN_FILES = 32;

interface OpenFile {
  readonly sink: FileSink;
  readonly encoder: Encoder;
  rowCount: number;
}

export interface PartLayout {
  readonly folder: string;
  readonly id: string;
  readonly writer: FileWriter;
  readonly mostRows: number;
}

/** The files of one write, under Spark's names. A partition is a relative folder, or `''`. */
export class PartFiles {
  /** Relative to the layout's folder. */
  readonly written: string[] = [];
  /** The file that was used longest ago comes first. */
  private readonly open = new Map<string, OpenFile>();
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly layout: PartLayout,
    private readonly files: Files,
  ) {}

  async add(partition: string, batch: Batch): Promise<void> {
    const { mostRows } = this.layout;
    for (let start = 0; start < batch.rowCount;) {
      const file = await this.fileOf(partition);
      const end = Math.min(batch.rowCount, start + mostRows - file.rowCount);
      const rows = end - start === batch.rowCount ? batch : sliceBatch(batch, start, end);
      await put(file, await file.encoder.push(rows));
      file.rowCount += end - start;
      if (file.rowCount === mostRows) await this.close(partition);
      start = end;
    }
  }

  /** A file with no rows keeps the schema of an empty result. */
  async addEmptyFile(): Promise<void> {
    await this.fileOf('');
  }

  async finish(): Promise<void> {
    for (const partition of [...this.open.keys()]) await this.close(partition);
  }

  async abort(): Promise<void> {
    await Promise.allSettled([...this.open.values()].map(({ sink }) => sink.abort()));
  }

  private async fileOf(partition: string): Promise<OpenFile> {
    const file = this.open.get(partition) ?? (await this.start(partition));
    this.open.delete(partition);
    this.open.set(partition, file);
    return file;
  }

  private async start(partition: string): Promise<OpenFile> {
    if (this.open.size >= MOST_OPEN_FILES) await this.close([...this.open.keys()][0]);
    const { folder, id, writer } = this.layout;
    const count = this.counts.get(partition) ?? 0;
    this.counts.set(partition, count + 1);
    const number = `c${String(count).padStart(3, '0')}${writer.extension}`;
    const path = partition
      ? `${partition}/part-00000-${id}.${number}`
      : `part-00000-${id}-${number}`;
    this.written.push(path);
    const encoder = await writer.startFile();
    return { encoder, sink: await this.files.create(joinPath(folder, path)), rowCount: 0 };
  }

  private async close(partition: string): Promise<void> {
    const file = this.open.get(partition);
    if (!file) return;
    await put(file, await file.encoder.finish());
    await file.sink.close();
    this.open.delete(partition);
  }
}

async function put({ sink }: OpenFile, bytes: Uint8Array): Promise<void> {
  if (bytes.length > 0) await sink.write(bytes);
}
