/** Values as XML text. */
import { SparkError } from '../../errors/spark-error.js';
import { type DataType, isInterval, typeName, typeSql } from '../../types/data-type.js';
import type { Printer } from '../../types/printer.js';
import type { MapValue } from '../../types/value.js';
import { openTyped, type Typed } from '../../types/variant/build.js';
import type { Content } from '../../types/variant/layout.js';
import { invalidOption, type RecordContext } from '../records/options.js';
import { keyWriter, scalarWriter } from '../records/scalar-writer.js';
import { type Naming, namingOf } from './document.js';

const NAME = /^[\p{L}_:][\p{L}\p{M}\p{N}_:.·-]*$/u;

export function xmlWriter(type: DataType, context: RecordContext): Printer {
  const writer = new XmlWriter(context);
  const rowTag = context.options.text('rowTag') ?? 'ROW';
  // Without indentation, Spark ends a struct with a line feed.
  const ending = context.options.text('indent') === '' && type.kind === 'struct' ? '\n' : '';
  return (value) => writer.element(rowTag, { value, type }, 0) + ending;
}

export class XmlWriter {
  private readonly naming: Naming;
  private readonly indent: string;
  private readonly itemTag: string;
  private readonly nullValue: string | undefined;
  private readonly checksNames: boolean;
  private readonly printers = new Map<string, Printer>();

  constructor(private readonly context: RecordContext) {
    const { options } = context;
    this.naming = namingOf(options);
    if (this.naming.prefix === '')
      throw invalidOption('attributePrefix', '', 'at least one character');
    this.indent = options.text('indent') ?? '    ';
    this.itemTag = options.text('arrayElementName') ?? 'item';
    this.nullValue = options.text('nullValue');
    this.checksNames = options.flag('validateName') ?? true;
  }

  /** A NULL has no element, unless the option `nullValue` gives it a text. */
  element(name: string, typed: Typed, depth: number): string {
    const content = this.open(typed);
    let attributes = '';
    let body: string | undefined;
    let hasChildren = false;
    for (const [key, item] of this.partsOf(content, typed)) {
      const isText = key === this.naming.valueTag;
      if (isText || key.startsWith(this.naming.prefix)) {
        const text = this.text(item);
        if (text === undefined) continue;
        if (isText) body = (body ?? '') + escapeXml(text, /[<&]|(?<=\]\])>|\r/g);
        else
          attributes += ` ${this.checked(key.slice(this.naming.prefix.length))}="${escapeXml(text, /[<&"\t\n\r]/g)}"`;
        continue;
      }
      const inner = content.kind === 'object' ? this.open(item) : undefined;
      for (const each of inner?.kind === 'array' ? inner.items : [item]) {
        const child = this.element(key, each, depth + 1);
        if (child === '') continue;
        body = (body ?? '') + this.margin(depth + 1) + child;
        hasChildren = true;
      }
    }
    if (typed.value === null && body === undefined) return '';
    const start = `<${this.checked(name)}${attributes}`;
    return body === undefined
      ? `${start}/>`
      : `${start}>${body}${hasChildren ? this.margin(depth) : ''}</${name}>`;
  }

  /** What goes inside an element, each part under the name of a field. */
  private partsOf(content: Content<Typed>, whole: Typed): (readonly [string, Typed])[] {
    if (content.kind === 'object') return content.keys.map((key, at) => [key, content.items[at]]);
    if (content.kind === 'array') return content.items.map((item) => [this.itemTag, item]);
    return [[this.naming.valueTag, whole]];
  }

  private open(typed: Typed): Content<Typed> {
    const { type, value } = typed;
    if (type.kind !== 'map' || type.key.kind === 'string' || value === null)
      return openTyped(typed);
    const { keys, values } = value as MapValue;
    return openTyped({
      type,
      value: { keys: keys.map(keyWriter(type.key, this.context)), values },
    });
  }

  private text(typed: Typed): string | undefined {
    const content = this.open(typed);
    if (content.kind === 'null') return this.nullValue;
    if (content.kind !== 'scalar' || isInterval(content.type) || content.type.kind === 'time') {
      throw new SparkError(
        'INVALID_ARGUMENT',
        `${typeSql(typed.type)} cannot be written as text in XML.`,
      );
    }
    const name = typeName(content.type);
    const print = this.printers.get(name) ?? (scalarWriter(content.type, this.context) as Printer);
    this.printers.set(name, print);
    return print(content.value);
  }

  private margin(depth: number): string {
    return this.indent === '' ? '' : `\n${this.indent.repeat(depth)}`;
  }

  private checked(name: string): string {
    if (!this.checksNames || NAME.test(name)) return name;
    throw new SparkError(
      'INVALID_ARGUMENT',
      `\`${name}\` cannot be a name in XML. Rename the field.`,
    );
  }
}

const ENTITIES: Partial<Record<string, string>> = { '<': 'lt', '>': 'gt', '&': 'amp', '"': 'quot' };

function escapeXml(text: string, special: RegExp): string {
  return text.replace(
    special,
    (character) => `&${ENTITIES[character] ?? `#x${character.charCodeAt(0).toString(16)}`};`,
  );
}
