/** What the shapes of the rules do not show. */

import { PRECEDENCE } from '../../src/parser/rules/operators.js';

export const TITLE = 'Spark SQL, as Kindling parses it';

export const INTRODUCTION =
  'Keywords ignore case, and are names too wherever the words around them allow it. ' +
  'Comments can stand between any two tokens: -- ends with its line, and bracketed ones nest.';

/** Each takes the parser's rules from its first to the next section's. */
export const SECTIONS = [
  { title: 'Statements', first: 'singleStatement' },
  { title: 'Definitions', first: 'createDatabase' },
  { title: 'Queries', first: 'query' },
  { title: 'Relations', first: 'fromClause' },
  { title: 'Expressions', first: 'namedExpression' },
  { title: 'Calls', first: 'functionCall' },
  { title: 'Windows', first: 'windowClause' },
  { title: 'Literals, types and names', first: 'literal' },
];

export const RULE_NOTES: Readonly<Record<string, string>> = {
  remainingText: 'Any tokens up to the end of the statement, kept as text.',
  queryBody: 'INTERSECT binds tighter than UNION, EXCEPT and MINUS.',
  ordering: 'Only DISTRIBUTE BY and SORT BY can go together.',
  pipeOperator: 'An ordering and a limit each need a |> of their own.',
  hint: 'Hints are checked, and have no effect.',
  parameter: 'One whose value is a string or an INT can also stand for any string or integer.',
  binaryOperator:
    'All associate to the left. The characters of >> and >>> must touch. Tightest first: ' +
    PRECEDENCE.map((level) => level.join(' '))
      .reverse()
      .join(', then '),
  argument: 'Only the arguments of struct can have an alias.',
  functionCall: 'Only first, last and any_value take IGNORE NULLS inside the parentheses.',
  literal: 'The name is DATE, TIME, TIMESTAMP, TIMESTAMP_LTZ, TIMESTAMP_NTZ, INTERVAL or X.',
  timestampArithmetic: 'As in timestampadd(DAY, 1, t) and timestampdiff(DAY, a, b).',
  namedType: 'The name is that of a type, as in INT, STRING or DECIMAL(10, 2).',
  setSetting: 'The text is key = value, a key alone, or nothing.',
  resetSetting: 'The text is a key, or nothing.',
};

/** The classes of token that the lexer makes. */
export const TOKEN_NOTES: Readonly<Record<string, string>> = {
  name: 'ASCII letters, digits and _, or any text in backticks: total, 1st, `unit price`. ' +
    "Or IDENTIFIER('text'), which for a whole column, table or function takes any constant.",
  string: `Text in quotes, with backslash escapes unless an r comes first: 'a\\n', "b", r'\\d'.`,
  integer: 'Digits alone: 42.',
  number: 'Digits with an optional fraction, exponent and suffix: 42, .5, 1e3, 7L, 2.5BD.',
  timeUnit:
    'YEAR, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND, or their plurals.',
  anything: 'Any one token or character.',
};
