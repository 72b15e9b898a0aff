import { SparkError } from '../../errors/spark-error.js';
import { BOOLEAN, type DataType, STRING } from '../../types/data-type.js';
import { type CallSite, type Parameter, scalar } from '../declaration.js';
import { partsTest } from './byte-search.js';
import { partsVectors } from './column-search.js';
import { parseLikePattern, partsOf, textTest } from './like-pattern.js';

const DEFAULT_ESCAPE = '\\';

const PARAMETERS: readonly Parameter[] = [
  { name: 'str', type: STRING },
  { name: 'pattern', type: STRING },
  { name: 'escape', type: 'any', optional: true },
];

function escapeOf(call: CallSite): string {
  const escape = call.arguments.length > 2 ? call.constant(2) : DEFAULT_ESCAPE;
  if (typeof escape === 'string' && escape.length === 1) return escape;
  const message = `The escape of \`${call.name}\` must be a constant of one character.`;
  throw new SparkError('INVALID_ESCAPE_CHAR', message);
}

function checkedType(call: CallSite): DataType {
  escapeOf(call);
  return BOOLEAN;
}

/** Compiles a pattern again only when it differs from that of the row before. */
function matcher(escape: string): (text: string, pattern: string) => boolean {
  let compiled = { pattern: '', test: (text: string): boolean => text === '' };
  return (text, pattern) => {
    if (pattern !== compiled.pattern) {
      compiled = { pattern, test: textTest(parseLikePattern(pattern, escape)) };
    }
    return compiled.test(text);
  };
}

function constantPartsOf(call: CallSite): Uint8Array[] | undefined {
  const pattern = call.constant(1);
  if (typeof pattern !== 'string') return undefined;
  return partsOf(parseLikePattern(pattern, escapeOf(call)));
}

const like = scalar({
  names: ['like'],
  parameters: PARAMETERS,
  returns: checkedType,
  doc: 'Whether the whole string matches the pattern, where `_` is any character and `%` any number of them.',
  examples: [
    ["'kindling' LIKE 'k_n%g'", 'true'],
    ["'50 off' LIKE '50!%%' ESCAPE '!'", 'false'],
  ],
  display([text, pattern], call) {
    const escape = escapeOf(call);
    return `${text} LIKE ${pattern}${escape === DEFAULT_ESCAPE ? '' : ` ESCAPE '${escape}'`}`;
  },
  bind(call) {
    const parts = constantPartsOf(call);
    return { body: matcher(escapeOf(call)), onBytes: parts && partsTest(parts) };
  },
  bindVectors(call) {
    const parts = constantPartsOf(call);
    return parts && partsVectors(parts);
  },
});

const caseInsensitiveLike = scalar({
  names: ['ilike'],
  parameters: PARAMETERS,
  returns: checkedType,
  doc: 'Like `like`, but it ignores case.',
  examples: [["'Kindling' ILIKE 'k%G'", 'true']],
  display: ([text, pattern]) => `ilike(${text}, ${pattern})`,
  bind(call) {
    const matches = matcher(escapeOf(call));
    return (text: string, pattern: string) => matches(text.toLowerCase(), pattern.toLowerCase());
  },
});

export const likeFunctions = [like, caseInsensitiveLike];
