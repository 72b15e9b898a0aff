import { ebnfText } from './ebnf.js';
import { diagramPage } from './page.js';
import { readSections } from './productions.js';

/** The generated files of `grammar/`, by name. */
export function grammarFiles(): Record<string, string> {
  const sections = readSections();
  return { 'spark-sql.ebnf': ebnfText(sections), 'index.html': diagramPage(sections) };
}
