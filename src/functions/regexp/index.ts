/** The functions of Java's regular expressions. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { callText } from '../../syntax/name-text.js';
import { arrayType, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type Body, type FunctionDeclaration, type Parameter, scalar } from '../declaration.js';
import { memoized } from '../memoize.js';
import { positiveConstant } from '../positive-constant.js';
import { checkValueSize } from '../size-limit.js';
import { characterCount } from '../string/characters.js';
import type { PatternMatch } from './backtracker.js';
import { patternCompiler, regexpLibrary } from './library.js';
import type { Pattern } from './pattern.js';
import { splitFunctions } from './split.js';

const TEXT_AND_PATTERN: readonly Parameter[] = [
  { name: 'str', type: STRING },
  { name: 'regexp', type: STRING },
];
const GROUP: Parameter = { name: 'idx', type: INT, default: literal(1, INT) };

function searching(search: (pattern: Pattern, text: string, group: number) => Value) {
  return {
    library: regexpLibrary,
    bind(): Body {
      const compile = patternCompiler();
      return (text: string, source: string, group: number) => search(compile(source), text, group);
    },
  };
}

/** Spark checks the group's number only once there is a match. */
function groupOf(match: PatternMatch, group: number): string {
  if (group >= 0 && group < match.length) return match[group] ?? '';
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
    `The pattern has groups from 0 to ${match.length - 1}, and so no group ${group}.`,
  );
}

const rlike = scalar({
  names: ['rlike', 'regexp', 'regexp_like'],
  parameters: TEXT_AND_PATTERN,
  returns: BOOLEAN,
  doc: 'Whether the Java regular expression matches anywhere in the string.',
  examples: [["'kindling' RLIKE '(?i)^K.n'", 'true']],
  display: (texts, { name }) => callText(name.toUpperCase(), texts),
  ...searching((pattern, text) => pattern.test(text)),
});

const extract = scalar({
  names: ['regexp_extract'],
  parameters: [...TEXT_AND_PATTERN, GROUP],
  returns: STRING,
  doc: 'A group of the first match, or the empty string. Group 0 is the whole match.',
  examples: [["regexp_extract('10-25', '([0-9]+)-([0-9]+)', 2)", '25']],
  ...searching((pattern, text, group) => {
    const match = pattern.first(text);
    return match ? groupOf(match, group) : '';
  }),
});

const extractAll = scalar({
  names: ['regexp_extract_all'],
  takesTextApart: true,
  parameters: [...TEXT_AND_PATTERN, GROUP],
  returns: arrayType(STRING),
  doc: 'A group of each match.',
  examples: [["regexp_extract_all('a1 b2', '([a-z])[0-9]')", '["a","b"]']],
  ...searching((pattern, text, group) => {
    const found: string[] = [];
    pattern.each(text, (match) => found.push(groupOf(match, group)));
    return found;
  }),
});

const count = scalar({
  names: ['regexp_count'],
  parameters: TEXT_AND_PATTERN,
  returns: INT,
  doc: 'The number of matches.',
  examples: [["regexp_count('kindling', 'in')", '2']],
  ...searching((pattern, text) => {
    let matches = 0;
    pattern.each(text, () => matches++);
    return matches;
  }),
});

const substring = scalar({
  names: ['regexp_substr'],
  parameters: TEXT_AND_PATTERN,
  returns: STRING,
  nullable: true,
  doc: 'The first match, or NULL if there is none or it is empty.',
  examples: [["regexp_substr('room 101', '[0-9]+')", '101']],
  ...searching((pattern, text) => pattern.first(text)?.[0] || null),
});

const position = scalar({
  names: ['regexp_instr'],
  parameters: [...TEXT_AND_PATTERN, { ...GROUP, default: literal(0, INT) }],
  returns: INT,
  doc: 'The position of the first match, from 1, or 0. As in Spark, `idx` has no effect.',
  examples: [["regexp_instr('room 101', '[0-9]+')", '6']],
  ...searching((pattern, text) => {
    const match = pattern.first(text);
    return match ? characterCount(text.slice(0, match.index)) + 1 : 0;
  }),
});

const replace = scalar({
  names: ['regexp_replace'],
  library: regexpLibrary,
  parameters: [
    ...TEXT_AND_PATTERN,
    { name: 'rep', type: STRING },
    { name: 'position', type: INT, default: literal(1, INT), constant: true },
  ],
  returns(call) {
    if (call.constant(3) !== null) positiveConstant(call, 3);
    return STRING;
  },
  doc: 'Replaces each match from `position` on. In `rep`, `$1` and `${name}` stand for groups.',
  examples: [["regexp_replace('10-25', '([0-9]+)-([0-9]+)', '$2-$1')", '25-10']],
  bind() {
    const { Pattern, parseReplacement } = regexpLibrary.module;
    const compile = memoized((source) => {
      const pattern = new Pattern(source);
      return { pattern, expansion: memoized((text) => parseReplacement(text, pattern.tree)) };
    });
    return (whole: string, source: string, replacement: string, start: number) => {
      const { pattern, expansion } = compile(source);
      if (start > Math.max(whole.length, 1)) return whole;
      const text = whole.slice(start - 1);
      let result = whole.slice(0, start - 1);
      let copied = 0;
      pattern.each(text, (match) => {
        result += text.slice(copied, match.index) + expansion(replacement)(match);
        copied = match.index + match[0].length;
        checkValueSize(result.length, 'characters');
      });
      return result + text.slice(copied);
    };
  },
});

export const regexpFunctions: readonly FunctionDeclaration[] = [
  rlike,
  extract,
  extractAll,
  count,
  substring,
  position,
  replace,
  ...splitFunctions,
];
