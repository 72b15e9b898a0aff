/** ORC's metadata is Protocol Buffers messages. */
import {
  type DescField,
  type DescMessage,
  fromBinary,
  type Message,
  type MessageShape,
} from '@bufbuild/protobuf';

/** `undefined` for bytes that are no such message. */
export function parseMetadata<Schema extends DescMessage>(
  schema: Schema,
  bytes: Uint8Array,
): MessageShape<Schema> | undefined {
  try {
    return fromBinary(schema, bytes);
  } catch {
    return undefined;
  }
}

/** An enum's value from a newer ORC is set aside, and its field then reads as the first value. */
export function hasNewerValue(message: Message, field: DescField): boolean {
  return message.$unknown?.some(({ no }) => no === field.number) ?? false;
}
