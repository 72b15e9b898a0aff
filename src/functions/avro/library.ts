/** The work of the Avro functions, which is loaded on first use. */
import { SparkError } from '../../errors/spark-error.js';
import { type DataType, type Field, withNullableParts } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { RecordContext } from '../records/options.js';
import { avroSchemaOf, TOP_RECORD } from './avro-type.js';
import { codecOf } from './codec.js';
import { converterOf, fieldFinder } from './reading.js';
import { resolverOf } from './resolution.js';
import { parseAvroSchema } from './schema.js';
import { sqlTypeOf } from './sql-type.js';
import { avroEncoder } from './writing.js';

/** `text` is the schema that the values were written with. */
export function typeOfAvro(text: string, context: RecordContext): DataType {
  const { options } = context;
  options.refuse({ avroSchemaUrl: [], datetimeRebaseMode: ['CORRECTED'] });
  const type = sqlTypeOf(parseAvroSchema(options.text('avroSchema') ?? text), options);
  return isPermissive(context) ? withNullableParts(type) : type;
}

export function avroDecoder(text: string, type: DataType, context: RecordContext) {
  const { options, settings } = context;
  const written = parseAvroSchema(text);
  const evolved = options.text('avroSchema');
  const wanted = evolved === undefined ? written : parseAvroSchema(evolved);
  const resolve = wanted === written ? undefined : resolverOf(written, wanted);
  const find = fieldFinder(false, settings);
  const convert = converterOf(wanted, { name: 'value', type }, { find });
  const codec = codecOf(written);
  const permits = isPermissive(context);
  return (bytes: Uint8Array): Value => {
    try {
      const datum = codec.decoder(bytes).next();
      if (datum === undefined) throw new Error('it ends too soon');
      return convert(resolve ? resolve(datum) : datum);
    } catch (error) {
      if (permits) return type.kind === 'struct' ? type.fields.map(() => null) : null;
      throw new SparkError(
        'MALFORMED_AVRO_MESSAGE',
        `\`from_avro\` met a malformed value: ${(error as Error).message}. ` +
          'To get NULLs instead, set the option mode to PERMISSIVE.',
      );
    }
  };
}

export function valueEncoder(
  { type, nullable }: Pick<Field, 'type' | 'nullable'>,
  text: string | null,
  { settings }: Pick<RecordContext, 'settings'>,
) {
  const schema = text ?? JSON.stringify(avroSchemaOf({ name: TOP_RECORD, type, nullable }));
  return avroEncoder(
    { name: 'value', type },
    parseAvroSchema(schema),
    fieldFinder(false, settings),
  );
}

/** Spark takes a mode that it does not know for PERMISSIVE. */
function isPermissive({ options }: RecordContext): boolean {
  const mode = options.text('mode')?.toUpperCase() ?? 'FAILFAST';
  if (mode !== 'DROPMALFORMED') return mode !== 'FAILFAST';
  const message = '`from_avro` cannot drop a row. Its mode is PERMISSIVE or FAILFAST.';
  throw new SparkError('PARSE_MODE_UNSUPPORTED', message);
}
