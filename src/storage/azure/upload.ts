/** Writes blobs. Each carries a token, by which its writer knows it after an answer is lost. */
import type { BlockBlobClient } from '@azure/storage-blob';
import type { FileSink } from '../../platform/file-system.js';
import { encodeBase64 } from '../../types/binary-text.js';
import { concatenateBytes } from '../../types/bytes.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { NOT_FOUND } from '../download.js';
import { answerOf, answerUnless, type AzureFailure } from './client.js';

/** With Azure's 50,000 blocks, a blob holds 400 GB. */
const BLOCK_BYTES = 8 * 1024 * 1024;
const TAKEN = ['BlobAlreadyExists', 'ConditionNotMet'];

/** Sends a small blob in one request, and a large one in blocks. Nothing shows before `close`. */
export class BlobUpload implements FileSink {
  private readonly token = crypto.randomUUID();
  private chunks: Uint8Array[] = [];
  private size = 0;
  private readonly blockIds: string[] = [];

  constructor(private readonly blob: BlockBlobClient) {}

  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      if (this.size === BLOCK_BYTES) await this.sendBlock();
      const piece = bytes.subarray(at, at + BLOCK_BYTES - this.size);
      // A copy keeps no larger buffer alive.
      this.chunks.push(new Uint8Array(piece));
      this.size += piece.length;
      at += piece.length;
    }
  }

  async close(): Promise<void> {
    if (this.blockIds.length === 0) {
      const bytes = this.takeBytes();
      await answerOf(this.blob.upload(bytes, bytes.length));
      return;
    }
    await this.sendBlock();
    await answerOf(this.blob.commitBlockList(this.blockIds));
  }

  /** Azure drops blocks that were never committed after a week. */
  abort(): Promise<void> {
    this.chunks = [];
    return Promise.resolve();
  }

  /** In place of `write` and `close`: makes the whole blob, unless its name is taken. */
  async putIfAbsent(bytes: Uint8Array): Promise<boolean> {
    const options = { conditions: { ifNoneMatch: '*' }, metadata: { kindling: this.token } };
    try {
      await answerOf(this.blob.upload(bytes, bytes.length, options));
      return true;
    } catch (error) {
      // What stands in the way may be this very write, from an attempt whose answer was lost.
      const stored = await answerUnless(NOT_FOUND, this.blob.getProperties());
      if (stored) return stored.metadata?.kindling === this.token;
      if (TAKEN.includes((error as AzureFailure).reason)) return false;
      throw error;
    }
  }

  /** The ids of a blob's blocks have one length. */
  private async sendBlock(): Promise<void> {
    const id = encodeBase64(encodeUtf8(this.token + String(this.blockIds.length).padStart(6, '0')));
    const bytes = this.takeBytes();
    await answerOf(this.blob.stageBlock(id, bytes, bytes.length));
    this.blockIds.push(id);
  }

  private takeBytes(): Uint8Array {
    const bytes = concatenateBytes(this.chunks);
    [this.chunks, this.size] = [[], 0];
    return bytes;
  }
}
