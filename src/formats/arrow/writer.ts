import * as arrow from 'apache-arrow';
import type { RecordContext } from '../../functions/records/options.js';
import { concatenateBytes } from '../../types/bytes.js';
import { containsType, type StructType } from '../../types/data-type.js';
import { recordBatch } from '../../vector/arrow/arrow-data.js';
import type { Encoder, FileWriter } from '../format.js';
import { checkTypes, nullableStruct } from '../schema.js';
import { fieldToStore } from './fields.js';

/** Keeps what the library writes, which would otherwise wait in a queue for an asynchronous reader. */
class Collector extends arrow.AsyncByteQueue {
  readonly chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }
}

export function arrowWriter(given: StructType, { options, settings }: RecordContext): FileWriter {
  checkTypes(
    given,
    'Arrow',
    (type) => !containsType(type, ({ kind }) => kind === 'calendarInterval'),
  );
  options.refuse({ compression: ['none', 'uncompressed'] });
  const isStream = options.choice('ipcFormat', ['file', 'stream']) === 'stream';
  const schema = nullableStruct(given);
  const stored = new arrow.Schema(
    schema.fields.map((field) => fieldToStore(field, settings.timeZone)),
  );

  const startFile = (): Encoder => {
    const sink = new Collector();
    const writer = isStream
      ? new arrow.RecordBatchStreamWriter()
      : new arrow.RecordBatchFileWriter();
    writer.reset(sink, stored);
    return {
      push(batch) {
        writer.write(recordBatch(schema, stored, batch));
        return concatenateBytes(sink.chunks.splice(0));
      },
      finish() {
        writer.finish();
        return concatenateBytes(sink.chunks);
      },
    };
  };
  return { extension: isStream ? '.arrows' : '.arrow', startFile };
}
