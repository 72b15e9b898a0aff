/** Writes objects. Each carries a token, by which its writer knows it after an answer is lost. */
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  GetObjectCommand,
  HeadObjectCommand,
  PutObjectCommand,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import type { FileSink } from '../platform/file-system.js';
import { concatenateBytes } from '../types/bytes.js';
import { compareBytes } from '../types/compare.js';
import { NOT_FOUND } from './download.js';
import { S3Failure, sendToBucket, unlessStatus } from './s3-client.js';
import type { BucketConfiguration } from './s3-configuration.js';

export const PRECONDITION_FAILED = 412;
const MOST_PARTS = 10_000;
const TOKEN = 'kindling-write';

/** Sends a small object in one request, and a large one in parts of one size. */
export class Upload implements FileSink {
  private readonly token = crypto.randomUUID();
  private chunks: Uint8Array[] = [];
  private size = 0;
  private uploadId: string | undefined;
  private readonly parts: CompletedPart[] = [];

  constructor(
    private readonly store: BucketConfiguration,
    private readonly key: string,
  ) {}

  /** The parameters of each request about the object. */
  private get object() {
    return { ...this.store.bucket, ...this.store.customerKey, Key: this.key };
  }

  private get newObject() {
    return { ...this.object, ...this.store.creation, Metadata: { [TOKEN]: this.token } };
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      if (this.size === this.store.partBytes) await this.sendPart();
      const piece = bytes.subarray(at, at + this.store.partBytes - this.size);
      // A copy keeps no larger buffer alive.
      this.chunks.push(new Uint8Array(piece));
      this.size += piece.length;
      at += piece.length;
    }
  }

  async close(): Promise<void> {
    if (this.uploadId === undefined) {
      const put = { ...this.newObject, Body: this.takeBytes() };
      await sendToBucket(this.store, (client) => client.send(new PutObjectCommand(put)));
      return;
    }
    try {
      await this.sendPart();
      await this.complete();
      this.uploadId = undefined;
    } catch (error) {
      await this.abort().catch(() => undefined);
      throw error;
    }
  }

  async abort(): Promise<void> {
    this.chunks = [];
    if (this.uploadId === undefined) return;
    const upload = { ...this.store.bucket, Key: this.key, UploadId: this.uploadId };
    await unlessStatus(
      NOT_FOUND,
      sendToBucket(this.store, (client) => client.send(new AbortMultipartUploadCommand(upload))),
    );
    this.uploadId = undefined;
  }

  /** In place of `write` and `close`: makes the whole object, unless its key is taken. */
  async putIfAbsent(bytes: Uint8Array): Promise<boolean> {
    const put = { ...this.newObject, Body: bytes, IfNoneMatch: '*' };
    try {
      await sendToBucket(this.store, (client) => client.send(new PutObjectCommand(put)));
      return true;
    } catch (error) {
      if (!(error instanceof S3Failure)) throw error;
      if (!error.isInDoubt && error.status === PRECONDITION_FAILED) return false;
      if (!error.isInDoubt) throw error;
      // What stands in the way may be this very write, from an attempt whose answer was lost.
      return this.isStored(bytes).catch(() => Promise.reject(error));
    }
  }

  private async isStored(bytes: Uint8Array): Promise<boolean> {
    const { Metadata, Body } = await sendToBucket(this.store, (client) =>
      client.send(new GetObjectCommand(this.object)),
    );
    const stored = await Body?.transformToByteArray();
    const token = Metadata?.[TOKEN];
    // Some stores keep no metadata, and a browser may hide it.
    return token === undefined
      ? compareBytes(stored ?? new Uint8Array(), bytes) === 0
      : token === this.token;
  }

  private async sendPart(): Promise<void> {
    const PartNumber = this.parts.length + 1;
    if (PartNumber > MOST_PARTS) {
      throw new Error('an object has at most 10,000 parts. Set fs.s3a.multipart.size to more');
    }
    this.uploadId ??= await this.start();
    const part = { ...this.object, UploadId: this.uploadId, PartNumber, Body: this.takeBytes() };
    const { ETag } = await sendToBucket(this.store, (client) =>
      client.send(new UploadPartCommand(part)),
    );
    this.parts.push({ PartNumber, ETag });
  }

  private async start(): Promise<string> {
    const { UploadId } = await sendToBucket(this.store, (client) =>
      client.send(new CreateMultipartUploadCommand(this.newObject)),
    );
    if (!UploadId) throw new Error('the server started no upload');
    return UploadId;
  }

  private async complete(): Promise<void> {
    const upload = {
      ...this.object,
      UploadId: this.uploadId,
      MultipartUpload: { Parts: this.parts },
    };
    try {
      await sendToBucket(this.store, (client) =>
        client.send(new CompleteMultipartUploadCommand(upload)),
      );
    } catch (error) {
      // An upload that an earlier attempt completed is no longer there.
      const stored = await sendToBucket(this.store, (client) =>
        client.send(new HeadObjectCommand(this.object)),
      ).catch(() => undefined);
      if (stored?.Metadata?.[TOKEN] !== this.token) throw error;
    }
  }

  private takeBytes(): Uint8Array {
    const bytes = concatenateBytes(this.chunks);
    [this.chunks, this.size] = [[], 0];
    return bytes;
  }
}
