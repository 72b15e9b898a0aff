/**
 * The one walk over a query before it is resolved, through views, functions and subqueries. It finds
 * the tables to load, and the graph of subplans. It visits a DataFrame or a view once.
 */
import type { Environment, SqlFunction, TableEntry, ViewEntry } from '../catalog/environment.js';
import { MAX_REPEATED_NODES, repeatsTooMuch } from '../logical/limits.js';
import { PARTITION_CALLS } from '../functions/misc/partitions.js';
import { foldName } from '../settings/settings.js';
import { type BoundRelation, foreignSubquery } from '../syntax/frame.js';
import type {
  FunctionRelation,
  NamedRelation,
  ReadRelation,
  Relation,
  WithRelation,
} from '../syntax/relation.js';
import type { Snapshot } from '../syntax/snapshot.js';
import { partsOf, pinnedFrameOf, type SyntaxNode } from '../syntax/terms.js';
import { isTableKind } from '../tables/kinds.js';
import { namesIcebergTable, openIceberg } from './iceberg.js';
import { isKnownToBeLiteral } from './relations/values.js';
import { chooseShared, type Sharing, type Subplan, type SubplanUse } from './subplans/graph.js';
import { isTableChanges, openHistory, openTableChanges } from './table-changes.js';
import { openAsOf } from './time-travel.js';
import { isReadFiles, openReadFiles } from './read-files.js';
import { resolveAlone } from './root-context.js';
import { notImplemented } from '../errors/spark-error.js';

export type TableKey = TableEntry | ReadRelation | NamedRelation | FunctionRelation;

export interface Survey {
  /** A failure is kept until the table is resolved, which knows its place in the SQL. */
  readonly tables: ReadonlyMap<TableKey, PromiseSettledResult<Snapshot>>;
  readonly shared: ReadonlyMap<BoundRelation, Sharing>;
  /** The ids of the DataFrames that the query names a column of. */
  readonly pinned: ReadonlySet<number>;
  /** The views that it did not enter. */
  readonly skipped: ReadonlySet<ViewEntry>;
  readonly hasSubqueries: boolean;
  /** Whether some name may stand for a table's hidden `_metadata`. */
  readonly namesMetadata: boolean;
  /** The functions that it calls, of those that tell partitions apart. */
  readonly partitionCalls: ReadonlySet<string>;
  /** The nodes of all the syntax. */
  readonly size: number;
}

interface Surroundings extends Omit<SubplanUse, 'subplan'> {
  readonly owner: Subplan;
  readonly environment: Environment;
  /** The folded names of the CTEs in scope, which hide tables. */
  readonly commonTables: readonly string[];
}

/** A smaller subplan is not checked for terms that it holds many times. */
const LEAST_CHECKED_SIZE = 10_000;

/** `canSkip` picks the views whose columns are known, where no rows are wanted. */
export async function surveyOf(
  root: Relation | SqlFunction,
  environment: Environment,
  canSkip: (view: ViewEntry) => boolean = () => false,
): Promise<Survey> {
  const walk = new Walk(root, environment, canSkip);
  // A column of a DataFrame can be named through a view of it.
  if (walk.skipped.size > 0 && [...walk.pinned].some((id) => !walk.frameIds.has(id))) {
    return surveyOf(root, environment);
  }
  const { loaders, pinned, skipped, hasSubqueries, namesMetadata, partitionCalls, subplans, top } =
    walk;
  const outcomes = await Promise.allSettled([...loaders.values()].map(async (load) => load()));
  const tables = new Map([...loaders.keys()].map((source, index) => [source, outcomes[index]]));
  const all = [top, ...subplans.values()];
  const size = all.reduce((sum, part) => sum + part.size, 0);
  return {
    tables,
    shared: chooseShared(top, all),
    pinned,
    skipped,
    hasSubqueries,
    namesMetadata,
    partitionCalls,
    size,
  };
}

class Walk {
  readonly top: Subplan = { uses: [], steps: 0, size: 0 };
  readonly subplans = new Map<BoundRelation, Subplan>();
  readonly loaders = new Map<TableKey, () => Promise<Snapshot>>();
  readonly frameIds = new Set<number>();
  readonly pinned = new Set<number>();
  readonly skipped = new Set<ViewEntry>();
  hasSubqueries = false;
  namesMetadata = false;
  readonly partitionCalls = new Set<string>();
  readonly #pending: [SyntaxNode, Surroundings][] = [];
  readonly #routines = new Set<SqlFunction>();
  readonly #seen = new Set<SyntaxNode>();
  #repeats = 0;

  constructor(
    root: Relation | SqlFunction,
    environment: Environment,
    private readonly canSkip: (view: ViewEntry) => boolean,
  ) {
    const around = topOf(this.top, environment);
    if (root.kind === 'sqlFunction') this.#enterRoutine(root, around);
    else this.#pending.push([root, around]);
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) this.#visit(...next);
  }

  #visit(node: SyntaxNode, around: Surroundings): void {
    const { environment, owner } = around;
    owner.size++;
    const frameId = pinnedFrameOf(node);
    if (frameId !== undefined) this.pinned.add(frameId);
    if (node.kind === 'name') this.namesMetadata ||= node.parts.some(isMetadataName);
    if (node.kind === 'star') this.namesMetadata ||= node.qualifier.some(isMetadataName);
    switch (node.kind) {
      case 'bound':
        return this.#use(node, around);
      case 'frame':
        if (node.input.kind !== 'bound' && node.input.kind !== 'local') throw foreignSubquery();
        this.frameIds.add(node.id);
        return this.#visit(node.input, around);
      case 'named':
        return this.#visitName(node, around);
      case 'with':
        return this.#visitWith(node, around);
      case 'read':
        return void this.loaders.set(node, () => environment.open(node));
      case 'function':
        if (isReadFiles(node.call, environment))
          return void this.loaders.set(node, () =>
            openReadFiles(node.call, environment, (term) =>
              resolveAlone(term, environment, () => {
                throw notImplemented('a subquery in read_files');
              }),
            ),
          );
        if (!isTableChanges(node.call, environment)) break;
        return void this.loaders.set(node, () => openTableChanges(node.call, environment));
      case 'values':
        if (!isKnownToBeLiteral(node)) break;
        owner.size += node.rows.length;
        return;
      case 'subquery':
        this.hasSubqueries = true;
        return this.#visitParts(node, nested(around, 'outer query'));
      case 'call': {
        const name = node.name[0].toLowerCase();
        if (PARTITION_CALLS.has(name)) this.partitionCalls.add(name);
        const routine = !node.operator && environment.findSqlFunction(node.name);
        if (routine) this.#enterRoutine(routine, around);
      }
    }
    if ('input' in node || 'left' in node) owner.steps++;
    this.#visitParts(node, around);
  }

  #visitParts(node: SyntaxNode, around: Surroundings): void {
    const parts = partsOf(node);
    if (parts.length > 0 && around.owner.size > LEAST_CHECKED_SIZE) {
      // `c = c.plus(c)` in a loop makes few terms, but each doubles the work of resolving them.
      if (this.#seen.has(node)) this.#repeats += parts.length;
      if (this.#repeats > MAX_REPEATED_NODES) throw repeatsTooMuch();
      this.#seen.add(node);
    }
    const sees = node.kind === 'join' && node.lateral ? 'outer query' : around.sees;
    const right = 'right' in node ? node.right : undefined;
    for (const part of parts) {
      this.#pending.push([part, part === right ? nested(around, sees) : around]);
    }
  }

  #use(tree: BoundRelation, { owner, environment, nesting, sees }: Surroundings): void {
    let subplan = this.subplans.get(tree);
    if (!subplan) {
      this.subplans.set(tree, (subplan = { tree, uses: [], steps: 0, size: 0 }));
      this.#pending.push([tree.input, topOf(subplan, environment.environmentOf(tree))]);
    }
    owner.uses.push({ subplan, nesting, sees });
  }

  #enterRoutine(routine: SqlFunction, caller: Surroundings): void {
    if (this.#routines.has(routine)) return;
    this.#routines.add(routine);
    const environment = caller.environment.insideFunction(routine);
    const around = { ...nested(caller, 'outer query'), environment, commonTables: [] };
    this.#pending.push([routine as object as SyntaxNode, around]);
  }

  #visitName(relation: NamedRelation, around: Surroundings): void {
    const { name, asOf, options } = relation;
    const { environment, commonTables } = around;
    if (relation.isHistory)
      return void this.loaders.set(relation, () => openHistory(name, environment));
    if (name.length === 1 && commonTables.includes(foldName(name[0], environment.settings))) return;
    if (namesIcebergTable(relation, environment))
      return void this.loaders.set(relation, () => openIceberg(relation, environment));
    if (asOf) return void this.loaders.set(relation, () => openAsOf(relation, asOf, environment));
    const entry = environment.findRelation(name);
    if (!entry) {
      const files = filesNamedBy(relation);
      if (files) this.loaders.set(relation, () => environment.open(files));
    } else if (entry.kind === 'table') {
      this.loaders.set(options ? relation : entry, () => environment.snapshotOf(entry, options));
    } else if (this.canSkip(entry)) {
      this.skipped.add(entry);
    } else {
      this.#use(environment.queryOf(entry), nested(around, 'nothing'));
    }
  }

  #visitWith({ tables, recursive, input }: WithRelation, around: Surroundings): void {
    const names = tables.map(({ name }) => foldName(name, around.environment.settings));
    const seeing = (count: number): Surroundings => ({
      ...nested(around, around.sees),
      commonTables: [...around.commonTables, ...names.slice(0, count)],
    });
    tables.forEach(({ query }, at) => this.#pending.push([query, seeing(recursive ? at + 1 : at)]));
    this.#pending.push([input, seeing(tables.length)]);
  }
}

function isMetadataName(part: string): boolean {
  return /^_+metadata$/i.test(part);
}

function topOf(owner: Subplan, environment: Environment): Surroundings {
  return { owner, environment, commonTables: [], nesting: 0, sees: 'as its user' };
}

function nested(around: Surroundings, sees: SubplanUse['sees']): Surroundings {
  return { ...around, nesting: around.nesting + 1, sees };
}

/** parquet.`/data/sales` reads files with no table declared. */
function filesNamedBy({ name, options = {}, span }: NamedRelation): ReadRelation | undefined {
  const format = name[0].toLowerCase();
  if (name.length !== 2 || !isTableKind(format)) return undefined;
  return { kind: 'read', format, paths: [name[1]], options, span };
}
