import { SparkError } from '../../errors/spark-error.js';
import { avroSchemaOf, TOP_RECORD } from '../../functions/avro/avro-type.js';
import { codecBytes, codecOf } from '../../functions/avro/codec.js';
import { fieldFinder } from '../../functions/avro/reading.js';
import { parseAvroSchema } from '../../functions/avro/schema.js';
import { avroEncoder } from '../../functions/avro/writing.js';
import { type RecordContext, refuseSettings } from '../../functions/records/options.js';
import { setting } from '../../settings/settings.js';
import { concatenateBytes } from '../../types/bytes.js';
import type { StructType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { rowsOf } from '../../vector/access.js';
import type { FileWriter } from '../format.js';
import { VERSION_KEY } from './calendar.js';
import { loadBlockCompressor } from './compression.js';
import { MAGIC, MARKER_BYTES, METADATA_SCHEMA } from './container.js';

const CODECS = ['uncompressed', 'deflate', 'snappy', 'bzip2', 'xz', 'zstandard'];
const BLOCK_BYTES = 256 * 1024;
/** Tells Spark that dates are Gregorian. */
const SPARK_VERSION = '4.1.0';

export async function avroWriter(type: StructType, context: RecordContext): Promise<FileWriter> {
  const { options, settings } = context;
  options.refuse({ avroSchemaUrl: [] });
  refuseSettings(settings, { 'spark.sql.avro.datetimeRebaseModeInWrite': 'corrected' });
  const name = options.text('recordName') ?? TOP_RECORD;
  const schema =
    options.text('avroSchema') ??
    JSON.stringify(avroSchemaOf({ name, type, nullable: false }, options.text('recordNamespace')));
  const find = fieldFinder(options.flag('positionalFieldMatching') ?? false, settings);
  const encodeRow = avroEncoder({ name, type }, parseAvroSchema(schema), find);
  const codec = codecNameOf(context);
  const compress = await loadBlockCompressor(codec);
  const properties = { 'avro.schema': schema, 'avro.codec': codec, [VERSION_KEY]: SPARK_VERSION };
  const metadata = codecOf(parseAvroSchema(METADATA_SCHEMA)).encode(
    Object.entries(properties).map(([f0, text]) => ({ f0, f1: codecBytes(encodeUtf8(text)) })),
  );
  const { encode: encodeLong } = codecOf(parseAvroSchema('"long"'));
  return {
    extension: codec === 'null' ? '.avro' : `.${codec}.avro`,
    startFile() {
      const marker = crypto.getRandomValues(new Uint8Array(MARKER_BYTES));
      const unwritten = [MAGIC, metadata, marker];
      const addBlock = (rows: readonly Uint8Array[]) => {
        const data = compress(concatenateBytes(rows));
        unwritten.push(encodeLong(rows.length), encodeLong(data.length), data, marker);
      };
      return {
        push(batch) {
          const rows: Uint8Array[] = [];
          let size = 0;
          for (const row of rowsOf(batch).map(encodeRow)) {
            if (size >= BLOCK_BYTES) addBlock(rows.splice((size = 0)));
            rows.push(row);
            size += row.length;
          }
          addBlock(rows);
          return concatenateBytes(unwritten.splice(0));
        },
        finish: () => concatenateBytes(unwritten),
      };
    },
  };
}

function codecNameOf({ options, settings }: RecordContext): string {
  const given =
    options.text('compression') ?? setting(settings, 'spark.sql.avro.compression.codec');
  const codec = given.toLowerCase();
  if (CODECS.includes(codec)) return codec === 'uncompressed' ? 'null' : codec;
  const message = `There is no Avro compression named '${given}'. Use uncompressed, snappy or deflate.`;
  throw new SparkError('CODEC_SHORT_NAME_NOT_FOUND', message);
}
