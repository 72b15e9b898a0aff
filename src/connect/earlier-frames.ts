/**
 * A DataFrame keeps the views of the moment at which it was made, but the server resolves a plan's
 * names anew at each action. So before a temporary view is replaced or dropped, each DataFrame that
 * may read it is stored as a view of its own, which the server resolves once, and is read from there.
 */
import { newId } from '../plan/build.js';
import type { Relation } from '../plan/syntax/relation.js';

export const KEPT_PREFIX = '_kindling_kept_';

interface Leaf {
  readonly relation: WeakRef<Relation>;
  /** In lower case, with no quotes. */
  readonly text: string;
}

export class EarlierFrames {
  readonly #leaves = new Set<Leaf>();
  readonly #standIns = new WeakMap<Relation, Relation>();
  readonly #collected = new FinalizationRegistry<Leaf>((leaf) => this.#leaves.delete(leaf));

  /** Only the trees that `sql` and `table` give have names in them. */
  track(relation: Relation): void {
    const written = writtenIn(relation);
    if (written === undefined) return;
    const leaf = { relation: new WeakRef(relation), text: folded(written) };
    this.#leaves.add(leaf);
    this.#collected.register(relation, leaf);
  }

  standInFor(relation: Relation): Relation | undefined {
    return this.#standIns.get(relation);
  }

  mayRead(view: string): boolean {
    return this.#readersOf(view).length > 0;
  }

  /** `store` makes a temporary view of a query, and tells whether the query was valid. */
  async keep(view: string, store: (query: Relation, name: string) => Promise<boolean>) {
    for (const leaf of this.#readersOf(view)) {
      this.#leaves.delete(leaf);
      const query = leaf.relation.deref();
      const name = `${KEPT_PREFIX}${newId()}`;
      if (!query || !(await store(query, name))) continue;
      const input: Relation = { kind: 'named', name: [name] };
      const alias = query.kind === 'named' ? query.name.at(-1) : undefined;
      this.#standIns.set(query, alias ? { kind: 'alias', input, name: alias } : input);
    }
  }

  /** It is safe to find too many, such as where a column has the view's name. */
  #readersOf(view: string): Leaf[] {
    const escaped = folded(view).replace(/[^\w\s]/g, '.');
    const word = new RegExp(`(?<!\\w)${escaped}(?!\\w)`);
    return [...this.#leaves].filter(({ text }) => word.test(text));
  }
}

function writtenIn(relation: Relation): string | undefined {
  if (relation.kind === 'named') return relation.name.join('.');
  if (relation.kind !== 'remote' || !('text' in relation.source)) return undefined;
  // IDENTIFIER(:name) takes a name from a parameter.
  const { text, parameters } = relation.source;
  const values = [...parameters.values()].map((term) => term.kind === 'literal' && term.value);
  return [text, ...values.filter((value) => typeof value === 'string')].join(' ');
}

function folded(text: string): string {
  return text.toLowerCase().replaceAll('`', ' ').trim();
}
