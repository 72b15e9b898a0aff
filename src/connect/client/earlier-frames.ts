/**
 * A DataFrame keeps the views of the moment at which it was made, but the server resolves a plan's
 * names anew at each action. So before a temporary view is replaced or dropped, each DataFrame that
 * may read it is stored as a view of its own, which the server resolves once, and is read from there.
 */
import type { Term } from '../../syntax/expression.js';
import { type BoundRelation, foreignSubquery } from '../../syntax/frame.js';
import { newId } from '../../syntax/ids.js';
import type { Relation } from '../../syntax/relation.js';

export const KEPT_PREFIX = '_kindling_kept_';

const INPUTS = new Set(['input', 'left', 'right']);

/** What a tree's names stand for on the cluster: what they do now, until it has a stand-in. */
class ClusterBinding {
  standIn: Relation | undefined;
}

interface Reader {
  readonly tree: WeakRef<BoundRelation>;
  readonly binding: ClusterBinding;
  /** In lower case, with no quotes. */
  readonly text: string;
}

/** The tree to send for one that `track` gave. */
export function treeToSend({ binding, input }: BoundRelation): Relation {
  if (binding instanceof ClusterBinding) return binding.standIn ?? input;
  throw foreignSubquery();
}

export class EarlierFrames {
  readonly #readers = new Set<Reader>();
  readonly #collected = new FinalizationRegistry<Reader>((reader) => this.#readers.delete(reader));

  /** Gives the tree that a new DataFrame must keep. It is watched for as long as it is in use. */
  track(input: Relation): Relation {
    const written = writtenIn(input);
    if (written === '') return input;
    const binding = new ClusterBinding();
    const tree: BoundRelation = { kind: 'bound', input, binding };
    const reader = { tree: new WeakRef(tree), binding, text: folded(written) };
    this.#readers.add(reader);
    this.#collected.register(tree, reader);
    return tree;
  }

  mayRead(view: string): boolean {
    return this.#readersOf(view).length > 0;
  }

  /** `store` makes a temporary view of a query, and tells whether the query was valid. */
  async keep(view: string, store: (query: Relation, name: string) => Promise<boolean>) {
    for (const reader of this.#readersOf(view)) {
      this.#readers.delete(reader);
      const query = reader.tree.deref()?.input;
      const name = `${KEPT_PREFIX}${newId()}`;
      if (!query || !(await store(query, name))) continue;
      const input: Relation = { kind: 'named', name: [name] };
      const alias = query.kind === 'named' ? query.name.at(-1) : undefined;
      reader.binding.standIn = alias ? { kind: 'alias', input, name: alias } : input;
    }
  }

  /** It is safe to find too many, such as where a column has the view's name. */
  #readersOf(view: string): Reader[] {
    const escaped = folded(view).replace(/[^\w\s]/g, '.');
    const word = new RegExp(`(?<!\\w)${escaped}(?!\\w)`);
    return [...this.#readers].filter(({ text }) => word.test(text));
  }
}

/** The text of one step in which a view may be named. */
function writtenIn(relation: Relation): string {
  if (relation.kind === 'named') return relation.name.join('.');
  if (relation.kind === 'local') return '';
  if (relation.kind !== 'remote') return subqueriesIn(relation).join(' ');
  if (!('text' in relation.source)) return '';
  // IDENTIFIER(:name) takes a name from a parameter.
  const { text, parameters } = relation.source;
  const values = [...parameters.values()].map((term) => term.kind === 'literal' && term.value);
  return [text, ...values.filter((value) => typeof value === 'string')].join(' ');
}

/** The SQL of the subqueries that `F.expr` made. Inputs are DataFrames of their own. */
function subqueriesIn(syntax: unknown): string[] {
  if (typeof syntax !== 'object' || syntax === null) return [];
  const term = syntax as Term;
  if (term.kind === 'literal') return [];
  if (term.kind === 'subquery') return term.span ? [term.span.sql] : [];
  return Object.entries(syntax).flatMap(([key, part]) =>
    INPUTS.has(key) ? [] : subqueriesIn(part),
  );
}

function folded(text: string): string {
  return text.toLowerCase().replaceAll('`', ' ').trim();
}
