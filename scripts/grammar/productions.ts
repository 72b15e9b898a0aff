/** Reads the shape that Chevrotain records for each rule, and tidies it for people to read. */

import { isDeepStrictEqual } from 'node:util';
import * as chevrotain from 'chevrotain';
import { SqlParser } from '../../src/parser/parser.js';
import { isTokenClass } from '../../src/parser/tokens.js';
import { SECTIONS } from './notes.js';

export type Part =
  | { readonly kind: 'keyword' | 'symbol' | 'token' | 'rule'; readonly name: string }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Part[] }
  | { readonly kind: 'optional' | 'zeroOrMore'; readonly part: Part }
  | { readonly kind: 'oneOrMore'; readonly part: Part; readonly separator?: Part };

export interface Section {
  readonly title: string;
  readonly productions: readonly { readonly name: string; readonly body: Part }[];
}

/** Rules that differ from another only in their error messages. */
const SYNONYMS: Readonly<Record<string, string>> = {
  declaredName: 'identifier',
  objectName: 'qualifiedName',
};

export function readSections(): Section[] {
  const rules = Object.values(new SqlParser({ validate: true }).getGAstProductions());
  const starts = SECTIONS.map(({ first }) => rules.findIndex(({ name }) => name === first));
  return SECTIONS.map(({ title }, position) => ({
    title,
    productions: rules
      .slice(starts[position], starts.at(position + 1))
      .filter(({ name }) => !(name in SYNONYMS))
      .map(({ name, definition }) => ({ name, body: sequenceOf(definition) })),
  }));
}

function partOf(node: chevrotain.IProduction): Part {
  if (node instanceof chevrotain.Terminal) {
    const { name } = node.terminalType;
    if (isTokenClass(node.terminalType)) return { kind: 'token', name };
    return { kind: /^\w/.test(name) ? 'keyword' : 'symbol', name };
  }
  if (node instanceof chevrotain.NonTerminal) {
    return { kind: 'rule', name: SYNONYMS[node.nonTerminalName] ?? node.nonTerminalName };
  }
  if (node instanceof chevrotain.Alternative) return sequenceOf(node.definition);
  if (node instanceof chevrotain.Option) {
    const part = sequenceOf(node.definition);
    return { kind: 'optional', part };
  }
  if (node instanceof chevrotain.Repetition) {
    return { kind: 'zeroOrMore', part: sequenceOf(node.definition) };
  }
  if (node instanceof chevrotain.RepetitionMandatory) {
    return { kind: 'oneOrMore', part: sequenceOf(node.definition) };
  }
  if (node instanceof chevrotain.RepetitionMandatoryWithSeparator) return listOf(node);
  if (node instanceof chevrotain.RepetitionWithSeparator) {
    return { kind: 'optional', part: listOf(node) };
  }
  if (node instanceof chevrotain.Alternation) {
    const options = node.definition.map(partOf);
    const parts = options.flatMap((part) => (part.kind === 'choice' ? part.parts : [part]));
    return { kind: 'choice', parts };
  }
  throw new Error(`There is no notation for a ${node.constructor.name}.`);
}

function listOf({ definition, separator }: chevrotain.RepetitionWithSeparator): Part {
  const part = sequenceOf(definition);
  return { kind: 'oneOrMore', part, separator: { kind: 'symbol', name: separator.name } };
}

function sequenceOf(nodes: readonly chevrotain.IProduction[]): Part {
  return sequence(nodes.map(partOf).flatMap(stepsOf).reduce(appendFoldingLoops, []));
}

function sequence(parts: readonly Part[]): Part {
  return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
}

export function stepsOf(part: Part): readonly Part[] {
  return part.kind === 'sequence' ? part.parts : [part];
}

/** `a ("," a)*` and `a a*` each become one loop over `a`. */
function appendFoldingLoops(earlier: readonly Part[], next: Part): Part[] {
  if (next.kind === 'zeroOrMore') {
    const steps = stepsOf(next.part);
    for (const separator of [undefined, steps[0]]) {
      const item = separator ? steps.slice(1) : steps;
      if (item.length > 0 && isDeepStrictEqual(earlier.slice(-item.length), item)) {
        const loop: Part = { kind: 'oneOrMore', part: sequence(item), separator };
        return [...earlier.slice(0, -item.length), loop];
      }
    }
  }
  return [...earlier, next];
}
