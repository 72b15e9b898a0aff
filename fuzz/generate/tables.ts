/** Tables of a few written rows, and larger ones computed from their row numbers. */
import { BIGINT, type DataType, DOUBLE, INT, STRING, typeSql } from '../../src/types/data-type.js';
import type { Random } from './random.js';
import { MONEY, nullOf, randomType, randomValue } from './values.js';

export interface Table {
  readonly name: string;
  readonly columns: readonly TableColumn[];
  readonly rowCount: number;
  /** A cached table has statistics and compact vectors, which a view lacks. */
  readonly isCached: boolean;
}

export interface TableColumn {
  readonly name: string;
  readonly type: DataType;
  /** Has so many different values that a join on it stays small. */
  readonly isKey: boolean;
  /** A literal for each row, or one expression of the row's number, `id`. */
  readonly cells: readonly string[] | string;
}

/** Just past the sizes at which joins index ranges, plans change, loops are generated and batches end. */
const LARGE_SIZES = [
  [260, 400],
  [1000, 1500],
  [2100, 3000],
  [8200, 12_000],
] as const;

export function randomTables(random: Random, largeCount: number): Table[] {
  const shared = [INT, ...random.several(3, 3, () => randomType(random))];
  const types = () => [...shared, ...random.several(2, 2, () => randomType(random))];
  const small = random.several(3, 3, (at) => smallTable(random, `t${at}`, types(), at === 2));
  const sizes = LARGE_SIZES.slice(0, largeCount);
  const large = sizes.map(([least, most], at) =>
    largeTable(random, `big${at}`, types(), random.between(least, most)),
  );
  return [...small, ...large];
}

function smallTable(random: Random, name: string, types: DataType[], mayBeEmpty: boolean): Table {
  const rowCount = mayBeEmpty ? random.below(3) : random.between(3, 10);
  const columns = types.map((type, at) => {
    const cells = randomCells(random, type, rowCount);
    return { name: `x${at}`, type, isKey: false, cells };
  });
  return { name, columns, rowCount, isCached: random.chance(0.3) };
}

function largeTable(random: Random, name: string, types: DataType[], rowCount: number): Table {
  const draw = (bound: number) => `pmod(hash(id, ${random.below(1000)}), ${bound})`;
  const keyTypes = [INT, random.pick([BIGINT, BIGINT, MONEY, DOUBLE, STRING])];
  const keys = keyTypes.map((type, at) => {
    const number = random.pick(['id', 'id DIV 3', draw(rowCount), `${draw(rowCount)} - 100`]);
    const outlier = random.chance(0.5) ? nullOf(type) : randomValue(random, type, 1);
    const key = `CAST(${number} AS ${typeSql(type)})`;
    const cells = random.chance(0.5) ? key : `if(${draw(50)} = 0, ${outlier}, ${key})`;
    return { name: `k${at}`, type, isKey: true, cells };
  });
  const others = types.map((type, at) => {
    const values = randomCells(random, type, random.between(2, 12));
    // In runs, early batches differ from later ones: they may lack NULLs, or wide values.
    const index = random.chance(0.3)
      ? `int(id * ${values.length} DIV ${rowCount})`
      : draw(values.length);
    return { name: `x${at}`, type, isKey: false, cells: `array(${values.join(', ')})[${index}]` };
  });
  return { name, columns: [...keys, ...others], rowCount, isCached: random.chance(0.8) };
}

function randomCells(random: Random, type: DataType, length: number): string[] {
  const nullShare = random.pick([0, 0.15, 0.3]);
  const edgeShare = random.pick([0, 0.2, 0.6]);
  return Array.from({ length }, () =>
    random.chance(nullShare) ? nullOf(type) : randomValue(random, type, edgeShare),
  );
}

export function creationOf(table: Table): string[] {
  const view = `CREATE OR REPLACE TEMP VIEW ${table.name} AS ${contentsOf(table)}`;
  return table.isCached ? [view, `CACHE TABLE ${table.name}`] : [view];
}

function contentsOf({ columns, rowCount }: Table): string {
  if (rowCount === 0 || isComputed(columns)) {
    const items = columns.map(
      ({ name, type, cells }) => `${rowCount === 0 ? nullOf(type) : String(cells)} AS ${name}`,
    );
    return `SELECT ${items.join(', ')} FROM range(${rowCount})`;
  }
  const rows = Array.from({ length: rowCount }, (_, row) => columns.map(({ cells }) => cells[row]));
  const names = columns.map(({ name }) => name).join(', ');
  return `VALUES ${rows.map((row) => `(${row.join(', ')})`).join(', ')} AS t(${names})`;
}

function isComputed(columns: readonly TableColumn[]): boolean {
  return typeof columns[0].cells === 'string';
}

/** The table with fewer rows, or not cached. It keeps a row if it has one. */
export function* smallerTables(table: Table): Generator<Table> {
  const { columns, rowCount } = table;
  if (table.isCached) yield { ...table, isCached: false };
  if (isComputed(columns)) {
    for (const share of [0.01, 0.1, 0.5, 0.9]) {
      const fewer = Math.floor(rowCount * share);
      if (fewer > 0) yield { ...table, rowCount: fewer };
    }
    return;
  }
  for (let row = 0; rowCount > 1 && row < rowCount; row++) {
    const without = ({ cells }: TableColumn) => [...cells].toSpliced(row, 1);
    const shorter = columns.map((column) => ({ ...column, cells: without(column) }));
    yield { ...table, columns: shorter, rowCount: rowCount - 1 };
  }
}

/** The tables and columns that a query names. */
export function tablesUsedBy(query: string, tables: readonly Table[]): Table[] {
  const words = new Set(query.match(/\w+/g));
  return tables
    .filter(({ name }) => words.has(name))
    .map((table) => {
      const used = table.columns.filter(({ name }) => words.has(name));
      return { ...table, columns: used.length > 0 ? used : table.columns };
    });
}
