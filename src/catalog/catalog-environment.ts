import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import { findFunction } from '../functions/registry.js';
import { isUnbuiltFunction } from '../functions/unbuilt.js';
import type { Literal } from '../logical/expression.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { ReadRelation, Relation } from '../syntax/relation.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import type { UserFunction } from '../syntax/user-function.js';
import type { Settings } from '../settings/settings.js';
import { type BoundRelation, foreignSubquery } from '../syntax/frame.js';
import type { Exact } from '../types/exact.js';
import { type Catalog, entryNamed, functionNamed, sqlFunctionNamed } from './catalog.js';
import {
  type Entry,
  lifetimeOf,
  NO_REFERENCES,
  type Origin,
  type Parameters,
  type References,
  type StoredFunction,
  type StoredTable,
  type StoredView,
} from './entries.js';
import type { Environment, SqlFunction } from './environment.js';
import {
  candidateNames,
  fullName,
  INFORMATION_SCHEMA,
  nameText,
  shortName,
  variableName,
} from './names.js';
import type { LocalVariables } from './local-variables.js';
import { isDatabricks } from '../settings/dialect.js';
import { informationView } from './information-schema.js';
import { isDatabricksFunction } from '../functions/databricks/index.js';

/** What gives a query's names their meaning. */
export interface Binding {
  /** What a session and its siblings have in common. No other session can use the binding. */
  readonly family: object;
  readonly catalog: Catalog;
  readonly settings: Settings;
  readonly parameters: Parameters;
  /** That of the view or the function whose text it is, if any. */
  readonly origin?: Origin;
  /** Those of the script that is running, if any. */
  readonly locals?: LocalVariables;
}

/** What all the environments of one statement share. */
export interface StatementServices {
  readonly now: Exact;
  snapshotOf(entry: StoredTable, settings: Settings, options?: Options): Promise<Snapshot>;
  open(read: ReadRelation, settings: Settings): Promise<Snapshot>;
  cacheIdOf(subject: Relation | Entry, catalog: Catalog): number | undefined;
}

/** What each view has meant so far in a statement. Under another catalog it may mean something else. */
type ViewQueries = Map<Catalog, Map<StoredView, BoundRelation>>;

export class CatalogEnvironment implements Environment {
  readonly settings: Settings;
  readonly parameters: Parameters;
  readonly currentDatabase: string;
  readonly now: Exact;
  readonly #binding: Binding;
  readonly #services: StatementServices;
  readonly #viewQueries: ViewQueries;
  readonly #found = {
    relations: new Map<string, QualifiedName>(),
    functions: new Map<string, QualifiedName>(),
    variables: new Map<string, QualifiedName>(),
  };

  constructor(binding: Binding, services: StatementServices, viewQueries: ViewQueries = new Map()) {
    this.settings = binding.settings;
    this.parameters = binding.parameters;
    this.currentDatabase = binding.origin?.database ?? binding.catalog.currentDatabase;
    this.now = services.now;
    this.#binding = binding;
    this.#services = services;
    this.#viewQueries = viewQueries;
  }

  /** For storing what was resolved here. It leaves aside what was found inside views. */
  get origin(): Origin {
    const { relations, functions, variables } = this.#found;
    const references = {
      relations: [...relations.values()],
      functions: [...functions.values()],
      variables: [...variables.values()],
    };
    const { settings, parameters, currentDatabase: database } = this;
    return { settings, parameters, database, references };
  }

  findRelation(name: QualifiedName): Entry | undefined {
    const found = candidateNames(name, this)
      .map((candidate) => this.#entryNamed(candidate))
      .find((entry) => entry && this.#sees(entry));
    if (found) this.#note('relations', found.name);
    return found;
  }

  requireRelation(name: QualifiedName): Entry {
    const found = this.findRelation(name);
    if (found) return found;
    const text = nameText(name);
    const message = `There is no table or view \`${text}\`.${didYouMean(text, this.relationNames())}`;
    throw new SparkError('TABLE_OR_VIEW_NOT_FOUND', message);
  }

  relationNames(): string[] {
    return [...this.#binding.catalog.relations.values()]
      .filter((entry) => this.#sees(entry))
      .map(({ name }) => shortName(name, this.currentDatabase));
  }

  findFunction(name: QualifiedName): UserFunction | undefined {
    const found = functionNamed(this.#binding.catalog, name);
    if (!found || !this.#wasNamed('functions', [found.name])) return undefined;
    this.#note('functions', [found.name]);
    return found;
  }

  findSqlFunction(name: QualifiedName): StoredFunction | undefined {
    const { catalog } = this.#binding;
    if (catalog.sqlFunctions.size === 0 || name.length > 3) return undefined;
    const isTemporary = name.length === 1 && this.#wasNamed('functions', name);
    const temporary = isTemporary ? sqlFunctionNamed(catalog, name) : undefined;
    const found = temporary ?? this.#permanentFunction(name);
    if (found) this.#note('functions', found.name);
    return found;
  }

  findVariable(name: QualifiedName): Literal | undefined {
    const local = this.#binding.locals?.find(name, this.settings);
    if (local) return local.value;
    const key = variableName(name, this.settings);
    const found = key === undefined ? undefined : this.#binding.catalog.variables.get(key);
    if (!found || !this.#wasNamed('variables', [found.name])) return undefined;
    this.#note('variables', [found.name]);
    return found.value;
  }

  snapshotOf(entry: StoredTable, options?: Options): Promise<Snapshot> {
    return this.#services.snapshotOf(entry, this.settings, options);
  }

  open(read: ReadRelation): Promise<Snapshot> {
    return this.#services.open(read, this.settings);
  }

  environmentOf(relation: BoundRelation): CatalogEnvironment {
    const binding = relation.binding as Binding;
    if (binding.family !== this.#binding.family) throw foreignSubquery();
    return sameBinding(binding, this.#binding) ? this : this.#with(binding);
  }

  cacheIdOf(subject: Relation | Entry): number | undefined {
    return this.#services.cacheIdOf(subject, this.#binding.catalog);
  }

  queryOf(view: StoredView): BoundRelation {
    const { catalog } = this.#binding;
    const queries = this.#viewQueries.get(catalog) ?? new Map<StoredView, BoundRelation>();
    const query = queries.get(view) ?? {
      kind: 'bound',
      input: view.query,
      binding: this.#under(view.origin),
    };
    this.#viewQueries.set(catalog, queries.set(view, query));
    return query;
  }

  /** A function that is still being created has its body resolved here. */
  insideFunction(definition: SqlFunction | StoredFunction): Environment {
    return 'origin' in definition ? this.#with(this.#under(definition.origin)) : this;
  }

  #entryNamed(name: QualifiedName): Entry | undefined {
    const { catalog } = this.#binding;
    const isListing =
      name.length === 3 && name[1] === INFORMATION_SCHEMA && isDatabricks(this.settings);
    return isListing
      ? informationView(catalog, name, { ...this.origin, references: NO_REFERENCES })
      : entryNamed(catalog, name);
  }

  #under(origin: Origin): Binding {
    const { family, catalog } = this.#binding;
    return { family, catalog, settings: origin.settings, parameters: origin.parameters, origin };
  }

  #with(binding: Binding): CatalogEnvironment {
    return new CatalogEnvironment(binding, this.#services, this.#viewQueries);
  }

  #permanentFunction(name: QualifiedName): StoredFunction | undefined {
    if (name.length === 1 && (isBuiltIn(name[0]) || this.findFunction(name))) return undefined;
    const inFull =
      name.length === 3 && !isDatabricks(this.settings) ? name : fullName(name, 'permanent', this);
    return sqlFunctionNamed(this.#binding.catalog, inFull);
  }

  #note(kind: keyof References, name: QualifiedName): void {
    this.#found[kind].set(nameText(name), name);
  }

  #sees(entry: Entry): boolean {
    return lifetimeOf(entry) === 'permanent' || this.#wasNamed('relations', entry.name);
  }

  /** As in Spark, stored text sees only the temporary objects that it named at its creation. */
  #wasNamed(kind: keyof References, name: QualifiedName): boolean {
    const text = nameText(name).toLowerCase();
    const named = this.#binding.origin?.references[kind];
    return named?.some((other) => nameText(other).toLowerCase() === text) ?? true;
  }
}

export function isBuiltIn(name: string): boolean {
  const folded = name.toLowerCase();
  if (isDatabricksFunction(folded)) return false;
  return findFunction(folded) !== undefined || isUnbuiltFunction(folded);
}

function sameBinding(a: Binding, b: Binding): boolean {
  return (
    a.catalog === b.catalog &&
    a.settings === b.settings &&
    a.parameters === b.parameters &&
    a.origin === b.origin &&
    a.locals === b.locals
  );
}
