/** A row as the assertions compare it: text that must be equal, and doubles that must be close. */
import { contentKey, contentEntries, isTuple } from '../dataframe/values/equality.js';
import { isRecord } from '../dataframe/values/misfit.js';
import { microsecondsOf } from '../dataframe/values/timestamp.js';
import { distinctNames } from '../dataframe/values/to-javascript.js';
import { compareStrings } from '../types/compare.js';
import { type DataType, type Field, isFloating } from '../types/data-type.js';
import { isBytes, isDate } from '../platform/realms.js';

export interface Flattened {
  /** All of the value but its FLOATs and DOUBLEs. */
  readonly exact: string;
  readonly doubles: readonly number[];
}

/** A value that does not have the shape of `type` is equal to none that has. */
export function flattenCell(value: unknown, type: DataType): Flattened {
  const doubles: number[] = [];
  const visit = (part: unknown, partType: DataType): string => {
    if (typeof part === 'number' && isFloating(partType)) {
      doubles.push(partType.kind === 'float' ? Math.fround(part) : part);
      return '~';
    }
    if (partType.kind === 'array' && Array.isArray(part)) {
      return `[${part.map((element) => visit(element, partType.element)).join()}]`;
    }
    if (partType.kind === 'struct') {
      const { fields } = partType;
      const values = valuesOf(part, fields);
      if (values) return `(${values.map((inner, at) => visit(inner, fields[at].type)).join()})`;
    }
    if (partType.kind === 'map') {
      const entries = contentEntries(part)
        ?.map(([key, inner]) => [contentKey(key), inner] as const)
        .sort(([a], [b]) => compareStrings(a, b))
        .map(([key, inner]) => `${key}:${visit(inner, partType.value)}`);
      if (entries) return `{${entries.join()}}`;
    }
    return `=${contentKey(part)}`;
  };
  return { exact: visit(value, type), doubles };
}

/** The fields' values, from an array, a `Row`, or an object that has those names and no others. */
function valuesOf(struct: unknown, fields: readonly Field[]): unknown[] | undefined {
  if (isTuple(struct)) return [...struct].length === fields.length ? [...struct] : undefined;
  if (!isRecord(struct) || Object.keys(struct).length !== fields.length) return undefined;
  const names = distinctNames(fields);
  return names.every((name) => Object.hasOwn(struct, name))
    ? names.map((name) => struct[name])
    : undefined;
}

/** A value as a line of a difference shows it. */
export function valueText(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (isDate(value)) {
    const micros = BigInt(microsecondsOf(value));
    const rest = String(((micros % 1000n) + 1000n) % 1000n).padStart(3, '0');
    return value.toISOString().replace('Z', `${rest}Z`);
  }
  if (isTuple(value) || isBytes(value)) {
    return `[${[...value].map(valueText).join(', ')}]`;
  }
  const entries = contentEntries(value)?.map(([key, inner]) => {
    return `${typeof key === 'string' ? key : valueText(key)}: ${valueText(inner)}`;
  });
  return entries ? `{ ${entries.join(', ')} }` : String(value);
}
