/** Digests of bytes, and Spark's hashes of values. */
import * as murmur3 from './murmur3.js';
import * as xxhash64 from './xxhash64.js';
import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { BIGINT, BINARY, containsType, type DataType, INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type CallSite, type FunctionDeclaration, type Parameter, scalar } from '../declaration.js';
import { Library } from '../library.js';
import { mapText } from '../string/vectors.js';
import { md5, writeMd5 } from './md5.js';
import { rowHasher } from './value-hash.js';

const digests = new Library(() => import('./digests.js'));

const BYTES: Parameter = { name: 'expr', type: BINARY };

function hexDigest(name: `sha${1 | 224 | 256 | 384 | 512}`): (bytes: Uint8Array) => string {
  const { bytesToHex, [name]: digest } = digests.module;
  return (bytes) => bytesToHex(digest(bytes));
}

function overValues(type: DataType) {
  return {
    parameters: [{ name: 'expr', type: 'any', variadic: true }] satisfies Parameter[],
    nullable: false,
    acceptsNulls: true,
    returns({ name, types, settings }: CallSite): DataType {
      const allowsMaps = setting(settings, 'spark.sql.legacy.allowHashOnMapType');
      for (const refused of allowsMaps ? ['VARIANT'] : ['MAP', 'VARIANT']) {
        const isRefused = ({ kind }: DataType): boolean => kind.toUpperCase() === refused;
        if (!types.some((each) => containsType(each, isRefused))) continue;
        const message = `\`${name}\` cannot take a ${refused}: equal ones could hash differently.`;
        throw new SparkError(`DATATYPE_MISMATCH.HASH_${refused}_TYPE`, message);
      }
      return type;
    },
  };
}

export const hashFunctions: readonly FunctionDeclaration[] = [
  scalar({
    names: ['md5'],
    parameters: [BYTES],
    returns: STRING,
    doc: 'The MD5 digest, in hexadecimal.',
    examples: [["md5('abc')", '900150983cd24fb0d6963f7d28e17f72']],
    bind: () => md5,
    bindVectors: () => mapText(STRING, writeMd5),
  }),
  scalar({
    names: ['sha1', 'sha'],
    library: digests,
    parameters: [BYTES],
    returns: STRING,
    doc: 'The SHA-1 digest, in hexadecimal.',
    examples: [["sha1('abc')", 'a9993e364706816aba3e25717850c26c9cd0d89d']],
    bind: () => hexDigest('sha1'),
  }),
  scalar({
    names: ['sha2'],
    library: digests,
    parameters: [BYTES, { name: 'bitLength', type: INT }],
    returns: STRING,
    nullable: true,
    doc: 'The SHA-2 digest of 224, 256 (or 0), 384 or 512 bits, in hexadecimal. NULL for other lengths.',
    examples: [["sha2('abc', 224)", '23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7']],
    bind() {
      const lengths = [224, 256, 384, 512] as const;
      const byLength = new Map(lengths.map((bits) => [Number(bits), hexDigest(`sha${bits}`)]));
      return (bytes: Uint8Array, bits: number) => byLength.get(bits || 256)?.(bytes) ?? null;
    },
  }),
  scalar({
    names: ['crc32'],
    library: digests,
    parameters: [BYTES],
    returns: BIGINT,
    doc: 'The CRC-32 checksum.',
    examples: [["crc32('123456789')", '3421780262']],
    bind: () => digests.module.crc32,
  }),
  scalar({
    names: ['hash'],
    doc: "Spark's 32-bit Murmur3 hash of the values, with the seed 42.",
    examples: [['hash(0.0D)', '-1670924195']],
    ...overValues(INT),
    bind({ types }) {
      const hash = rowHasher(types, murmur3);
      return (...values: Value[]) => hash(values, murmur3.SEED);
    },
  }),
  scalar({
    names: ['xxhash64'],
    doc: "Spark's 64-bit xxHash of the values, with the seed 42.",
    examples: [['xxhash64(1)', '-6698625589789238999']],
    ...overValues(BIGINT),
    bind({ types }) {
      const hash = rowHasher(types, xxhash64);
      return (...values: Value[]) => hash(values, xxhash64.SEED).toExact();
    },
  }),
];
