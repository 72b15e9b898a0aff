/** SQL text as a tree that knows how it may be made smaller and still have one right answer. */
export type Sql = string | Fragment;

interface Fragment {
  readonly parts: readonly Sql[];
  /** Makes the parts a list, from which all but one may be dropped. */
  readonly separator?: string;
  /** What may stand in its place. */
  readonly simpler?: readonly Sql[];
}

export function sql(texts: TemplateStringsArray, ...holes: readonly (Sql | number)[]): Sql {
  const parts = holes.flatMap((hole, at) => [
    typeof hole === 'number' ? String(hole) : hole,
    texts[at + 1],
  ]);
  return { parts: [texts[0], ...parts] };
}

export function list(parts: readonly Sql[], separator = ', '): Sql {
  return { parts, separator };
}

/** A list that needs all its items. */
export function fixedList(items: readonly Sql[]): Sql {
  return { parts: items.flatMap((item, at) => (at === 0 ? [item] : [', ', item])) };
}

export function replaceable(whole: Sql, ...simpler: readonly Sql[]): Sql {
  return { parts: [whole], simpler };
}

export function optional(clause: Sql): Sql {
  return replaceable(clause, '');
}

export function textOf(tree: Sql): string {
  return typeof tree === 'string' ? tree : tree.parts.map(textOf).join(tree.separator ?? '');
}

/** Every tree that is one step smaller, with the steps nearest the root first. */
export function* reductionsOf(tree: Sql): Generator<Sql> {
  if (typeof tree === 'string') return;
  const { parts, separator, simpler = [] } = tree;
  yield* simpler;
  if (separator !== undefined && parts.length > 1) {
    for (const at of parts.keys()) yield { ...tree, parts: parts.toSpliced(at, 1) };
  }
  for (const [at, part] of parts.entries()) {
    for (const smaller of reductionsOf(part)) yield { ...tree, parts: parts.with(at, smaller) };
  }
}
