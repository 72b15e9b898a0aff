/** XPath 1.0 over XML text. */
import type { Document, Node } from '@xmldom/xmldom';
import xpath from 'xpath';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { isText, parseXml } from './document.js';

/** The package's declarations leave out `parse`, which its documentation describes. */
interface CompiledPath {
  evaluate(options: { node: Node; namespaces: (prefix: string) => string }): XPathResult;
}

export interface XPathResult {
  booleanValue(): boolean;
  numberValue(): number;
  stringValue(): string;
  /** Only a set of nodes has it. */
  toArray?(): Node[];
}

/** Spark ignores namespaces: a name matches whatever its prefix, and a prefix in the path nothing. */
const WITHOUT_PREFIX = { prefix: null, namespaceURI: null };

export function compileXPath(path: string): (xml: string) => XPathResult {
  let compiled: CompiledPath | undefined;
  return (xml) => {
    if (/<!(ENTITY|ATTLIST)\s/.test(xml))
      throw notImplemented('entities and defaults declared in a DTD');
    const node = parseXml(xml);
    if (typeof node === 'string')
      throw new SparkError('INVALID_ARGUMENT', `The text is not XML: ${node}.`);
    prepare(node);
    try {
      compiled ??= (xpath as unknown as { parse(path: string): CompiledPath }).parse(path);
      return compiled.evaluate({ node, namespaces: (prefix) => prefix });
    } catch (cause) {
      throw new SparkError('INVALID_ARGUMENT', `'${path}' is not a valid XPath.`, { cause });
    }
  };
}

/** Of text that CDATA interrupts, the first part: all that Spark's `xpath` gives for it. */
const FIRST_PARTS = new WeakMap<Node, string | null>();

/** Leaves the nodes that XPath knows: no XML declaration, no namespaces, no two texts in a row. */
function prepare(document: Document): void {
  for (const child of [...document.childNodes]) {
    const isDeclaration = child.nodeName === 'xml' && child !== document.documentElement;
    if (isDeclaration || isText(child)) document.removeChild(child);
  }
  for (const element of [...document.getElementsByTagName('*')]) {
    // Spark lists attributes in the order of their names.
    for (const attribute of [...element.attributes].sort((a, b) => (a.name < b.name ? -1 : 1))) {
      element.removeAttributeNode(attribute);
      if (/^xmlns(:|$)/.test(attribute.name)) continue;
      element.setAttributeNode(attribute);
      Object.assign(attribute, WITHOUT_PREFIX);
    }
    Object.assign(element, WITHOUT_PREFIX);
    for (const child of [...element.childNodes]) {
      const before = child.previousSibling;
      if (!isText(child) || !isText(before)) continue;
      if (!FIRST_PARTS.has(before)) FIRST_PARTS.set(before, before.data);
      before.appendData(child.data);
      element.removeChild(child);
    }
  }
}

/** An element has no value of its own. */
export function nodeValues(result: XPathResult): (string | null)[] {
  const nodes = result.toArray?.();
  if (!nodes) throw new SparkError('INVALID_ARGUMENT', '`xpath` needs a path that selects nodes.');
  return nodes.map((node) => FIRST_PARTS.get(node) ?? node.nodeValue);
}
