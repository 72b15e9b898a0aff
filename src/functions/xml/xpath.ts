/** XPath 1.0 over XML text. */
import type { Node } from '@xmldom/xmldom';
import xpath from 'xpath';
import { SparkError } from '../../errors/spark-error.js';
import { parseXml } from './document.js';

/** The package's declarations leave out `parse`, which its documentation describes. */
interface CompiledPath {
  evaluate(options: {
    node: Node;
    allowAnyNamespaceForNoPrefix: boolean;
    namespaces: (prefix: string) => string;
  }): XPathResult;
}

export interface XPathResult {
  booleanValue(): boolean;
  numberValue(): number;
  stringValue(): string;
  /** Only a set of nodes has it. */
  toArray?(): Node[];
}

/** Spark ignores namespaces: a name matches whatever its prefix, and a prefix in the path nothing. */
const WITHOUT_NAMESPACES = { allowAnyNamespaceForNoPrefix: true, namespaces: () => '\0' };

export function compileXPath(path: string): (xml: string) => XPathResult {
  let compiled: CompiledPath | undefined;
  return (xml) => {
    const node = parseXml(xml);
    if (typeof node === 'string')
      throw new SparkError('INVALID_ARGUMENT', `The text is not XML: ${node}.`);
    // The parser keeps the XML declaration and the space around the root, which are not nodes.
    for (const child of [...node.childNodes]) {
      if (
        child.nodeType === child.TEXT_NODE ||
        (child.nodeName === 'xml' && child !== node.documentElement)
      )
        node.removeChild(child);
    }
    try {
      compiled ??= (xpath as unknown as { parse(path: string): CompiledPath }).parse(path);
      return compiled.evaluate({ node, ...WITHOUT_NAMESPACES });
    } catch (cause) {
      throw new SparkError('INVALID_ARGUMENT', `'${path}' is not a valid XPath.`, { cause });
    }
  };
}

/** An element has no value of its own. Text that CDATA interrupts counts once, for its first part. */
export function nodeValues(result: XPathResult): (string | null)[] {
  const nodes = result.toArray?.();
  if (!nodes) throw new SparkError('INVALID_ARGUMENT', '`xpath` needs a path that selects nodes.');
  return nodes
    .filter((node) => !(isText(node) && isText(node.previousSibling)))
    .map(({ nodeValue }) => nodeValue);
}

function isText(node: Node | null | undefined): boolean {
  return !!node && (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE);
}
