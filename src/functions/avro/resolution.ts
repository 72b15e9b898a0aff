/** Avro's schema resolution: a value that was written with one schema, as a value of another. */
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { byBranch, type Datum, fieldKey, intoBranch, type RecordDatum } from './datum.js';
import type { AvroField, AvroRecord, AvroType, Enum, Union } from './schema.js';
import { describeAvroType, isNullable, shortNameOf, valueBranches } from './schema.js';

type Resolver = (datum: Datum) => Datum;

const same: Resolver = (datum) => datum;
const toFloat: Resolver = (datum) => Math.fround(Number(datum));

const PROMOTIONS = new Map<string, Resolver>([
  ['int long', same],
  ['int float', toFloat],
  ['int double', same],
  ['long float', toFloat],
  ['long double', Number],
  ['float double', same],
  ['string bytes', (datum) => encodeUtf8(datum as string)],
  ['bytes string', (datum) => decodeUtf8(datum as Uint8Array)],
]);

/** As in Avro's own library, schemas that do not match fail only on a value that shows it. */
export function resolverOf(written: AvroType, wanted: AvroType): Resolver {
  if (written.kind === 'union') {
    const ofNull = resolverOf({ kind: 'null', properties: {} }, wanted);
    const resolvers = valueBranches(written).map((branch) => resolverOf(branch, wanted));
    const ofValue = byBranch(written, resolvers);
    return (datum) => (datum === null ? ofNull(datum) : ofValue(datum));
  }
  const resolver =
    wanted.kind === 'union' ? intoUnion(written, wanted) : plainResolver(written, wanted);
  const [from, to] = [written, wanted].map(describeAvroType);
  return resolver ?? failing(`it holds ${from} where avroSchema expects ${to}`);
}

function failing(problem: string): () => never {
  return () => {
    throw new Error(problem);
  };
}

function intoUnion(written: AvroType, union: Union): Resolver | undefined {
  if (written.kind === 'null') return isNullable(union) ? same : undefined;
  const branches = valueBranches(union);
  const alike = branches.filter(({ kind }) => kind === written.kind);
  const branch =
    alike.find((each) => shortNameOf(each) === shortNameOf(written)) ??
    alike.at(0) ??
    branches.find(({ kind }) => PROMOTIONS.has(`${written.kind} ${kind}`));
  if (!branch) return undefined;
  const [resolve, wrap] = [
    resolverOf(written, branch),
    intoBranch(union, branches.indexOf(branch)),
  ];
  return (datum) => wrap(resolve(datum));
}

function plainResolver(written: AvroType, wanted: AvroType): Resolver | undefined {
  if (written.kind === 'record' && wanted.kind === 'record') {
    // A record may hold itself, so its resolver is made when a value needs it.
    let resolve: Resolver | undefined;
    return (datum) => (resolve ??= recordResolver(written, wanted))(datum);
  }
  if (written.kind === 'array' && wanted.kind === 'array') {
    const resolve = resolverOf(written.items, wanted.items);
    return (datum) => (datum as RecordDatum[]).map(({ f0 }) => ({ f0: resolve(f0) }));
  }
  if (written.kind === 'map' && wanted.kind === 'map') {
    const resolve = resolverOf(written.values, wanted.values);
    return (datum) => (datum as RecordDatum[]).map(({ f0, f1 }) => ({ f0, f1: resolve(f1) }));
  }
  if (written.kind === 'enum' && wanted.kind === 'enum') return enumResolver(written, wanted);
  if (written.kind === 'fixed' && wanted.kind === 'fixed') {
    return written.size === wanted.size ? same : undefined;
  }
  return written.kind === wanted.kind ? same : PROMOTIONS.get(`${written.kind} ${wanted.kind}`);
}

function enumResolver(written: Enum, { symbols, properties }: Enum): Resolver {
  return (datum) => {
    const symbol = written.symbols[datum as number];
    const at = symbols.indexOf(symbols.includes(symbol) ? symbol : (properties.default as string));
    return at >= 0 ? at : failing(`avroSchema has no symbol ${symbol}`)();
  };
}

function recordResolver(written: AvroRecord, wanted: AvroRecord): Resolver {
  const fields = wanted.fields.map((field): Resolver => {
    const at = [field.name, ...field.aliases]
      .map((name) => written.fields.findIndex((each) => each.name === name))
      .find((position) => position >= 0);
    if (at === undefined) {
      const value = defaultOf(field);
      return () => value;
    }
    const [key, resolve] = [fieldKey(at), resolverOf(written.fields[at].type, field.type)];
    return (datum) => resolve((datum as RecordDatum)[key]);
  });
  return (datum) => Object.fromEntries(fields.map((read, at) => [fieldKey(at), read(datum)]));
}

function defaultOf({ name, type, properties }: AvroField): Datum {
  const datum = datumOfJson(properties.default, type);
  if (datum !== undefined) return datum;
  throw new Error(`it has no field ${name}, for which avroSchema gives no valid default`);
}

/** Gives `undefined` for JSON that is not a value of the type. */
function datumOfJson(json: unknown, type: AvroType): Datum | undefined {
  const isObject = typeof json === 'object' && json !== null && !Array.isArray(json);
  const entries = isObject ? Object.entries(json) : undefined;
  const whole = <Part>(parts: readonly Part[] | undefined, valueIn: (part: Part) => unknown) =>
    parts?.every((part) => valueIn(part) !== undefined) ? (parts as Datum) : undefined;
  switch (type.kind) {
    case 'null':
      return json === null ? null : undefined;
    case 'boolean':
    case 'string':
      return typeof json === type.kind ? (json as Datum) : undefined;
    case 'int':
    case 'long':
      // JSON.parse has rounded a larger one.
      return Number.isSafeInteger(json) ? (json as number) : undefined;
    case 'float':
    case 'double':
      if (typeof json !== 'number' && !/^(NaN|-?Infinity)$/.test(String(json))) return undefined;
      return type.kind === 'float' ? toFloat(json as Datum) : Number(json);
    case 'bytes':
    case 'fixed':
      return typeof json === 'string' ? Uint8Array.from(json, (it) => it.charCodeAt(0)) : undefined;
    case 'enum':
      return type.symbols.includes(json as string)
        ? type.symbols.indexOf(json as string)
        : undefined;
    case 'array': {
      const items = Array.isArray(json) ? json : undefined;
      return whole(
        items?.map((item) => ({ f0: datumOfJson(item, type.items) })),
        ({ f0 }) => f0,
      );
    }
    case 'map':
      return whole(
        entries?.map(([f0, value]) => ({ f0, f1: datumOfJson(value, type.values) })),
        ({ f1 }) => f1,
      );
    case 'record': {
      if (!entries) return undefined;
      const given = new Map(entries);
      const values = type.fields.map(({ name, type: own, properties }) =>
        datumOfJson(given.has(name) ? given.get(name) : properties.default, own),
      );
      if (values.includes(undefined)) return undefined;
      return Object.fromEntries(values.map((value, at) => [fieldKey(at), value ?? null]));
    }
    case 'union': {
      if (json === null) return isNullable(type) ? null : undefined;
      const readings = valueBranches(type).map((branch) => datumOfJson(json, branch));
      const at = readings.findIndex((reading) => reading !== undefined);
      return at < 0 ? undefined : intoBranch(type, at)(readings[at] ?? null);
    }
  }
}
