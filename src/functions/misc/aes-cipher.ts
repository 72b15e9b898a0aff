/** AES in Spark's layout: the initialization vector, if the mode has one, and then the ciphertext. */
import { cbc, ecb, gcm } from '@noble/ciphers/aes';
import { SparkError } from '../../errors/spark-error.js';
import { concatenateBytes } from '../../types/bytes.js';

export interface AesOptions {
  readonly key: Uint8Array;
  readonly mode: string;
  readonly padding: string;
  readonly aad: Uint8Array;
}

interface Mode {
  readonly padding: string;
  readonly ivLength: number;
  readonly cipher: (key: Uint8Array, iv: Uint8Array, aad: Uint8Array) => ReturnType<typeof gcm>;
}

const MODES = new Map<string, Mode>([
  ['ECB', { padding: 'PKCS', ivLength: 0, cipher: (key) => ecb(key) }],
  ['CBC', { padding: 'PKCS', ivLength: 16, cipher: (key, iv) => cbc(key, iv) }],
  ['GCM', { padding: 'NONE', ivLength: 12, cipher: gcm }],
]);

function modeOf({ key, mode: name, padding, aad }: AesOptions): Mode {
  if (![16, 24, 32].includes(key.length)) {
    const message = `An AES key has 16, 24 or 32 bytes, not ${key.length}.`;
    throw new SparkError('INVALID_PARAMETER_VALUE.AES_KEY_LENGTH', message);
  }
  const mode = MODES.get(name.toUpperCase());
  if (!mode || !['DEFAULT', mode.padding].includes(padding.toUpperCase())) {
    const message = `AES takes ECB or CBC with PKCS, or GCM with NONE; not ${name} with ${padding}.`;
    throw new SparkError('UNSUPPORTED_FEATURE.AES_MODE', message);
  }
  if (aad.length > 0 && mode.cipher !== gcm) {
    const message = `Only GCM takes additional authenticated data, and not ${name}.`;
    throw new SparkError('UNSUPPORTED_FEATURE.AES_MODE_AAD', message);
  }
  return mode;
}

/** With an empty `iv`, it draws a random one. */
export function encrypt(input: Uint8Array, iv: Uint8Array, options: AesOptions): Uint8Array {
  const { ivLength, cipher } = modeOf(options);
  if (iv.length > 0 && iv.length !== ivLength) {
    throw new SparkError(
      ivLength === 0 ? 'UNSUPPORTED_FEATURE.AES_MODE_IV' : 'INVALID_PARAMETER_VALUE.AES_IV_LENGTH',
      `The initialization vector of ${options.mode} has ${ivLength} bytes, not ${iv.length}.`,
    );
  }
  const vector = iv.length > 0 ? iv : crypto.getRandomValues(new Uint8Array(ivLength));
  return concatenateBytes([vector, cipher(options.key, vector, options.aad).encrypt(input)]);
}

export function decrypt(input: Uint8Array, options: AesOptions): Uint8Array {
  const { ivLength, padding, cipher } = modeOf(options);
  const body = input.slice(ivLength);
  if (input.length === ivLength && padding === 'PKCS') return body;
  try {
    return cipher(options.key, input.slice(0, ivLength), options.aad).decrypt(body);
  } catch (cause) {
    const message = 'The value cannot be decrypted: the key is wrong, or the value is damaged.';
    throw new SparkError('INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR', message, { cause });
  }
}
