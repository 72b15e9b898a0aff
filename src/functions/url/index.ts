import { SparkError } from '../../errors/spark-error.js';
import { STRING } from '../../types/data-type.js';
import { replaceInvalidUtf8 } from '../../types/utf8.js';
import type { Behavior } from '../behavior.js';
import {
  type Body,
  type FunctionDeclaration,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import { patternCompiler, regexpLibrary } from '../regexp/library.js';
import { parseUri, type Uri } from './uri.js';

const PARTS = new Map<string, (uri: Uri) => string | undefined>([
  ['PROTOCOL', (uri) => uri.scheme],
  ['AUTHORITY', (uri) => uri.authority],
  ['USERINFO', (uri) => uri.userInfo],
  ['HOST', (uri) => uri.host],
  ['PATH', (uri) => uri.path],
  ['QUERY', (uri) => uri.query],
  ['FILE', ({ path, query }) => (query === undefined ? path : `${path}?${query}`)],
  ['REF', (uri) => uri.fragment],
]);

function parsing(failsInAnsiMode: boolean): Behavior<ScalarFunction> {
  return {
    library: regexpLibrary,
    parameters: [
      { name: 'url', type: STRING, strict: true },
      { name: 'partToExtract', type: STRING, strict: true },
      { name: 'key', type: STRING, strict: true, optional: true },
    ],
    returns: STRING,
    nullable: true,
    bind({ settings }): Body {
      const compile = patternCompiler();
      return (url: string, part: string, key?: string) => {
        if (key !== undefined && part !== 'QUERY') return null;
        const uri = parseUri(url);
        if (!uri && failsInAnsiMode && settings.ansi) {
          const message = `'${url}' is not a valid URL. Use \`try_parse_url\` to get NULL instead.`;
          throw new SparkError('INVALID_URL', message);
        }
        const found = (uri && PARTS.get(part)?.(uri)) ?? null;
        if (found === null || key === undefined) return found;
        // Spark reads the key as a regular expression.
        return compile(`(&|^)${key}=([^&]*)`).first(found)?.[2] ?? null;
      };
    },
  };
}

function encodeForm(text: string): string {
  return encodeURIComponent(replaceInvalidUtf8(text)).replace(/[!'()~]|%20/g, (found) =>
    found === '%20' ? '+' : `%${found.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function decodeForm(text: string): string | null {
  if (/%(?![\da-f+][\da-f])/i.test(text)) return null;
  return text.replace(/\+|(?:%..)+/g, (escapes) =>
    escapes === '+'
      ? ' '
      : decoder.decode(Uint8Array.from(escapes.slice(1).split('%'), (byte) => parseInt(byte, 16))),
  );
}

const CODING = { parameters: [{ name: 'str', type: STRING }], returns: STRING, nullable: true };

export const urlFunctions: readonly FunctionDeclaration[] = [
  scalar({
    names: ['parse_url'],
    doc:
      `A part of a URL: ${[...PARTS.keys()].join(', ')}; or the value of a key in its QUERY. ` +
      'A URL that is not valid gives NULL, or an error in ANSI mode.',
    examples: [["parse_url('https://example.com/a?x=1&y=2', 'QUERY', 'y')", '2']],
    ...parsing(true),
  }),
  scalar({
    names: ['try_parse_url'],
    doc: 'Like `parse_url`, but NULL for a URL that is not valid, in either mode.',
    examples: [["try_parse_url('no url', 'PATH')", 'NULL']],
    ...parsing(false),
  }),
  scalar({
    names: ['url_encode'],
    takesTextApart: true,
    doc: 'The string as `application/x-www-form-urlencoded`.',
    examples: [["url_encode('a b/é')", 'a+b%2F%C3%A9']],
    ...CODING,
    bind: () => encodeForm,
  }),
  scalar({
    names: ['url_decode'],
    takesTextApart: true,
    doc: 'The reverse of `url_encode`.',
    examples: [["url_decode('a+b%2F')", 'a b/']],
    ...CODING,
    bind: () => (text: string) => {
      const decoded = decodeForm(text);
      if (decoded !== null) return decoded;
      const message = `In '${text}', a % lacks its two hexadecimal digits.`;
      throw new SparkError('CANNOT_DECODE_URL', message);
    },
  }),
  scalar({
    names: ['try_url_decode'],
    takesTextApart: true,
    doc: 'Like `url_decode`, but NULL where that fails.',
    examples: [["try_url_decode('100%')", 'NULL']],
    ...CODING,
    bind: () => decodeForm,
  }),
];
