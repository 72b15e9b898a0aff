/** The fields of a CSV record as values of given types. */
import type { DataType } from '../../types/data-type.js';
import { parseDouble, parseSingle } from '../../types/float-text.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { buildVariant } from '../../types/variant/build.js';
import { inferredDatetimeKinds } from '../records/datetimes.js';
import type { RecordContext } from '../records/options.js';
import { parseBoolean, textParser, type TextParser } from '../records/scalars.js';
import { contentGuesser } from '../variant/from-text.js';

/** Gives a field's text, or `null` where it stands for NULL. */
export function nullFilter({ options }: RecordContext): (field: string | null) => string | null {
  const nullValue = options.text('nullValue') ?? '';
  const emptyValue = options.text('emptyValue') ?? '';
  return (field) => {
    const text = field === '' ? emptyValue : field;
    return text === nullValue ? null : text;
  };
}

export function fieldParser(type: DataType, context: RecordContext): TextParser {
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'string':
      return (text) => text;
    case 'binary':
      return encodeUtf8;
    case 'boolean':
      return parseBoolean;
    case 'variant': {
      const guess = contentGuesser(inferredDatetimeKinds(context), context);
      return (text) => buildVariant(text, guess);
    }
    case 'double':
      return floatingParser(parseDouble, context);
    case 'float':
      return floatingParser(parseSingle, context);
    default:
      return textParser(type, context);
  }
}

function floatingParser(parse: TextParser, { options }: RecordContext): TextParser {
  const words = new Map([
    [options.text('nanValue') ?? 'NaN', NaN],
    [options.text('positiveInf') ?? 'Inf', Infinity],
    [options.text('negativeInf') ?? '-Inf', -Infinity],
  ]);
  // A cast also takes such words as `nan` and `inf`, but the CSV reader does not.
  return (text) => words.get(text) ?? (/\d|NaN|Infinity/.test(text) ? parse(text) : undefined);
}
