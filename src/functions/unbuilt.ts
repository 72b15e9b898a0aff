/** The built-in functions of Spark 4.1 that are not built. */

const NAMES = new Set([
  ...['java_method', 'reflect', 'try_reflect'],
  ...['from_protobuf', 'to_protobuf'],
]);

export function isUnbuiltFunction(name: string): boolean {
  return NAMES.has(name.toLowerCase());
}
