/** Laying values end to end. */

/** Where each value starts, and then where the last ends. A NULL takes no room. */
export function offsetsOf(values: readonly (ArrayLike<unknown> | null)[]): Int32Array {
  const offsets = new Int32Array(values.length + 1);
  for (let row = 0; row < values.length; row++) {
    offsets[row + 1] = offsets[row] + (values[row]?.length ?? 0);
  }
  return offsets;
}

export function concatenateBytes(parts: readonly (Uint8Array | null)[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + (part?.length ?? 0), 0));
  let offset = 0;
  for (const part of parts) {
    if (part === null) continue;
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
