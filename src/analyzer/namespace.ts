import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { Column, Expression } from '../logical/expression.js';
import type { QualifiedName } from '../syntax/expression.js';
import { foldName, type Settings } from '../settings/settings.js';

/** A column as a query can name it. */
export interface NamedColumn {
  readonly column: Column;
  /** The table's alias, or its full name. */
  readonly qualifier: QualifiedName;
  /** The id of the column that this one repeats. Two repeats of one column are not ambiguous. */
  readonly origin?: number;
}

/** What the first parts of a dotted name refer to. The `path` that remains names fields in it. */
export interface NameMatch {
  readonly source: Expression;
  readonly qualifier: QualifiedName;
  readonly path: QualifiedName;
  /** As in `NamedColumn`. */
  readonly origin?: number;
}

/** A dotted name. With an id, its first part stands for that column and no other. */
export type Lookup = QualifiedName & { readonly columnId?: number };

export function lookupById(columnId: number, parts: QualifiedName): Lookup {
  return Object.assign([...parts], { columnId });
}

/** The same for a column and all its repeats. */
export function identityOfColumn({ column, origin }: NamedColumn): number {
  return origin ?? column.id;
}

/** An index costs as much as several scans, and most steps of a DataFrame look up few names. */
const SCANS_BEFORE_INDEX = 6;

/** The columns of a relation, for looking up by name. */
export class Namespace {
  #byName?: Map<string, { visible: NamedColumn[]; hidden: NamedColumn[] }>;
  #scans = 0;

  constructor(
    readonly visible: readonly NamedColumn[],
    /** `_metadata`, and the join keys that USING merged away. A qualified name still reaches them; `*` does not. */
    readonly hidden: readonly NamedColumn[] = [],
  ) {}

  static of(columns: readonly Column[], qualifier: QualifiedName = []): Namespace {
    return new Namespace(columns.map((column) => ({ column, qualifier })));
  }

  get columns(): Column[] {
    return this.visible.map(({ column }) => column);
  }

  concat(other: Namespace): Namespace {
    return new Namespace([...this.visible, ...other.visible], [...this.hidden, ...other.hidden]);
  }

  map(change: (named: NamedColumn, index: number) => NamedColumn): Namespace {
    return new Namespace(this.visible.map(change), this.hidden.map(change));
  }

  /** In `a.b`, a table `a` with a column `b` wins over a struct `a` with a field `b`. */
  find(parts: Lookup, settings: Settings): NameMatch | undefined {
    if (parts.columnId !== undefined) return this.#findById(parts);
    for (const group of ['visible', 'hidden'] as const) {
      for (let at = parts.length - 1; at >= 0; at--) {
        const candidates = this.#named(parts[at])?.[group].filter(
          ({ column, qualifier }) =>
            (at > 0 || group === 'visible' || column.isMetadata === true) &&
            sameName(column.name, parts[at], settings) &&
            qualifies(parts.slice(0, at), qualifier, settings),
        );
        if (!candidates?.length) continue;
        const { column, qualifier, origin } = theOnly(candidates, parts);
        // A result column is spelled as the query spelled it, not as the table does.
        const source = column.name === parts[at] ? column : { ...column, name: parts[at] };
        return { source, qualifier, path: parts.slice(at + 1), origin };
      }
    }
    return undefined;
  }

  /** Whether one of the columns is this one, or repeats it. */
  has(identity: number): boolean {
    const matches = (named: NamedColumn) => identityOfColumn(named) === identity;
    return this.visible.some(matches) || this.hidden.some(matches);
  }

  /** The visible columns that have exactly this name, dots and all. */
  named(name: string, settings: Settings): NamedColumn[] {
    const candidates = this.#named(name)?.visible ?? [];
    return candidates.filter(({ column }) => sameName(column.name, name, settings));
  }

  /** The error for a name that nothing in reach has. */
  unresolved(parts: QualifiedName): SparkError {
    const candidates = this.visible.map(({ column, qualifier }) =>
      [...(parts.length > 1 ? qualifier.slice(-1) : []), column.name].join('.'),
    );
    return new SparkError(
      `UNRESOLVED_COLUMN.${candidates.length > 0 ? 'WITH' : 'WITHOUT'}_SUGGESTION`,
      `There is no column ${quoted(parts)} here.${didYouMean(parts.join('.'), candidates)}`,
    );
  }

  #findById(lookup: Lookup): NameMatch | undefined {
    const { visible = [], hidden = [] } = this.#named(lookup[0]) ?? {};
    const found = [...visible, ...hidden].find(
      (named) => identityOfColumn(named) === lookup.columnId,
    );
    if (!found) return undefined;
    const { column, qualifier, origin } = found;
    const source = column.name === lookup[0] ? column : { ...column, name: lookup[0] };
    return { source, qualifier, path: lookup.slice(1), origin };
  }

  #named(name: string): { visible: NamedColumn[]; hidden: NamedColumn[] } | undefined {
    const wanted = name.toLowerCase();
    if (this.#scans++ < SCANS_BEFORE_INDEX) {
      const matches = ({ column }: NamedColumn) => column.name.toLowerCase() === wanted;
      return { visible: this.visible.filter(matches), hidden: this.hidden.filter(matches) };
    }
    if (!this.#byName) {
      this.#byName = new Map();
      for (const group of ['visible', 'hidden'] as const) {
        for (const named of this[group]) {
          const key = named.column.name.toLowerCase();
          const entry = this.#byName.get(key) ?? { visible: [], hidden: [] };
          entry[group].push(named);
          this.#byName.set(key, entry);
        }
      }
    }
    return this.#byName.get(wanted);
  }
}

export const NO_NAMES = new Namespace([]);

function theOnly(candidates: readonly NamedColumn[], parts: QualifiedName): NamedColumn {
  const identities = new Set(candidates.map(identityOfColumn));
  if (identities.size === 1) return candidates[0];
  const choices = candidates.map(({ column, qualifier }) =>
    quoted([...qualifier.slice(-1), column.name]),
  );
  throw new SparkError(
    'AMBIGUOUS_REFERENCE',
    `${quoted(parts)} could be ${choices.join(' or ')}. Qualify it, or rename one of them.`,
  );
}

export function sameName(a: string, b: string, settings: Settings): boolean {
  return a === b || foldName(a, settings) === foldName(b, settings);
}

/** Whether `written` is the end of `qualifier`: `db.t` and `t` both qualify `catalog.db.t`. */
export function qualifies(
  written: QualifiedName,
  qualifier: QualifiedName,
  settings: Settings,
): boolean {
  const skipped = qualifier.length - written.length;
  return (
    skipped >= 0 &&
    written.every((part, index) => sameName(part, qualifier[skipped + index], settings))
  );
}

export function quoted(name: QualifiedName | string): string {
  return (typeof name === 'string' ? [name] : name).map((part) => `\`${part}\``).join('.');
}
