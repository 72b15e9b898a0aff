/** Cuts an XML file into the elements that are its rows, without holding more than one of them. */
import type { DataFile } from '../../syntax/snapshot.js';
import type { ReadContext } from '../format.js';
import { readBytes, WHOLE_FILE } from '../text/bytes.js';
import { declaredEncoding, readUtf8, replacesBadBytes, undecodable } from '../text/decode.js';
import { countLineBreaks } from '../text/lines.js';

export interface XmlRecord {
  readonly text: string;
  readonly line: number;
  /** What is wrong with the file here, apart from its rows. Such a record is no row. */
  readonly fault?: string;
}

/** A row is parsed into a tree, which takes many times its size. */
const LONGEST_ROW = 32 * 2 ** 20;

/** A comment, a CDATA section, an instruction, a declaration, or a tag with its slash and name. */
const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<![A-Za-z](?:"[^"]*"|'[^']*'|[^"'>[])*[>[]|<(\/?)([^\s!?/<>]+)(?=[\s/>])(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>/y;

export async function* readXmlRecords(
  file: DataFile,
  rowTag: string,
  given: ReadContext,
): AsyncGenerator<XmlRecord[]> {
  const context = await withDeclaredEncoding(file, given);
  const splitter = new RowSplitter(rowTag, context.options.flag('ignoreNamespace') ?? false);
  const decoder = new TextDecoder('utf-8', { fatal: !replacesBadBytes(context) });
  const decode = async (chunk?: Uint8Array) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw await undecodable(file, context);
    }
  };
  for await (const chunk of readUtf8(file, WHOLE_FILE, context)) {
    yield splitter.push(await decode(chunk), false);
  }
  yield splitter.push(await decode(), true);
}

/** XML names its own encoding. The option wins, and a name is of no use in a wide encoding. */
async function withDeclaredEncoding(file: DataFile, context: ReadContext): Promise<ReadContext> {
  if (declaredEncoding(context.options) !== undefined) return context;
  let head = '';
  for await (const chunk of readBytes(file, WHOLE_FILE, context)) {
    head += String.fromCharCode(...chunk.subarray(0, 200));
    if (head.length >= 200) break;
  }
  const encoding = /^<\?xml[^>]*\sencoding\s*=\s*["'](?!utf)([\w.-]+)/i.exec(head)?.[1];
  return encoding ? { ...context, options: context.options.overriddenBy({ encoding }) } : context;
}

class RowSplitter {
  /** From the start of the open row, or else from where the search goes on. */
  private text = '';
  private position = 0;
  private line = 1;
  private depth = 0;
  private root: { readonly name: string; isClosed: boolean } | undefined;

  constructor(
    private readonly rowTag: string,
    private readonly dropsPrefixes: boolean,
  ) {}

  push(chunk: string, isLast: boolean): XmlRecord[] {
    const text = this.text + chunk;
    const records: XmlRecord[] = [];
    let [start, position] = [0, this.position];
    const take = (end: number): XmlRecord => {
      const record = { text: text.slice(start, end), line: this.line };
      this.line += countLineBreaks(record.text);
      start = end;
      return record;
    };
    for (let at; (at = text.indexOf('<', position)) >= 0;) {
      MARKUP.lastIndex = at;
      const markup = MARKUP.exec(text);
      // Other markup may hold a `<`. A tag that is unfinished at the next one is broken.
      if (!markup && !isLast && (/[!?]/.test(text[at + 1]) || !text.includes('<', at + 1))) break;
      position = at + (markup?.[0].length ?? 1);
      const [tag = '', slash, name] = markup ?? [];
      if (!name) continue;
      const isEmpty = tag.endsWith('/>');
      this.root ??= { name, isClosed: isEmpty };
      if (name === this.root.name && slash) this.root.isClosed = true;
      if ((this.dropsPrefixes ? name.replace(/.*:/, '') : name) !== this.rowTag) continue;
      if (this.depth === 0 && slash) {
        records.push({ ...take(position), fault: `a ${this.rowTag} ends, and none had started` });
        continue;
      }
      if (this.depth === 0) take(at);
      this.depth += slash ? -1 : Number(!isEmpty);
      if (this.depth === 0) records.push(take(position));
    }
    if (this.depth === 0 && this.root) take(position);
    if (isLast) records.push(...this.ending(take(text.length)));
    [this.text, this.position] = [text.slice(start), position - start];
    if (this.text.length > LONGEST_ROW) {
      throw new Error(
        `the element at line ${this.line} is longer than ${LONGEST_ROW / 2 ** 20} million characters, or has no end. ` +
          'Set rowTag to an element that repeats',
      );
    }
    return records;
  }

  /** What is left is malformed if it is a row that was cut, or a file with no element at all. */
  private ending(rest: XmlRecord): XmlRecord[] {
    if (this.depth > 0) return [rest];
    if (!this.root) return rest.text.trim() === '' ? [] : [rest];
    return this.root.isClosed ? [] : [{ ...rest, fault: `the file ends inside ${this.root.name}` }];
  }
}
