/**
 * `{ ...base, ...fields }`, for steps that every query takes many times. Where a literal begins
 * with a spread and then adds a property, V8 makes a new hidden class each time, which is twenty
 * times slower.
 */
export function withFields<Base extends object, Fields extends object>(
  base: Base,
  fields: Fields,
): Base & Fields {
  return Object.assign({}, base, fields);
}
