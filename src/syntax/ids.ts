let lastId = 0;

/** A number that was never given before: the id of a DataFrame, a column or a shared plan. */
export function newId(): number {
  return ++lastId;
}
