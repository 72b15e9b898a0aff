/** A tree that is not yet resolved, as text. It is plain data, so one walk serves every kind of node. */
import { shownPath, shownValue } from '../errors/secrets.js';
import { type DataType, typeName } from '../types/data-type.js';
import { unwrapped } from './frame.js';
import { describeLiteral, drawOutline, type Outline } from './outline.js';
import type { Relation } from './relation.js';
import type { Statement } from './statement.js';
import { partsOf, type SyntaxNode, syntaxNodesIn } from './terms.js';

const RELATION_PROPERTIES = new Set(['input', 'inputs', 'left', 'right', 'query']);

type Properties = readonly [string, unknown][];

/** A DataFrame that is used twice gets a number, and is written out once. */
export function describeSyntax(syntax: Statement | Relation): string {
  const printer = new Printer(repeatedTreesIn(syntax));
  return drawOutline<object>(syntax, (node) => printer.outlineOf(node));
}

function repeatedTreesIn(syntax: object): Set<object> {
  const [seen, repeated] = [new Set<object>(), new Set<object>()];
  for (const part of syntaxNodesIn(syntax).flatMap(partsOf)) {
    if (part.kind !== 'bound') continue;
    if (seen.has(part)) repeated.add(unwrapped(part));
    seen.add(part);
  }
  return repeated;
}

class Printer {
  readonly #numbers = new Map<object, number>();

  constructor(private readonly repeated: ReadonlySet<object>) {}

  outlineOf(syntax: object): Outline<object> {
    const { kind, properties } = this.#read(syntax);
    const isInput = ([key]: [string, unknown]) => RELATION_PROPERTIES.has(key);
    const details = this.#properties(properties.filter((property) => !isInput(property)));
    return {
      text: `${kind.charAt(0).toUpperCase()}${kind.slice(1)} ${details}`.trim(),
      children: properties
        .filter(isInput)
        .flatMap(([, value]) => value)
        .filter(isObject),
    };
  }

  #read(syntax: object): { kind: string; properties: Properties } {
    const node = unwrapped(syntax as Relation);
    const number = this.#numbers.get(node);
    if (number) return { kind: `same as #${number}`, properties: [] };
    let kind: string = node.kind ?? '';
    if (this.repeated.has(node)) {
      this.#numbers.set(node, this.#numbers.size + 1);
      kind += ` #${this.#numbers.size}`;
    }
    return { kind, properties: propertiesOf(node) };
  }

  #properties(properties: Properties): string {
    const describe = ([key, value]: [string, unknown]): string => {
      if (value === true) return key;
      if (typeof value === 'string') return `${key}=${shownValue(key, value)}`;
      if (key === 'paths') return `paths=[${(value as string[]).map(shownPath).join(', ')}]`;
      const isType = (key === 'type' || key === 'schema') && isObject(value) && 'kind' in value;
      return `${key}=${isType ? typeName(value as DataType) : this.#data(value)}`;
    };
    return properties.map(describe).join(', ');
  }

  #data(data: unknown): string {
    if (Array.isArray(data)) return `[${data.map((item) => this.#data(item)).join(', ')}]`;
    if (!isObject(data)) return String(data);
    const node = data as SyntaxNode;
    if (node.kind === 'literal') return describeLiteral(node.value, node.type);
    if (node.kind === 'name' && Array.isArray(node.parts)) return node.parts.join('.');
    const { kind, properties } = this.#read(node);
    return `${kind}(${this.#properties(properties)})`;
  }
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Leaves out what was not written, and data held in memory. */
function propertiesOf(node: object): [string, unknown][] {
  return Object.entries(node).filter(
    ([key, value]: [string, unknown]) =>
      !['kind', 'span', 'storage', 'contents'].includes(key) &&
      value !== undefined &&
      value !== false &&
      !(Array.isArray(value) && value.length === 0),
  );
}
