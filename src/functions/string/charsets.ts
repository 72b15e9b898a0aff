/** The character sets that `encode` and `decode` know. They load this module on first use. */
import { findCharset } from '../../codecs/charsets.js';
import { byteOrderMarkOf } from '../../codecs/signatures.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { setting, type Settings } from '../../settings/settings.js';

/** Each gives `undefined` for a value that is not valid in the character set. */
export interface Conversions {
  encode(text: string): Uint8Array | undefined;
  decode(bytes: Uint8Array): string | undefined;
}

const NAMES = ['US-ASCII', 'ISO-8859-1', 'UTF-8', 'UTF-16BE', 'UTF-16LE', 'UTF-16', 'UTF-32'];
/** Of Java's other character sets, only this one is known to match in every character. */
const LEGACY_NAME = /^(WINDOWS-|CP)1252$/;

export function conversionsOf(given: string, settings: Settings): Conversions {
  const name = checkedName(given, settings);
  const strict = !setting(settings, 'spark.sql.legacy.codingErrorAction');
  const decodeAs = (encoding: string, bytes: Uint8Array) =>
    findCharset(encoding)?.decoder(strict)(bytes, true);
  const charset = findCharset(name);
  return {
    encode: (text) => charset?.encode(name === 'UTF-16' && text ? `\ufeff${text}` : text, strict),
    decode(bytes) {
      if (name !== 'UTF-16' && name !== 'UTF-32') return charset?.decoder(strict)(bytes, true);
      // Here alone, a byte-order mark gives the order and is no part of the text.
      const mark = byteOrderMarkOf(bytes.subarray(0, name === 'UTF-16' ? 2 : 4));
      if (!mark?.encoding.startsWith(name)) return decodeAs(name, bytes);
      return decodeAs(mark.encoding, bytes.subarray(mark.length));
    },
  };
}

function checkedName(given: string, settings: Settings): string {
  const name = given.toUpperCase();
  if (NAMES.includes(name)) return name;
  if (!setting(settings, 'spark.sql.legacy.javaCharsets')) {
    const message = `The character set must be one of ${NAMES.join(', ').toLowerCase()}, not ${given}.`;
    throw new SparkError('INVALID_PARAMETER_VALUE.CHARSET', message);
  }
  if (LEGACY_NAME.test(name)) return name;
  throw notImplemented(`the character set ${given}`);
}
