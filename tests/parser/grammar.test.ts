import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decisionTable } from '../../scripts/grammar/decision-table.js';
import { grammarFiles } from '../../scripts/grammar/files.js';
import { RULE_NOTES } from '../../scripts/grammar/notes.js';
import { Recorder } from '../../scripts/grammar/recorder.js';
import { RULES } from '../../src/parser/rules/index.js';

describe('validation', () => {
  test("the rules pass Chevrotain's checks", () => {
    expect(() => new Recorder(RULES)).not.toThrow();
  });

  test('the checks find left recursion', () => {
    const rules = { ...RULES, hint: ($) => $.rule('hint') };
    expect(() => new Recorder(rules)).toThrow(/Left Recursion/);
  });

  test('the checks find alternatives that no gate tells apart', () => {
    const hint = ($) =>
      $.oneOf(
        () => $.expect('(', 'ALL'),
        () => $.expect('(', 'ANY'),
      );
    expect(() => new Recorder({ ...RULES, hint })).toThrow(/Ambiguous/);
  });
});

test('the table of decisions is current', () => {
  const url = new URL('../../src/parser/decision-table.ts', import.meta.url);
  const isCurrent = readFileSync(url, 'utf8').replaceAll('\r\n', '\n') === decisionTable();
  expect(isCurrent, 'It is stale: run "npm run grammar".').toBe(true);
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
