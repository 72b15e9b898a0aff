/** Hadoop's patterns: `*`, `?`, `[a-c]`, `[^a]`, `{a,b}`, and `\` before a plain character. */
import { SparkError } from '../../errors/spark-error.js';
import type { FileStatus } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';

type Lister = Pick<Files, 'status' | 'list'>;

const TOKEN = /\\.|\[[!^]?(?:\\.|[^\]\\])+\]|./gsu;

export function isGlob(path: string): boolean {
  return /[*?[{\\]/.test(path) && !/^https?:/.test(path);
}

/** What a resolved pattern matches, in the order of the paths. */
export async function expandGlob(pattern: string, files: Lister): Promise<FileStatus[]> {
  const found = new Map<string, FileStatus>();
  for (const alternative of alternativesOf(pattern)) {
    for (const entry of await matches(alternative, files)) found.set(entry.path, entry);
  }
  return [...found.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

async function matches(pattern: string, files: Lister): Promise<FileStatus[]> {
  const parts = pattern.split('/');
  const first = parts.findIndex(isGlob);
  const start = await files.status(first < 0 ? pattern : parts.slice(0, first).join('/') || '/');
  let entries = start ? [start] : [];
  for (const part of first < 0 ? [] : parts.slice(first)) {
    const isMatch = nameMatcher(part);
    const step = async ({ path }: FileStatus): Promise<(FileStatus | undefined)[]> =>
      isGlob(part)
        ? (await files.list(path)).filter(({ name }) => isMatch(name))
        : [await files.status(joinPath(path, part))];
    const next = await Promise.all(entries.filter(({ isFolder }) => isFolder).map(step));
    entries = next.flat().filter((entry) => entry !== undefined);
  }
  return entries;
}

export function nameMatcher(pattern: string): (name: string) => boolean {
  const alternatives = alternativesOf(pattern).map((text) =>
    tokensOf(text).map((token) => (token === '*' ? token : characterTest(token, pattern))),
  );
  return (name) => alternatives.some((tests) => matchesAll(tests, Array.from(name)));
}

/** Goes back only to the last `*`, so that no pattern takes more than quadratic time. */
function matchesAll(tests: readonly (RegExp | '*')[], name: readonly string[]): boolean {
  let [next, afterStar, taken] = [0, -1, 0];
  for (let at = 0; at < name.length;) {
    const test = tests.at(next);
    if (test === '*') [afterStar, taken] = [++next, at];
    else if (test?.test(name[at])) [next, at] = [next + 1, at + 1];
    else if (afterStar >= 0) [next, at] = [afterStar, ++taken];
    else return false;
  }
  return tests.slice(next).every((test) => test === '*');
}

function characterTest(token: string, pattern: string): RegExp {
  if (token === '?') return /./su;
  const plain = (text: string) =>
    `\\u{${(text.replace(/^\\(?=.)/s, '').codePointAt(0) ?? 0).toString(16)}}`;
  if (token === '[') throw invalidGlob(pattern, 'a [ is not closed');
  if (!token.startsWith('[')) return new RegExp(plain(token), 'u');
  const isNegated = /^\[[!^]./s.test(token.slice(0, -1));
  const members = token.slice(isNegated ? 2 : 1, -1).replace(/\\.|[^-]/gsu, plain);
  try {
    return new RegExp(`[${isNegated ? '^' : ''}${members}]`, 'u');
  } catch {
    throw invalidGlob(pattern, `the range in ${token} runs backwards`);
  }
}

/** The patterns without braces that a pattern stands for. */
function alternativesOf(pattern: string): string[] {
  const tokens = tokensOf(pattern);
  const open = tokens.indexOf('{');
  if (open < 0) return [pattern];
  const choices = [''];
  for (let at = open + 1, depth = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (token === '}' && depth === 0) {
      const [before, after] = [tokens.slice(0, open).join(''), tokens.slice(at + 1).join('')];
      return choices.flatMap((choice) => alternativesOf(before + choice + after));
    }
    depth += Number(token === '{') - Number(token === '}');
    if (token === ',' && depth === 0) choices.push('');
    else choices[choices.length - 1] += token;
  }
  throw invalidGlob(pattern, 'a { is not closed');
}

function tokensOf(pattern: string): string[] {
  return pattern.match(TOKEN) ?? [];
}

function invalidGlob(pattern: string, reason: string): SparkError {
  return new SparkError('INVALID_ARGUMENT', `The pattern ${pattern} is not valid: ${reason}.`);
}
