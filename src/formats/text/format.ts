import { SparkError } from '../../errors/spark-error.js';
import type { RecordContext } from '../../functions/records/options.js';
import { STRING, structType, type StructType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { flatten } from '../../vector/reshape.js';
import { type RowWriter, textWriter } from '../../vector/text-builder.js';
import type { Format } from '../format.js';
import { checkTypes } from '../schema.js';
import { type Stretch, WHOLE_FILE } from './bytes.js';
import { estimateFromSize } from './estimate.js';
import { encodeLines, type LinesInput, lineWriter } from './line-writer.js';
import { readLines, readText } from './lines.js';
import { divideFile } from './stretches.js';

const BYTES_PER_LINE = 80;

/** A row for each line, or with `wholetext` for each file. */
export const textFormat: Format<Stretch> = {
  inferSchema: () => Promise.resolve(structType([{ name: 'value', type: STRING, nullable: true }])),

  inspect(files, schema) {
    checkSchema(schema);
    return Promise.resolve(estimateFromSize(files, schema, BYTES_PER_LINE));
  },

  listParts: async ({ file }, context) =>
    isWhole(context) ? [WHOLE_FILE] : divideFile(file, context),

  async *read({ file, part, ordinals }, context) {
    const batchOf = (texts: readonly string[]): Batch => ({
      columns: ordinals.map(() => vectorOf(STRING, texts)),
      rowCount: texts.length,
    });
    if (isWhole(context)) {
      const text = await readText(file, context);
      if (file.size > 0) yield batchOf([text]);
      return;
    }
    for await (const lines of readLines(file, part, context)) {
      yield batchOf(lines.map(({ text }) => text));
    }
  },

  writer(schema, context) {
    checkSchema(schema);
    const encode = ({ batch: { columns, rowCount } }: LinesInput) => {
      const { validity } = flatten(columns[0]);
      const write = textWriter(columns[0]);
      const writeUnlessNull: RowWriter = (out, row) =>
        validity?.[row] === 0 ? undefined : write(out, row);
      return encodeLines(writeUnlessNull, rowCount, context.options);
    };
    return lineWriter({ extension: '.txt', schema, encode }, context);
  },
};

function isWhole({ options }: RecordContext): boolean {
  return options.flag('wholetext') ?? false;
}

function checkSchema(schema: StructType): void {
  checkTypes(schema, 'A text file', ({ kind }) => kind === 'string');
  if (schema.fields.length === 1) return;
  const message = `A text file holds one column, not ${schema.fields.length}.`;
  throw new SparkError('INVALID_ARGUMENT', message);
}
