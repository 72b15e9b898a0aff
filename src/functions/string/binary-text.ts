/** Binaries written as text: in hexadecimal and in Base64. */
import { SparkError } from '../../errors/spark-error.js';
import { literal, nullOnError } from '../../logical/build.js';
import { setting } from '../../settings/settings.js';
import { encodeBase64, formatBytes } from '../../types/binary-text.js';
import { BIGINT, BINARY, STRING } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { type CallSite, rewrite, scalar } from '../declaration.js';

const hex = scalar({
  names: ['hex'],
  takesTextApart: true,
  parameters: [{ name: 'expr', type: [BIGINT, BINARY, STRING] }],
  returns: STRING,
  doc: "The hexadecimal digits of a BIGINT in two's complement, or of a string's or a binary's bytes.",
  examples: [
    ['hex(-2)', 'FFFFFFFFFFFFFFFE'],
    ["hex('é')", 'C3A9'],
  ],
  bind({ types: [{ kind }] }) {
    if (kind === 'binary') return (bytes: Uint8Array) => formatBytes(bytes, 'HEX');
    if (kind === 'string') return (text: string) => formatBytes(encodeUtf8(text), 'HEX');
    return (value: Exact) => BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();
  },
});

export function decodeHex(text: string): Uint8Array | null {
  if (/[^\da-f]/i.test(text)) return null;
  const digits = text.length % 2 === 0 ? text : `0${text}`;
  return new Uint8Array(digits.length / 2).map((_, at) =>
    parseInt(digits.slice(2 * at, 2 * at + 2), 16),
  );
}

const unhex = scalar({
  names: ['unhex'],
  parameters: [{ name: 'expr', type: STRING }],
  returns: BINARY,
  nullable: true,
  doc: 'The bytes that hexadecimal digits stand for, or NULL if there is any other character.',
  examples: [["unhex('6f616B')", 'oak']],
  bind: () => decodeHex,
});

const base64 = scalar({
  names: ['base64'],
  takesTextApart: true,
  parameters: [{ name: 'bin', type: BINARY }],
  returns: STRING,
  doc: 'The bytes in Base64, with a carriage return and a line feed after each 76 characters.',
  examples: [["base64('fire')", 'ZmlyZQ==']],
  bind: ({ settings }) =>
    setting(settings, 'spark.sql.chunkBase64String.enabled')
      ? (bytes: Uint8Array) => encodeBase64(bytes).replace(/.{76}(?!$)/g, '$&\r\n')
      : encodeBase64,
});

/** As MIME has it, other characters are skipped. Padding may be absent, but not wrong. */
function decodeBase64(text: string): Uint8Array | null {
  const paddingAt = text.includes('=') ? text.indexOf('=') : text.length;
  const digits = text.slice(0, paddingAt).replace(/[^a-z\d+/]/gi, '');
  const ending = [/^$/, undefined, /^(==[^a-z\d+/]*)?$/i, /^(=[^a-z\d+/]*)?$/i][digits.length % 4];
  if (!ending?.test(text.slice(paddingAt))) return null;
  return Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
}

const unbase64 = scalar({
  names: ['unbase64'],
  parameters: [{ name: 'str', type: STRING }],
  returns: BINARY,
  doc: 'The bytes that Base64 text stands for. Characters outside its alphabet are skipped.',
  examples: [["unbase64('Zmly ZQ')", 'fire']],
  bind: () => (text: string) => {
    const bytes = decodeBase64(text);
    if (bytes) return bytes;
    throw new SparkError('INVALID_ARGUMENT', `'${text}' does not end as Base64 must.`);
  },
});

export function decodeStrictBase64(text: string): Uint8Array | null {
  const compact = text.replace(/[\t-\r ]/g, '');
  return /^[a-z\d+/]*={0,2}$/i.test(compact) && !/=\s/.test(text) ? decodeBase64(compact) : null;
}

const DECODERS = new Map([
  ['hex', decodeHex],
  ['base64', decodeStrictBase64],
  ['utf-8', encodeUtf8],
  ['utf8', encodeUtf8],
]);

function decoderOf(call: CallSite): ((text: string) => Uint8Array | null) | undefined {
  const format = call.arguments.length > 1 ? call.constant(1) : 'hex';
  return typeof format === 'string' ? DECODERS.get(format.toLowerCase()) : undefined;
}

const toBinary = scalar({
  names: ['to_binary'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'fmt', type: STRING, optional: true, constant: true },
  ],
  returns(call) {
    if (decoderOf(call) || call.constant(1) === null) return BINARY;
    const message = `The format of \`${call.name}\` must be 'hex', 'base64', 'utf-8' or 'utf8'.`;
    throw new SparkError('DATATYPE_MISMATCH.INVALID_ARG_VALUE', message);
  },
  nullable: true,
  doc: "The bytes that the text stands for in the format 'hex' (the default), 'base64' or 'utf-8'.",
  examples: [["to_binary('b2Fr', 'base64')", 'oak']],
  bind(call) {
    const decode = decoderOf(call);
    return (text: string, format = 'hex') => {
      const bytes = decode?.(text);
      if (bytes) return bytes;
      const message = `'${text}' is not valid ${format}. Use \`try_to_binary\` to get NULL instead.`;
      throw new SparkError('CONVERSION_INVALID_INPUT', message);
    };
  },
});

const tryToBinary = rewrite({
  names: ['try_to_binary'],
  parameters: toBinary.parameters,
  doc: 'Like `to_binary`, but NULL for text or a format that is not valid.',
  examples: [["try_to_binary('xyz')", 'NULL']],
  rewrite(site, { call }) {
    const operands = decoderOf(site) ? site.arguments : [site.arguments[0], literal(null, STRING)];
    return nullOnError(call('to_binary', ...operands));
  },
});

export const binaryTextFunctions = [hex, unhex, base64, unbase64, toBinary, tryToBinary];
