export const OBJECT_BYTES = 32;
export const SLOT_BYTES = 8;
const MOST_SAMPLES = 8;

/** About how many bytes plain data keeps in memory. A long array is judged by a few of its items. */
export function sizeOfData(data: unknown): number {
  if (typeof data === 'string') return OBJECT_BYTES + data.length;
  if (typeof data !== 'object' || data === null) return SLOT_BYTES;
  if (ArrayBuffer.isView(data)) return 3 * OBJECT_BYTES + data.byteLength;
  if (data instanceof Map || data instanceof Set) {
    const first: unknown = data.entries().next().value;
    return OBJECT_BYTES + data.size * sizeOfData(first);
  }
  const items: readonly unknown[] = Array.isArray(data) ? data : Object.values(data);
  const samples = Math.min(items.length, MOST_SAMPLES);
  let total = 0;
  for (let at = 0; at < samples; at++)
    total += sizeOfData(items[Math.floor((at * items.length) / samples)]);
  return OBJECT_BYTES + (samples === 0 ? 0 : (total / samples) * items.length);
}
