/**
 * The part of the Spark Connect protocol that Kindling speaks. Only numbers and types go on the
 * wire, so the names are ours, and messages of one shape share a declaration.
 */
import protobuf from 'protobufjs/light.js';
import type { Declarations, FieldDeclaration, MessageOf } from './declaration.js';
import { EXPRESSIONS } from './expressions.js';
import { RELATIONS } from './relations.js';
import { SERVICE } from './service.js';

const MESSAGES = { ...EXPRESSIONS, ...RELATIONS, ...SERVICE };

export type MessageName = keyof typeof MESSAGES;
export type Message<Name extends MessageName> = MessageOf<typeof MESSAGES, Name>;

const root = protobuf.Root.fromJSON({ nested: mapValues(MESSAGES as Declarations, descriptorOf) });

export function encode<Name extends MessageName>(name: Name, message: Message<Name>): Uint8Array {
  const type = root.lookupType(name);
  return deeply(() => type.encode(type.fromObject(message)).finish());
}

export function decode<Name extends MessageName>(name: Name, bytes: Uint8Array): Message<Name> {
  const type = root.lookupType(name);
  return deeply(() => type.toObject(type.decode(bytes), { longs: Number }) as Message<Name>);
}

/**
 * The library's limit on nesting is fifty DataFrame calls. It holds for the whole process, so it
 * is lifted for no longer than our own message takes. The server has a limit of its own.
 */
function deeply<Result>(work: () => Result): Result {
  const { util, Reader } = protobuf;
  const limits = [util.recursionLimit, Reader.recursionLimit];
  util.recursionLimit = Reader.recursionLimit = Infinity;
  try {
    return work();
  } finally {
    [util.recursionLimit, Reader.recursionLimit] = limits;
  }
}

/** Under proto2's rules a zero is sent too, which a choice among fields depends on. */
function descriptorOf(fields: Declarations[string]): protobuf.IType & { edition: string } {
  return { edition: 'proto2', fields: mapValues(fields, fieldOf) };
}

function fieldOf([id, type]: FieldDeclaration): protobuf.IField | protobuf.IMapField {
  if (type.endsWith('[]')) return { id, type: type.slice(0, -2), rule: 'repeated' };
  if (type.endsWith('{}')) return { id, type: type.slice(0, -2), keyType: 'string' };
  return { id, type };
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}
