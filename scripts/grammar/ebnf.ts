/** The grammar in the EBNF notation of the W3C. */

import { INTRODUCTION, RULE_NOTES, TITLE, TOKEN_NOTES } from './notes.js';
import { type Part, type Section, stepsOf } from './productions.js';

const WIDTH = 100;
const MOST_STACKED_SYMBOLS = 8;
const INDENT = ' '.repeat(6);

export function ebnfText(sections: readonly Section[]): string {
  const blocks = [
    comment(`${TITLE}. Generated from the parser by "npm run grammar".`),
    comment(INTRODUCTION),
    ...sections.flatMap(({ title, productions }) => [
      heading(title),
      ...productions.map(({ name, body }) => production(name, body)),
    ]),
    heading('Tokens'),
    ...Object.entries(TOKEN_NOTES).map(([name, note]) => `${name}\n  ::= ${comment(note, INDENT)}`),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function heading(title: string): string {
  return `/* ${`===== ${title} `.padEnd(WIDTH - 6, '=')} */`;
}

function comment(text: string, indent = ''): string {
  return filled(['/*', ...text.split(' '), '*/'], `${indent}   `);
}

function production(name: string, body: Part): string {
  const note = name in RULE_NOTES ? `${comment(RULE_NOTES[name])}\n` : '';
  if (body.kind !== 'choice') return `${note}${name}\n  ::= ${laidOut(body, INDENT)}`;
  const options = body.parts.map((option) => laidOut(option, INDENT));
  const areSymbols = body.parts[0].kind === 'symbol' && body.parts.length > MOST_STACKED_SYMBOLS;
  if (!areSymbols) return `${note}${name}\n  ::= ${options.join('\n    | ')}`;
  const words = options.map((word, position) => (position === 0 ? word : `| ${word}`));
  return `${note}${name}\n  ::= ${filled(words, INDENT)}`;
}

/** As many pieces on each line as fit. A piece of several lines stands alone. */
function filled(pieces: readonly string[], indent: string): string {
  const lines: string[] = [];
  for (const piece of pieces) {
    const joined = `${lines.at(-1)} ${piece}`;
    const fits = lines.length > 0 && !joined.includes('\n');
    if (fits && indent.length + joined.length <= WIDTH) lines[lines.length - 1] = joined;
    else lines.push(piece);
  }
  return lines.join(`\n${indent}`);
}

function laidOut(part: Part, indent: string): string {
  const pieces = stepsOf(part).flatMap(spelledOut);
  return filled(
    pieces.map((piece) => step(piece, indent)),
    indent,
  );
}

/** EBNF has no sign for a loop with a separator. */
function spelledOut(part: Part): readonly Part[] {
  if (part.kind !== 'oneOrMore' || !part.separator) return [part];
  const again: Part = { kind: 'sequence', parts: [part.separator, ...stepsOf(part.part)] };
  return [...stepsOf(part.part).flatMap(spelledOut), { kind: 'zeroOrMore', part: again }];
}

function step(part: Part, indent: string): string {
  switch (part.kind) {
    case 'keyword':
    case 'symbol':
      return `"${part.name}"`;
    case 'token':
    case 'rule':
      return part.name;
    case 'sequence':
    case 'choice':
      return grouped(part, indent);
    case 'optional':
      return `${grouped(part.part, indent)}?`;
    case 'zeroOrMore':
      return `${grouped(part.part, indent)}*`;
    case 'oneOrMore':
      return `${grouped(part.part, indent)}+`;
  }
}

function grouped(part: Part, indent: string): string {
  if ('name' in part) return step(part, indent);
  const options = (part.kind === 'choice' ? part.parts : [part]).map((option) =>
    laidOut(option, `${indent}  `),
  );
  const line = `(${options.join(' | ')})`;
  if (!line.includes('\n') && indent.length + line.length < WIDTH) return line;
  return `( ${options.join(`\n${indent}| `)} )`;
}
