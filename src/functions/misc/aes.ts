import { literal, nullOnError } from '../../logical/build.js';
import { BINARY, STRING } from '../../types/data-type.js';
import { type Parameter, rewrite, scalar } from '../declaration.js';
import { Library } from '../library.js';

const library = new Library(() => import('./aes-cipher.js'));

const LEADING: readonly Parameter[] = [
  { name: 'expr', type: BINARY },
  { name: 'key', type: BINARY },
  { name: 'mode', type: STRING, default: literal('GCM', STRING) },
  { name: 'padding', type: STRING, default: literal('DEFAULT', STRING) },
];
const IV: Parameter = { name: 'iv', type: BINARY, default: literal('', STRING) };
const AAD: Parameter = { ...IV, name: 'aad' };

type Bytes = Uint8Array;

const KEY = "'sixteen byte key'";

const encrypt = scalar({
  names: ['aes_encrypt'],
  library,
  parameters: [...LEADING, IV, AAD],
  returns: BINARY,
  nullable: true,
  doc: 'Encrypts in the mode GCM, CBC or ECB. The result begins with `iv`, which is random by default.',
  examples: [[`length(aes_encrypt('ember', ${KEY}))`, '33']],
  bind: () => (input: Bytes, key: Bytes, mode: string, padding: string, iv: Bytes, aad: Bytes) =>
    library.module.encrypt(input, iv, { key, mode, padding, aad }),
});

const decrypt = scalar({
  names: ['aes_decrypt'],
  library,
  parameters: [...LEADING, AAD],
  returns: BINARY,
  nullable: true,
  doc: 'The reverse of `aes_encrypt`.',
  examples: [[`aes_decrypt(aes_encrypt('ember', ${KEY}), ${KEY})`, 'ember']],
  bind: () => (input: Bytes, key: Bytes, mode: string, padding: string, aad: Bytes) =>
    library.module.decrypt(input, { key, mode, padding, aad }),
});

const tryDecrypt = rewrite({
  names: ['try_aes_decrypt'],
  parameters: decrypt.parameters,
  doc: 'Like `aes_decrypt`, but NULL where that fails.',
  examples: [[`try_aes_decrypt('ember', ${KEY})`, 'NULL']],
  rewrite: (site, { call }) => nullOnError(call('aes_decrypt', ...site.arguments)),
});

export const aesFunctions = [encrypt, decrypt, tryDecrypt];
