/** XML text to a tree. Nothing outside the text is ever read: entities and DTDs are not resolved. */
import {
  type Document,
  DOMParser,
  type Element,
  type Node,
  ParseError,
  type Text,
} from '@xmldom/xmldom';
import { trimUpToSpace } from '../../types/trim.js';
import type { OptionReader } from '../records/options.js';

const DEEPEST_NESTING = 1000;
const PREFIXES = /(?<=[<\s])(?!xml(?:ns)?:)[\w.-]+(?=:)/g;

/** The document, or a description of what is wrong. */
export function parseXml(text: string): Document | string {
  // Spark takes a prefix for part of a name, so one that is not declared is no error.
  const xmlns = Object.fromEntries((text.match(PREFIXES) ?? []).map((prefix) => [prefix, prefix]));
  let problem: string | undefined;
  const onError = (_: string, message: string): void => {
    // The parser also warns of U+FFFD, which is a character like any other.
    if (!message.startsWith('Unicode replacement')) problem ??= message;
  };
  try {
    const parser = new DOMParser({
      xmlns,
      onError,
      locator: false,
      normalizeLineEndings: (source) => source.replace(/\r\n?/g, '\n'),
    });
    const document = parser.parseFromString(text, 'text/xml');
    if (hasBareAmpersand(text)) problem ??= 'an & starts no reference';
    if (isTooDeep(document)) problem ??= `it nests more than ${DEEPEST_NESTING} levels deep`;
    return problem ?? document;
  } catch (error) {
    if (error instanceof ParseError) return problem ?? error.message;
    throw error;
  }
}

/** The parser lets these pass. */
function hasBareAmpersand(text: string): boolean {
  if (!text.includes('&')) return false;
  const markup = text.replace(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>/g, '');
  return /&(?!#?\w+;)/.test(markup);
}

function isTooDeep({ documentElement }: Document): boolean {
  let level = documentElement ? [documentElement] : [];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth === DEEPEST_NESTING) return true;
    level = level.flatMap((element) => [...element.childNodes].filter(isElement));
  }
  return false;
}

function isElement(node: Node): node is Element {
  return node.nodeType === node.ELEMENT_NODE;
}

export function isText(node: Node | null): node is Text {
  return !!node && (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE);
}

/** The options that map XML to fields. */
export interface Naming {
  /** Before the name of an attribute. */
  readonly prefix: string;
  /** The name of an element's own text. */
  readonly valueTag: string;
}

export function namingOf(options: OptionReader): Naming {
  const prefix = options.text('attributePrefix') ?? '_';
  return { prefix, valueTag: options.text('valueTag') ?? '_VALUE' };
}

/** An attribute, a run of text, or an element, under the name of the field that it fills. */
export interface Member {
  readonly name: string;
  /** Up to the first child element. `null` where the options make it stand for NULL. */
  readonly text: string | null;
  /** Of an element: its attributes, then its children and any text that is not blank. */
  readonly members: readonly Member[];
  /** Of an element that has child elements, its content as XML. */
  readonly markup?: () => string;
}

/** Gives a record's root element, or a description of what is wrong. */
export function recordParser(options: OptionReader): (text: string) => Member | string {
  options.refuse({ rowValidationXSDPath: [] });
  const { prefix, valueTag } = namingOf(options);
  const trims = options.flag('ignoreSurroundingSpaces') ?? true;
  const skipsAttributes = options.flag('excludeAttribute') ?? false;
  const dropsPrefixes = options.flag('ignoreNamespace') ?? false;
  const nullValue = options.text('nullValue');
  const nameOf = ({ nodeName }: Node): string =>
    dropsPrefixes ? nodeName.slice(nodeName.lastIndexOf(':') + 1) : nodeName;
  const leaf = (name: string, written: string): Member => {
    const text = trims ? trimUpToSpace(written) : written;
    return { name, text: text === nullValue ? null : text, members: [] };
  };
  const memberOf = (element: Element): Member => {
    const content = contentOf(element);
    const attributes = skipsAttributes ? [] : [...element.attributes];
    const members = attributes.map((attribute) =>
      leaf(prefix + nameOf(attribute), attribute.value),
    );
    for (const part of content) {
      if (typeof part !== 'string') members.push(memberOf(part));
      else if (trimUpToSpace(part) !== '') members.push(leaf(valueTag, part));
    }
    const name = nameOf(element);
    return content.every((part) => typeof part === 'string')
      ? { ...leaf(name, content.join('')), members }
      : { name, text: leadingText(content), members, markup: () => markupOf(element) };
  };
  return (text) => {
    const whole = parseXml(text);
    const document = typeof whole === 'string' ? parseXml(upToEndOfRoot(text)) : whole;
    if (typeof document === 'string') return document;
    return document.documentElement ? memberOf(document.documentElement) : 'it has no element';
  };
}

/** Text, a comment, a CDATA section, an instruction, or a tag, which is the only group. */
const PIECE =
  /[^<]+|<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|(<[^!?](?:"[^"]*"|'[^']*'|[^'">])*>)/gy;

/** Spark stops reading a record where its root element ends. */
function upToEndOfRoot(text: string): string {
  let depth = 0;
  for (const { 1: tag, index } of text.matchAll(PIECE)) {
    if (!tag) continue;
    if (!tag.endsWith('/>')) depth += tag.startsWith('</') ? -1 : 1;
    if (depth === 0) return text.slice(0, index + tag.length);
  }
  return text;
}

/** The child elements, and the runs of text between them. */
function contentOf(element: Element): (Element | string)[] {
  const content: (Element | string)[] = [];
  for (const node of element.childNodes) {
    if (isElement(node)) content.push(node);
    else if (isText(node)) {
      const before = typeof content.at(-1) === 'string' ? (content.pop() as string) : '';
      content.push(before + node.data);
    }
  }
  return content;
}

function leadingText([first]: readonly (Element | string)[]): string {
  return typeof first === 'string' ? trimUpToSpace(first) : '';
}

/** As Spark writes it out again, with nothing escaped. */
function markupOf(element: Element): string {
  const parts = contentOf(element).map((part) => {
    if (typeof part === 'string') return part;
    const attributes = [...part.attributes].map(({ name, value }) => ` ${name}="${value}"`);
    return `<${part.nodeName}${attributes.join('')}>${markupOf(part)}</${part.nodeName}>`;
  });
  return parts.join('');
}

/** Whether the member is only text: it has neither attributes nor child elements. */
export function isPlain({ members, markup }: Member, { valueTag }: Naming): boolean {
  return !markup && members.every(({ name }) => name === valueTag);
}

/** The members of each name, in the order of their first appearance. */
export function membersByName({ members }: Member): Map<string, Member[]> {
  const groups = new Map<string, Member[]>();
  for (const member of members) {
    const group = groups.get(member.name);
    if (group) group.push(member);
    else groups.set(member.name, [member]);
  }
  return groups;
}
