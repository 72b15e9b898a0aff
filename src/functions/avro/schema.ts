/** An Avro schema as a graph, in which each name has become the type that it stands for. */
import { SparkError } from '../../errors/spark-error.js';

export type AvroType = Primitive | Fixed | Enum | AvroRecord | AvroArray | AvroMap | Union;

/** The JSON that declares a type or a field, with its logical type and any custom properties. */
type Properties = Readonly<Record<string, unknown>>;

interface Declared {
  readonly properties: Properties;
}

export interface Named extends Declared {
  /** With its namespace, for a type. */
  readonly name: string;
  readonly aliases: readonly string[];
}

const PRIMITIVES = [
  'null',
  'boolean',
  'int',
  'long',
  'float',
  'double',
  'bytes',
  'string',
] as const;

export interface Primitive extends Declared {
  readonly kind: (typeof PRIMITIVES)[number];
}

export interface Fixed extends Named {
  readonly kind: 'fixed';
  readonly size: number;
}

export interface Enum extends Named {
  readonly kind: 'enum';
  readonly symbols: readonly string[];
}

export interface AvroRecord extends Named {
  readonly kind: 'record';
  readonly fields: readonly AvroField[];
}

export interface AvroField extends Named {
  readonly type: AvroType;
}

export interface AvroArray extends Declared {
  readonly kind: 'array';
  readonly items: AvroType;
}

export interface AvroMap extends Declared {
  readonly kind: 'map';
  readonly values: AvroType;
}

export interface Union extends Declared {
  readonly kind: 'union';
  /** Tells it from the other unions of its schema. */
  readonly id: number;
  readonly branches: readonly AvroType[];
}

export function parseAvroSchema(text: string): AvroType {
  try {
    return new SchemaParser().type(JSON.parse(text), '');
  } catch (cause) {
    const message = `The Avro schema is not valid: ${(cause as Error).message}.`;
    throw new SparkError('INVALID_SCHEMA.PARSE_ERROR', message);
  }
}

/** The branches of a union that hold values. */
export function valueBranches({ branches }: Union): AvroType[] {
  return branches.filter(({ kind }) => kind !== 'null');
}

export function isNullable(type: AvroType): boolean {
  return type.kind === 'null' || (type.kind === 'union' && type.branches.some(isNullable));
}

/** A type's name without its namespace, or else its kind. */
export function shortNameOf(type: AvroType): string {
  return 'name' in type ? type.name.slice(type.name.lastIndexOf('.') + 1) : type.kind;
}

export function describeAvroType(type: AvroType): string {
  if (type.kind === 'union') return `[${type.branches.map(describeAvroType).join(', ')}]`;
  const { logicalType } = type.properties;
  return typeof logicalType === 'string' ? `${type.kind} (${logicalType})` : type.kind;
}

class SchemaParser {
  private readonly named = new Map<string, AvroType>();
  private unions = 0;

  type(json: unknown, namespace: string): AvroType {
    if (Array.isArray(json)) return this.union(json, namespace);
    const properties = (typeof json === 'string' ? { type: json } : (json ?? {})) as Properties;
    const { type: word } = properties;
    if (typeof word !== 'string') throw new Error(`${JSON.stringify(json)} names no type`);
    const kind = PRIMITIVES.find((primitive) => primitive === word);
    if (kind) return { kind, properties };
    switch (word) {
      case 'array':
        return { kind: 'array', properties, items: this.type(properties.items, namespace) };
      case 'map':
        return { kind: 'map', properties, values: this.type(properties.values, namespace) };
      case 'fixed': {
        const size = properties.size as number;
        if (!Number.isInteger(size) || size < 0) throw new Error('a fixed type has no size');
        return this.define({ kind: 'fixed', ...namedBy(properties, namespace), size });
      }
      case 'enum': {
        const symbols = listIn(properties, 'symbols').map(String);
        return this.define({ kind: 'enum', ...namedBy(properties, namespace), symbols });
      }
      case 'record':
      case 'error':
        return this.record(properties, namespace);
    }
    const known = this.named.get(fullName(word, namespace)) ?? this.named.get(word);
    if (!known) throw new Error(`the type '${word}' is not defined`);
    return known;
  }

  private union(json: readonly unknown[], namespace: string): Union {
    const branches = json.map((branch) => this.type(branch, namespace));
    const names = branches.map((branch) => ('name' in branch ? branch.name : branch.kind));
    if (names.includes('union')) throw new Error('a union holds a union');
    checkDistinct(names, 'branch');
    return { kind: 'union', id: this.unions++, properties: {}, branches };
  }

  /** Its fields may name it, so it is defined before they are read. */
  private record(properties: Properties, outer: string): AvroRecord {
    const fields: AvroField[] = [];
    const record = this.define({ kind: 'record', ...namedBy(properties, outer), fields });
    const namespace = record.name.replace(/\.?[^.]*$/, '');
    for (const field of listIn(properties, 'fields') as Properties[]) {
      const named = namedBy({ ...field, namespace: '' }, '');
      fields.push({ ...named, type: this.type(field.type, namespace) });
    }
    checkDistinct(
      fields.map(({ name }) => name),
      'field',
    );
    return record;
  }

  private define<const Type extends AvroType & Named>(type: Type): Type {
    if (this.named.has(type.name)) throw new Error(`the type '${type.name}' is defined twice`);
    this.named.set(type.name, type);
    return type;
  }
}

function namedBy(properties: Properties, outer: string): Named {
  const { name, namespace, aliases } = properties;
  if (typeof name !== 'string') throw new Error('a type or a field has no name');
  return {
    name: fullName(name, typeof namespace === 'string' ? namespace : outer),
    aliases: Array.isArray(aliases) ? aliases.map(String) : [],
    properties,
  };
}

function fullName(name: string, namespace: string): string {
  return name.includes('.') || namespace === '' ? name : `${namespace}.${name}`;
}

function listIn(properties: Properties, key: string): readonly unknown[] {
  const list = properties[key];
  if (Array.isArray(list)) return list;
  throw new Error(`'${String(properties.name)}' has no ${key}`);
}

function checkDistinct(names: readonly string[], what: string): void {
  if (new Set(names).size === names.length) return;
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  throw new Error(`the ${what} '${repeated}' is there twice`);
}
