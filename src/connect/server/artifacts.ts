/** What a client uploads: the rows of large local relations, and files for Python functions. */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type {
  AddArtifactsRequest,
  AddArtifactsRequest_ArtifactChunk as Chunk,
} from '../protocol/generated/spark/connect/base_pb.js';
import { invalidPlan, required } from './failures.js';

const MOST_SESSION_BYTES = 3 * 2 ** 30;
/** A name is one part of a path, so that it cannot lead out of the session's folder. */
const NAME = /^(cache|pyfiles|files)\/((?!\.\.?$)[^/\\:\0]+)$/;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

export class Artifacts {
  readonly #cached = new Map<string, Uint8Array>();
  #bytes = 0;
  #folder: Promise<string> | undefined;
  /** The folder of uploaded files, and the archives of modules in it. */
  readonly pythonPath: string[] = [];

  has(name: string): boolean {
    return name.startsWith('cache/') && this.#cached.has(name.slice('cache/'.length));
  }

  cached(hash: string): Uint8Array {
    return required(this.#cached.get(hash), `the uploaded rows ${hash}`);
  }

  checkRoom(bytes: number): void {
    if (this.#bytes + bytes <= MOST_SESSION_BYTES) return;
    const message = 'A session can upload at most 3 GB. Put the rows in a file.';
    throw new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message);
  }

  async add(path: string, bytes: Uint8Array, takesFiles: boolean): Promise<void> {
    const [, kind, name] = NAME.exec(path.replace('\\', '/')) ?? [];
    if (!kind) throw notImplemented(`the artifact ${path}`);
    this.#bytes += bytes.length - (this.#cached.get(name)?.length ?? 0);
    if (kind === 'cache') return void this.#cached.set(name, bytes);
    if (!takesFiles) throw pythonIsOff();
    const folder = await (this.#folder ??= mkdtemp(join(tmpdir(), 'kindling-artifacts-')));
    await writeFile(join(folder, name), bytes);
    const isArchive = kind === 'pyfiles' && !name.endsWith('.py');
    for (const entry of isArchive ? [folder, join(folder, name)] : [folder]) {
      if (!this.pythonPath.includes(entry)) this.pythonPath.push(entry);
    }
  }

  async remove(): Promise<void> {
    if (this.#folder) await rm(await this.#folder, { recursive: true, force: true });
  }
}

export function pythonIsOff(): SparkError {
  const message = 'Python functions are off, since they could read beyond kindling.allowedPaths.';
  return new SparkError('UNSUPPORTED_CONNECT_FEATURE.PYTHON', message);
}

/** Puts together the artifacts of one call, which may each come in many chunks. */
export class Upload {
  readonly summaries: { name: string; isCrcSuccessful: boolean }[] = [];
  #open: { name: string; count: number; bytes: number; chunks: Chunk[] } | undefined;

  constructor(
    private readonly artifacts: Artifacts,
    private readonly takesFiles: boolean,
  ) {}

  async take(payload: AddArtifactsRequest['payload']): Promise<void> {
    if (payload.case === 'chunk') return this.#append(payload.value);
    this.checkComplete();
    if (payload.case === 'beginChunk') {
      const { name, numChunks, initialChunk } = payload.value;
      this.#open = { name, count: Number(numChunks), bytes: 0, chunks: [] };
      return this.#append(initialChunk);
    }
    for (const { name, data } of required(payload.value, 'an artifact').artifacts) {
      this.#open = { name, count: 1, bytes: 0, chunks: [] };
      await this.#append(data);
    }
  }

  checkComplete(): void {
    if (this.#open) throw invalidPlan(`The artifact ${this.#open.name} lacks some chunks.`);
  }

  async #append(given: Chunk | undefined): Promise<void> {
    const open = required(this.#open, "an artifact's first chunk");
    const chunk = required(given, "an artifact's bytes");
    this.artifacts.checkRoom((open.bytes += chunk.data.length));
    if (open.chunks.push(chunk) < open.count) return;
    this.#open = undefined;
    const { name, chunks } = open;
    const isCrcSuccessful = chunks.every(({ data, crc }) => crc32(data) === Number(crc));
    this.summaries.push({ name, isCrcSuccessful });
    if (!isCrcSuccessful) return;
    await this.artifacts.add(name, Buffer.concat(chunks.map(({ data }) => data)), this.takesFiles);
  }
}

/** Node has its own only from 20.15 on. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
