import { readFileSync } from 'node:fs';
import { NonTerminal } from 'chevrotain';
import { describe, expect, test } from 'vitest';
import { grammarFiles } from '../../scripts/grammar/files.js';
import { RULE_NOTES } from '../../scripts/grammar/notes.js';
import { NESTED_RULES } from '../../src/parser/nesting.js';
import { SqlParser } from '../../src/parser/parser.js';

const RULES = new SqlParser().getGAstProductions();

function callsIn(node) {
  if (node instanceof NonTerminal) return [node.nonTerminalName];
  return (node.definition ?? []).flatMap(callsIn);
}

/** The rules that can be reached from one, without going through those to avoid. */
function reachedFrom(name, avoided = []) {
  const reached = new Set(callsIn(RULES[name]));
  for (const next of reached) {
    if (!avoided.includes(next)) for (const call of callsIn(RULES[next])) reached.add(call);
  }
  return reached;
}

describe('the rules', () => {
  test("pass Chevrotain's checks", () => {
    expect(() => new SqlParser({ validate: true })).not.toThrow();
  });

  test('are all in use', () => {
    const used = reachedFrom('singleStatement');
    const starts = Object.keys(RULES).filter((name) => !used.has(name));
    expect(starts).toEqual(['singleStatement', 'schema']);
  });

  test('contain themselves only by way of a rule that limits nesting', () => {
    const unlimited = Object.keys(RULES).filter(
      (name) => !NESTED_RULES.includes(name) && reachedFrom(name, NESTED_RULES).has(name),
    );
    expect(unlimited).toEqual([]);
  });
});

describe('grammar/', () => {
  const files = grammarFiles();
  const page = files['index.html'];
  const captures = (pattern) => [...page.matchAll(pattern)].map((match) => match[1]);

  test.each(Object.keys(files))('%s is current', (name) => {
    const committed = readFileSync(new URL(`../../grammar/${name}`, import.meta.url), 'utf8');
    const isCurrent = committed.replaceAll('\r\n', '\n') === files[name];
    expect(isCurrent, 'It is stale: run "npm run grammar".').toBe(true);
  });

  test('every link leads to a place in the page, and nothing is loaded', () => {
    const places = captures(/ id="([^"]*)"/g).map((id) => `#${id}`);
    expect(new Set(captures(/href="([^"]*)"/g))).toEqual(new Set(places));
    expect(page).not.toMatch(/<script|<link|src=|url\(|@import|https?:/);
  });

  test('every note belongs to a rule', () => {
    expect(Object.keys(RULE_NOTES).filter((name) => !(name in RULES))).toEqual([]);
  });
});
