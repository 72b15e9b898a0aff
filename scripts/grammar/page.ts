/** The page of railroad diagrams: one file, with no script and nothing to load. */

import { INTRODUCTION, RULE_NOTES, TITLE, TOKEN_NOTES } from './notes.js';
import type { Section } from './productions.js';
import { diagramsOf } from './railroad.js';

const STYLE = `
:root { color-scheme: light dark; --ink: #222; --word: #fdebd3; --rule: #e2edfb; --link: #1756a9 }
@media (prefers-color-scheme: dark) {
  :root { --ink: #ddd; --word: #53391a; --rule: #1d3350; --link: #8fbcf7 }
}
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 3rem; border-bottom: 1px solid #8886 }
h3 { font: bold 1rem monospace; margin: 1.75rem 0 .25rem }
h3:target { background: var(--word) }
p { margin: .25rem 0 }
a { color: var(--link); text-decoration: none }
nav { margin-top: 1.5rem; font-size: .9rem }
nav a { margin-left: .5rem }
svg { display: block; max-width: 100%; overflow: visible }
path { fill: none; stroke: var(--ink); stroke-width: 1.3 }
rect { fill: var(--word); stroke: var(--ink) }
text { font: 13px monospace; text-anchor: middle; fill: var(--ink) }
a rect { fill: var(--rule) }
a:hover rect { stroke-width: 2 }
`;

export function diagramPage(sections: readonly Section[]): string {
  const lines = [
    '<!doctype html>',
    '<!-- Generated from the parser by "npm run grammar". -->',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${TITLE}</title>`,
    `<style>${STYLE}</style>`,
    `<h1>${TITLE}</h1>`,
    '<p>Follow a track from left to right. A round box is text to write, and a square one links to its rule.</p>',
    paragraph(INTRODUCTION),
    '<nav>',
    ...sections.map(({ title, productions }) =>
      contents(
        title,
        productions.map(({ name }) => name),
      ),
    ),
    contents('Tokens', Object.keys(TOKEN_NOTES)),
    '</nav>',
    ...sections.flatMap(section),
    '<h2>Tokens</h2>',
    ...Object.entries(TOKEN_NOTES).map(([name, note]) => heading(name) + paragraph(note)),
  ];
  return `${lines.join('\n')}\n`;
}

function contents(title: string, names: readonly string[]): string {
  const links = names.map((name) => `<a href="#${name}">${name}</a>`);
  return `<p><b>${title}</b> ${links.join(' ')}</p>`;
}

function section({ title, productions }: Section): string[] {
  const rules = productions.map(({ name, body }) => {
    const note = name in RULE_NOTES ? paragraph(RULE_NOTES[name]) : '';
    return heading(name) + note + diagramsOf(body).join('<p>or</p>');
  });
  return [`<h2>${title}</h2>`, ...rules];
}

function heading(name: string): string {
  return `<h3 id="${name}">${name}</h3>`;
}

function paragraph(text: string): string {
  return `<p>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</p>`;
}
