import { invalidOption, type RecordContext } from '../../functions/records/options.js';
import { XmlWriter } from '../../functions/xml/writing.js';
import { containsType, type DataType, isInterval, type StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import type { FileWriter } from '../format.js';
import { checkTypes } from '../schema.js';
import { declaredEncoding, UTF8 } from '../text/decode.js';
import { encodeLines, type LinesInput, lineWriter } from '../text/line-writer.js';

/** A name, and perhaps attributes. */
const ROOT = /^([\p{L}_][\p{L}\p{N}_:.-]*)(\s+[\p{L}_][\p{L}\p{N}_:.-]*=("[^"<]*"|'[^'<]*'))*$/u;
/** No document can hold these, not even as references. */
const FORBIDDEN = /[^\t\n\r -\ufffd]/;

export function xmlFileWriter(
  schema: StructType,
  rowTag: string,
  context: RecordContext,
): Promise<FileWriter> {
  const { options } = context;
  const lacks = (type: DataType) => isInterval(type) || type.kind === 'time';
  checkTypes(schema, 'XML', (type) => !containsType(type, lacks));
  const rootTag = options.text('rootTag') ?? 'ROWS';
  const root = ROOT.exec(rootTag)?.[1];
  if (!root) throw invalidOption('rootTag', rootTag, "an element's name, and perhaps attributes");
  const encoding = declaredEncoding(options) ?? UTF8;
  const declaration =
    options.text('declaration') ?? `version="1.0" encoding="${encoding}" standalone="yes"`;
  if (/[<>]/.test(declaration)) throw invalidOption('declaration', declaration, 'only attributes');
  const writer = new XmlWriter(context);
  const indent = options.text('indent') ?? '    ';
  const [first] = schema.fields;
  const isWhole = schema.fields.length === 1 && first.name === options.text('singleVariantColumn');
  const lineOf = (row: Value[]): string => {
    const typed = isWhole ? { value: row[0], type: first.type } : { value: row, type: schema };
    const line = indent + writer.element(rowTag, typed, 1);
    const code = FORBIDDEN.exec(line)?.[0].charCodeAt(0);
    if (code === undefined) return line;
    throw new Error(`XML cannot hold the character U+${code.toString(16).padStart(4, '0')}`);
  };
  const header = `${declaration === '' ? '' : `<?xml ${declaration}?>\n`}<${rootTag}>`;
  const own = { ...context, options: options.overriddenBy({ linesep: '\n' }) };
  const encode = ({ batch }: LinesInput) => {
    const rows = rowsOf(batch);
    return encodeLines((out, row) => out.text(lineOf(rows[row])), rows.length, own.options);
  };
  return lineWriter({ extension: '.xml', header, footer: `</${root}>`, schema, encode }, own);
}
