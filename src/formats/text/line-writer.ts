import type { OptionReader } from '../../functions/records/options.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import type { FileWriter } from '../format.js';
import { compressing } from './compression.js';
import { declaredEncoding, decoderFor } from './encodings.js';
import { lineSeparatorOf } from './lines.js';

export interface LineFormat {
  readonly extension: string;
  readonly header?: string;
  readonly lineOf: (row: Value[]) => string;
}

/** Writes a line for each row, as the options `lineSep`, `encoding` and `compression` say. */
export function lineWriter(format: LineFormat, options: OptionReader): FileWriter {
  const { extension, header, lineOf } = format;
  const ending = lineSeparatorOf(options) ?? '\n';
  const encoding = declaredEncoding(options) ?? 'utf-8';
  const encode = encoderFor(encoding);
  const opening =
    (encoding === 'utf-16' ? '\ufeff' : '') + (header === undefined ? '' : header + ending);
  const startFile: FileWriter['startFile'] = () => {
    let unwritten = opening;
    return {
      push(batch) {
        const text = unwritten + rowsOf(batch).map(lineOf).join(ending) + ending;
        unwritten = '';
        return encode(text);
      },
      finish: () => encode(unwritten),
    };
  };
  return compressing({ extension, startFile }, options);
}

function encoderFor(encoding: string): (text: string) => Uint8Array {
  if (encoding === 'utf-8') return encodeUtf8;
  if (encoding.startsWith('utf-16')) return (text) => encodeUtf16(text, encoding === 'utf-16le');
  const codes = codesOf(encoding);
  return (text) => {
    const bytes: number[] = [];
    for (const character of text) {
      const code = codes.get(character);
      if (!code) throw new Error(`the encoding ${encoding} has no character '${character}'`);
      bytes.push(...code);
    }
    return Uint8Array.from(bytes);
  };
}

function encodeUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++)
    view.setUint16(at * 2, text.charCodeAt(at), isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** The web has only decoders for code pages, so this asks one about each code of one or two bytes. */
function codesOf(encoding: string): Map<string, readonly number[]> {
  const decode = decoderFor(encoding, 'replace');
  const codes = new Map<string, readonly number[]>();
  const learn = (...code: number[]): boolean => {
    const text = (decode(Uint8Array.from(code)) ?? '') + (decode(undefined) ?? '');
    const isCharacter = text.length === 1 && text !== '\ufffd';
    if (isCharacter && !codes.has(text)) codes.set(text, code);
    return isCharacter;
  };
  for (let first = 0; first < 0x100; first++) {
    if (learn(first)) continue;
    for (let second = 0x40; second < 0x100; second++) learn(first, second);
  }
  return codes;
}
