import type { DataType } from '../../types/data-type.js';
import { parseDouble, parseSingle } from '../../types/float-text.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { ReadContext } from '../format.js';
import { textParser, type TextParser } from '../text/scalars.js';

const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
]);

/** Gives a field's text, or `null` where it stands for NULL. */
export function nullFilter({ options }: ReadContext): (field: string | null) => string | null {
  const nullValue = options.text('nullValue') ?? '';
  const emptyValue = options.text('emptyValue') ?? '';
  return (field) => {
    const text = field === '' ? emptyValue : field;
    return text === nullValue ? null : text;
  };
}

export function fieldParser(type: DataType, context: ReadContext): TextParser {
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'string':
      return (text) => text;
    case 'binary':
      return encodeUtf8;
    case 'boolean':
      return (text) => BOOLEANS.get(text.toLowerCase());
    case 'double':
      return floatingParser(parseDouble, context);
    case 'float':
      return floatingParser(parseSingle, context);
    default:
      return textParser(type, context);
  }
}

function floatingParser(parse: TextParser, { options }: ReadContext): TextParser {
  const words = new Map([
    [options.text('nanValue') ?? 'NaN', NaN],
    [options.text('positiveInf') ?? 'Inf', Infinity],
    [options.text('negativeInf') ?? '-Inf', -Infinity],
  ]);
  // A cast also takes such words as `nan` and `inf`, but the CSV reader does not.
  return (text) => words.get(text) ?? (/\d|NaN|Infinity/.test(text) ? parse(text) : undefined);
}
