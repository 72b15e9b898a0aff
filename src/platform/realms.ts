/**
 * Jest runs a program in a realm of its own, and fake timers replace `Date`. `instanceof` then fails
 * for what Node or another realm made, so such values are known by their tags.
 */

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function isTagged(value: unknown, tag: string): boolean {
  return typeof value === 'object' && tagOf(value) === tag;
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || isTagged(value, 'Date');
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || isTagged(value, 'Uint8Array');
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || isTagged(value, 'Map');
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise || isTagged(value, 'Promise');
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || isTagged(value, 'Error');
}

/** Whether this code runs outside the realm in which the host makes its objects. */
const IS_GUEST = typeof structuredClone === 'function' && !(structuredClone([]) instanceof Array);

/** A copy that the host made, such as a thread's message, with this realm's classes throughout. */
export function adopted<Data>(data: Data): Data {
  if (!IS_GUEST) return data;
  const reached = new Set<unknown>([data]);
  const reach = (value: unknown) => typeof value === 'object' && reached.add(value);
  for (const value of reached) {
    if (typeof value !== 'object' || value === null) continue;
    if (ArrayBuffer.isView(value)) reach(value.buffer);
    else if (isMap(value) || isTagged(value, 'Set')) [...(value as Set<unknown>)].forEach(reach);
    else Object.values(value).forEach(reach);
    const own = Reflect.get(globalThis, tagOf(value)) as { prototype: object };
    Object.setPrototypeOf(value, own.prototype);
  }
  return data;
}
