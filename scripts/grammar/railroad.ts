/** Draws one rule as SVG. */

import railroad, { type Shape } from 'railroad-diagrams';
import { type Part, stepsOf } from './productions.js';

const ROW_WIDTH = 960;
const GAP = 20;

railroad.Diagram.INTERNAL_ALIGNMENT = 'left';

/** A choice too wide for the page has a diagram for each alternative. */
export function diagramsOf(body: Part): string[] {
  const isSplit = body.kind === 'choice' && shapeOf(body).width > ROW_WIDTH;
  return (isSplit ? body.parts : [body]).map(wrapped);
}

/** A long sequence goes on in another row, after an ellipsis. */
function wrapped(part: Part): string {
  const rows: Shape[][] = [];
  let used = Infinity;
  for (const shape of stepsOf(part).map(shapeOf)) {
    if (used + shape.width > ROW_WIDTH) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push(shape);
    used += shape.width + GAP;
  }
  return rows
    .map((row, position) => {
      const diagram = railroad.Diagram(...row);
      if (position > 0) diagram.items[0] = railroad.Comment('…');
      if (position < rows.length - 1) diagram.items[row.length + 1] = railroad.Comment('…');
      return compacted(String(diagram.format(6, 2 * GAP, 6, 2)));
    })
    .join('');
}

function shapeOf(part: Part): Shape {
  switch (part.kind) {
    case 'keyword':
    case 'symbol':
      return railroad.Terminal(part.name);
    case 'token':
    case 'rule':
      return link(part.name);
    case 'sequence':
      return railroad.Sequence(...part.parts.map(shapeOf));
    case 'choice':
      return railroad.Choice(0, ...part.parts.map(shapeOf));
    case 'optional': {
      const options = part.part.kind === 'choice' ? part.part.parts : [part.part];
      return railroad.Choice(1, railroad.Skip(), ...options.map(shapeOf));
    }
    case 'zeroOrMore':
      return railroad.ZeroOrMore(shapeOf(part.part));
    case 'oneOrMore':
      return railroad.OneOrMore(shapeOf(part.part), part.separator && shapeOf(part.separator));
  }
}

function link(name: string): Shape {
  return Object.assign(railroad.NonTerminal(name), { tagName: 'a', attrs: { href: `#${name}` } });
}

/** The library writes each stretch of track as an element, in nested groups. One path will do. */
function compacted(svg: string): string {
  const path = /<path d="([^"]*)"><\/path>/g;
  const track = [...svg.matchAll(path)]
    .map(([, steps]) => steps.replace(/[hv]0(?![.\d])/g, '').replace(/^M *[\d.]+ [\d.]+$/, ''))
    .join('');
  const [, width, height] = /viewBox="0 0 (\S+) ([^"]+)"/.exec(svg) ?? [];
  const boxes = svg
    .replace(path, '')
    .replace(/<\/?(g|svg)\b[^>]*>|\n| ry="10"/g, '')
    .replaceAll('></rect>', '/>');
  return `<svg width="${width}" viewBox="-.5 -.5 ${width} ${height}"><path d="${track}"/>${boxes}</svg>`;
}
