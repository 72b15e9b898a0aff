/** How a table's schema takes in that of new rows. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { isWider } from '../../formats/widening.js';
import { typeToJson } from '../../parser/type-json.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';

export interface MergeRules {
  /** Whether a column keeps its type whatever comes, since the values will be cast. */
  readonly casts: boolean;
  /** Whether the table has type widening. */
  readonly widens: boolean;
}

const SMALL_INTEGERS = ['tinyint', 'smallint', 'int'];

/** A column that is made for a query's result. It takes none of another table's mechanisms. */
export function newField({ name, type, metadata = {} }: Field): Field {
  const kept = Object.entries(metadata).filter(
    ([key]) => !/^(delta\.|parquet\.field\.|(CURRENT|EXISTS)_DEFAULT$)/.test(key),
  );
  const own = mapInner(types.withNullableParts(type), newField);
  return { name, type: own, nullable: true, metadata: Object.fromEntries(kept) };
}

export function checkType({ name, type }: Field): void {
  const needsFeature = (part: types.DataType) =>
    part.kind.startsWith('geo') || (part.kind === 'string' && part.collation !== undefined);
  if (types.containsType(type, needsFeature))
    throw notImplemented(`${types.typeSql(type)} in a Delta table`);
  if (
    !types.containsType(
      type,
      (it) => types.isInterval(it) || it.kind === 'time' || it.kind === 'void',
    )
  )
    return;
  const message = `A Delta table cannot hold \`${name}\`, of type ${types.typeSql(type)}. Cast it to another type.`;
  throw new SparkError('DELTA_UNSUPPORTED_DATA_TYPES', message);
}

/** New fields come last. It gives `own` itself where nothing changes. */
export function mergedSchema(own: StructType, given: StructType, rules: MergeRules): StructType {
  const kept = own.fields.map((field) => {
    const other = types.fieldNamed(given.fields, field.name);
    if (!other) return field;
    const changes: TypeChange[] = [];
    const type = mergedType(field.type, other.type, rules, { field, path: [], changes });
    return type === field.type ? field : withTypeChanges({ ...field, type }, changes);
  });
  const added = given.fields.filter(
    ({ name, type }) => !types.fieldNamed(own.fields, name) && type.kind !== 'void',
  );
  for (const field of added) checkType(field);
  const isSame = added.length === 0 && kept.every((field, at) => field === own.fields[at]);
  return isSame ? own : types.structType([...kept, ...added.map(newField)]);
}

export interface TypeChange {
  readonly from: DataType;
  readonly to: DataType;
  /** Such as `element`, inside an array. */
  readonly path: readonly string[];
}

/** Older files keep the older types, so the schema records each change. */
export function withTypeChanges(field: Field, changes: readonly TypeChange[]): Field {
  if (changes.length === 0) return field;
  const earlier = (field.metadata?.['delta.typeChanges'] ?? []) as readonly unknown[];
  const records = changes.map(({ from, to, path }) => ({
    fromType: typeToJson(from),
    toType: typeToJson(to),
    fieldPath: path.length > 0 ? path.join('.') : undefined,
  }));
  return {
    ...field,
    metadata: { ...field.metadata, 'delta.typeChanges': [...earlier, ...records] },
  };
}

interface Place {
  readonly field: Field;
  readonly path: readonly string[];
  readonly changes: TypeChange[];
}

function mergedType(own: DataType, given: DataType, rules: MergeRules, place: Place): DataType {
  const inner = (part: string, a: DataType, b: DataType) =>
    mergedType(a, b, rules, { ...place, path: [...place.path, part] });
  if (own.kind === 'struct' && given.kind === 'struct') return mergedSchema(own, given, rules);
  if (own.kind === 'array' && given.kind === 'array') {
    const element = inner('element', own.element, given.element);
    return element === own.element ? own : { ...own, element };
  }
  if (own.kind === 'map' && given.kind === 'map') {
    const [key, value] = [inner('key', own.key, given.key), inner('value', own.value, given.value)];
    return key === own.key && value === own.value ? own : { ...own, key, value };
  }
  if (given.kind === 'void' || types.sameType(own, given)) return own;
  if (own.kind === 'void') return types.withNullableParts(given);
  // An integer becomes a decimal or a double only by ALTER TABLE.
  const keepsSort = types.isIntegral(own) === types.isIntegral(given);
  if (rules.widens && keepsSort && isWider(own, given)) {
    place.changes.push({ from: own, to: given, path: place.path });
    return given;
  }
  if (rules.casts || (rules.widens && isWider(given, own))) return own;
  // Parquet stores these three alike.
  const [ownRank, givenRank] = [own, given].map(({ kind }) => SMALL_INTEGERS.indexOf(kind));
  if (ownRank >= 0 && givenRank >= 0) return givenRank > ownRank ? given : own;
  const message = `The column \`${place.field.name}\` has ${types.typeSql(own)}, and the rows have ${types.typeSql(given)}. Cast them, or overwrite with the option overwriteSchema.`;
  throw new SparkError('DELTA_FAILED_TO_MERGE_FIELDS', message);
}

/** Whether files of one type can be read as the other, with nothing lost. */
export function isReadableAs(from: DataType, to: DataType): boolean {
  if (from.kind === 'struct' && to.kind === 'struct') {
    return from.fields.every(({ name, type }) => {
      const field = types.fieldNamed(to.fields, name);
      return field !== undefined && isReadableAs(type, field.type);
    });
  }
  if (!types.isNested(from)) return types.sameType(from, to) || isWider(from, to);
  const parts = types.innerTypes(to);
  return (
    from.kind === to.kind && types.innerTypes(from).every((it, at) => isReadableAs(it, parts[at]))
  );
}

/** Changes the fields of the outermost structs in a type. */
function mapInner(type: DataType, change: (field: Field) => Field): DataType {
  if (type.kind === 'array') return { ...type, element: mapInner(type.element, change) };
  if (type.kind === 'map') {
    return { ...type, key: mapInner(type.key, change), value: mapInner(type.value, change) };
  }
  return type.kind === 'struct' ? types.structType(type.fields.map(change)) : type;
}
