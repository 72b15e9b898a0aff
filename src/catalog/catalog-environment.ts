import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { QualifiedName } from '../plan/syntax/expression.js';
import type { ReadRelation, Relation } from '../plan/syntax/relation.js';
import type { Table } from '../plan/table.js';
import type { Settings } from '../settings/settings.js';
import type { Exact } from '../types/exact.js';
import { type Catalog, entryNamed, functionNamed } from './catalog.js';
import {
  type Entry,
  lifetimeOf,
  type Parameters,
  type References,
  type StoredView,
} from './entries.js';
import type { Environment, UserFunction } from './environment.js';
import { candidateNames, nameText, shortName } from './names.js';

/** What gives a query's names their meaning. */
export interface Binding {
  readonly catalog: Catalog;
  readonly settings: Settings;
  readonly parameters: Parameters;
  /** The view whose query it is, if any. */
  readonly view?: StoredView;
}

/** What all the environments of one statement share. */
export interface StatementServices {
  readonly now: Exact;
  open(read: ReadRelation, settings: Settings): Promise<Table>;
  bindingOf(relation: Relation): Binding | undefined;
  cacheIdOf(subject: Relation | Entry, catalog: Catalog): number | undefined;
}

export class CatalogEnvironment implements Environment {
  readonly settings: Settings;
  readonly parameters: Parameters;
  readonly currentDatabase: string;
  readonly now: Exact;
  readonly #binding: Binding;
  readonly #services: StatementServices;
  readonly #foundEntries = new Set<Entry>();
  readonly #foundFunctions = new Set<UserFunction>();

  constructor(binding: Binding, services: StatementServices) {
    this.settings = binding.settings;
    this.parameters = binding.parameters;
    this.currentDatabase = binding.view?.database ?? binding.catalog.currentDatabase;
    this.now = services.now;
    this.#binding = binding;
    this.#services = services;
  }

  /** What was found here so far, leaving aside what was found inside views. */
  get references(): References {
    return {
      relations: [...this.#foundEntries].map(({ name }) => name),
      functions: [...this.#foundFunctions].map(({ name }) => [name]),
    };
  }

  findRelation(name: QualifiedName): Entry | undefined {
    const found = candidateNames(name, this)
      .map((candidate) => entryNamed(this.#binding.catalog, candidate))
      .find((entry) => entry && this.#sees(entry));
    if (found) this.#foundEntries.add(found);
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
    if (!found || !this.#viewNamed('functions', [found.name])) return undefined;
    this.#foundFunctions.add(found);
    return found;
  }

  open(read: ReadRelation): Promise<Table> {
    return this.#services.open(read, this.settings);
  }

  environmentOf(relation: Relation): CatalogEnvironment | undefined {
    const binding = this.#services.bindingOf(relation);
    if (!binding || sameBinding(binding, this.#binding)) return undefined;
    return new CatalogEnvironment(binding, this.#services);
  }

  cacheIdOf(subject: Relation | Entry): number | undefined {
    return this.#services.cacheIdOf(subject, this.#binding.catalog);
  }

  insideView(view: StoredView): Environment {
    const { settings, parameters } = view;
    const { catalog } = this.#binding;
    return new CatalogEnvironment({ catalog, settings, parameters, view }, this.#services);
  }

  #sees(entry: Entry): boolean {
    return lifetimeOf(entry) === 'permanent' || this.#viewNamed('relations', entry.name);
  }

  /** As in Spark, a view sees only the temporary objects that it named when it was created. */
  #viewNamed(kind: keyof References, name: QualifiedName): boolean {
    const text = nameText(name).toLowerCase();
    const named = this.#binding.view?.references[kind];
    return named?.some((other) => nameText(other).toLowerCase() === text) ?? true;
  }
}

function sameBinding(a: Binding, b: Binding): boolean {
  return (
    a.catalog === b.catalog &&
    a.settings === b.settings &&
    a.parameters === b.parameters &&
    a.view === b.view
  );
}
