// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument, spread } from '../call.js';

/**
 * The CRC-32 checksum.
 * @example In SQL, crc32('123456789') gives 3421780262
 */
export function crc32(expr: OperandArgument): Column {
  return callColumn('crc32', [expr]);
}

/**
 * Spark's 32-bit Murmur3 hash of the values, with the seed 42.
 * @example In SQL, hash(0.0D) gives -1670924195
 */
export function hash(...expr: OperandArgument[]): Column {
  return callColumn('hash', [...spread(expr)]);
}

/**
 * The MD5 digest, in hexadecimal.
 * @example In SQL, md5('abc') gives 900150983cd24fb0d6963f7d28e17f72
 */
export function md5(expr: OperandArgument): Column {
  return callColumn('md5', [expr]);
}

/**
 * The SHA-1 digest, in hexadecimal.
 * @example In SQL, sha1('abc') gives a9993e364706816aba3e25717850c26c9cd0d89d
 */
export function sha1(expr: OperandArgument): Column {
  return callColumn('sha1', [expr]);
}

/** The SHA-1 digest, in hexadecimal. */
export function sha(expr: OperandArgument): Column {
  return callColumn('sha', [expr]);
}

/**
 * The SHA-2 digest of 224, 256 (or 0), 384 or 512 bits, in hexadecimal. NULL for other lengths.
 * @example In SQL, sha2('abc', 224) gives 23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7
 */
export function sha2(expr: OperandArgument, bitLength: OperandArgument): Column {
  return callColumn('sha2', [expr, bitLength]);
}

/**
 * Spark's 64-bit xxHash of the values, with the seed 42.
 * @example In SQL, xxhash64(1) gives -6698625589789238999
 */
export function xxhash64(...expr: OperandArgument[]): Column {
  return callColumn('xxhash64', [...spread(expr)]);
}
