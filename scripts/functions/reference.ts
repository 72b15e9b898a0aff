import type { FunctionDeclaration, Parameter } from '../../src/functions/declaration.js';
import { readingOf } from './conventions.js';
import type { Family } from './families.js';

const TITLES: Readonly<Record<string, string>> = {
  aggregate: 'Aggregates',
  cast: 'Casts',
  collection: 'Arrays, maps and structs',
  conditional: 'Conditionals',
  csv: 'CSV',
  datetime: 'Dates and times',
  generator: 'Generators',
  hash: 'Hashes',
  json: 'JSON',
  math: 'Mathematics',
  collation: 'Collations',
  sketch: 'Sketches',
  spatial: 'Geospatial',
  misc: 'Miscellaneous',
  regexp: 'Regular expressions',
  string: 'Strings',
  url: 'URLs',
  window: 'Window functions',
  xml: 'XML',
};

const INTRODUCTION = `# Functions

<!-- Written by \`npm run functions\` from the declarations in src/functions. Do not edit. -->

Every built-in function of SQL. Each that is not an operator is also in \`functions\`, for [DataFrames](dataframes.md#functions). There a string argument is the name of a column, except for the parameters marked \`°\`, where it is a constant.

Parameters in \`[…]\` may be left out. The examples run as tests, with ANSI mode off, in UTC.
`;

export function referencePage(families: readonly Family[]): string {
  const sections = families
    .map(({ folder, declarations }) => ({ title: titleOf(folder), declarations }))
    .sort((a, b) => a.title.localeCompare(b.title, 'en'));
  const links = sections.map(
    ({ title }) => `[${title}](#${title.toLowerCase().replaceAll(',', '').replaceAll(' ', '-')})`,
  );
  const bodies = sections.map(
    ({ title, declarations }) => `## ${title}\n\n${declarations.map(entry).join('\n')}`,
  );
  return [INTRODUCTION, `${links.join(' · ')}\n`, ...bodies].join('\n');
}

function titleOf(folder: string): string {
  return TITLES[folder] ?? folder[0].toUpperCase() + folder.slice(1).replaceAll('-', ' ');
}

function entry({ names, parameters, doc, examples }: FunctionDeclaration): string {
  const [name, ...aliases] = names;
  const list = parameters.map((parameter, position) => parameterText(parameter, name, position));
  const heading = /^\w/.test(name) ? `${name}(${list.join(', ')})` : name;
  const also =
    aliases.length > 0 ? ` Also ${aliases.map((alias) => `\`${alias}\``).join(', ')}.` : '';
  const lines = examples.map(([sql, result]) =>
    result.includes('\n')
      ? `${sql}\n${result.replace(/^/gm, '-- ')}`
      : `${sql} -- ${result || '(empty)'}`,
  );
  const block = lines.length > 0 ? `\n\`\`\`sql\n${lines.map(visible).join('\n')}\n\`\`\`\n` : '';
  return `### \`${heading}\`\n\n${doc}${also}\n${block}`;
}

function parameterText(parameter: Parameter, name: string, position: number): string {
  const mark = ['operand', 'seed'].includes(readingOf(name, position)) ? '' : '°';
  const text = parameter.name + mark + (parameter.variadic ? '…' : '');
  return parameter.optional || parameter.default ? `[${text}]` : text;
}

/** Control characters would make the page a binary file. */
function visible(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => JSON.stringify(control).slice(1, -1));
}
