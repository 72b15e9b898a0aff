/** A seed's history of one Delta table: writes, changes of schema and maintenance. */
import { Random } from '../generate/random.js';

/** In each statement, `#` stands for the table. */
export interface History {
  readonly statements: readonly string[];
  readonly hasChangeFeed: boolean;
}

/** Delta 4.1.0 ignores MERGE's own WITH SCHEMA EVOLUTION. */
export const SETTINGS = ['SET spark.databricks.delta.schema.autoMerge.enabled = true'];

const VALUES = {
  INT: ['0', '1', '-7', '2147483647'],
  BIGINT: ['1', '-9223372036854775808', '9007199254740993'],
  STRING: ["'a'", "'b/c=%'", "'é😀'", "' x+y: '", `'${'long '.repeat(9)}'`],
  FLOAT: ['0.1', '-2.5', "'NaN'"],
  DOUBLE: ['0.5D', '-1D', "double('NaN')", "double('inf')"],
  'DECIMAL(9,2)': ['1.25', '-0.01', '9999999.99'],
  'DECIMAL(30,5)': ['1234567890123456789012345.12345', '0'],
  DATE: ["DATE '2024-02-29'", "DATE '1969-12-31'"],
  TIMESTAMP: ["TIMESTAMP '2024-06-01 12:00:00.123456'", "TIMESTAMP '1969-12-31 23:59:59.9995'"],
  TIMESTAMP_NTZ: ["'2024-03-10 02:30:00.000001'", "'1900-01-01 00:00:00'"],
  BOOLEAN: ['true', 'false'],
  'MAP<STRING, INT>': ["map('k', 1)", "map('', NULL, 'j', 2)"],
  'ARRAY<INT>': ['array(1, NULL)', 'array(3)'],
  'STRUCT<a: INT, b: STRING>': ["named_struct('a', 1, 'b', 'x')", "named_struct('a', 2, 'b', 'y')"],
};

type Type = keyof typeof VALUES;

interface Column {
  readonly name: string;
  readonly type: Type;
}

const TYPES = Object.keys(VALUES) as Type[];
const PARTITION_TYPES: readonly Type[] = [
  'INT',
  'STRING',
  'DATE',
  'TIMESTAMP',
  'BOOLEAN',
  'DECIMAL(9,2)',
];
const MOST_ID = 12;
const MAINTENANCE = [
  'OPTIMIZE #',
  'OPTIMIZE #',
  'OPTIMIZE # ZORDER BY (id)',
  'VACUUM #',
  'REORG TABLE # APPLY (PURGE)',
];

export function historyOf(seed: number, length: number): History {
  const table = new Table(new Random(seed));
  const statements = [table.create(), table.insert()];
  while (statements.length < length) statements.push(table.next());
  return { statements, hasChangeFeed: table.hasChangeFeed };
}

/** It has the columns `id` and `p`, and others that come and go. */
class Table {
  readonly hasChangeFeed: boolean;
  readonly #isMapped: boolean;
  readonly #partition: Column;
  #others: Column[];
  #names = 0;
  /** Then a write may fail, so none may change the schema. */
  #isConstrained = false;

  constructor(private readonly random: Random) {
    this.hasChangeFeed = random.chance(0.5);
    this.#isMapped = random.chance(0.35);
    this.#partition = { name: 'p', type: random.pick(PARTITION_TYPES) };
    this.#others = [this.#newColumn(), this.#newColumn()];
  }

  create(): string {
    const { random } = this;
    const properties = [
      `delta.checkpointInterval = ${random.pick([3, 5, 10])}`,
      `delta.enableChangeDataFeed = ${this.hasChangeFeed}`,
      `delta.enableDeletionVectors = ${random.chance(0.4)}`,
      ...(this.#isMapped ? [`delta.columnMapping.mode = '${random.pick(['name', 'id'])}'`] : []),
      ...(random.chance(0.15) ? ['delta.enableInCommitTimestamps = true'] : []),
      ...(random.chance(0.15) ? ["delta.checkpointPolicy = 'v2'"] : []),
    ];
    const columns = this.#columns().map(({ name, type }) => `${name} ${type}`);
    const layout = random.pick(['', 'PARTITIONED BY (p)', 'PARTITIONED BY (p)', 'CLUSTER BY (id)']);
    return `CREATE TABLE # (id INT, ${columns.join(', ')}) USING delta ${layout} TBLPROPERTIES (${properties.join(', ')})`;
  }

  insert(): string {
    return `INSERT INTO # ${this.#rows()}`;
  }

  next(): string {
    const { random } = this;
    return random.pick([
      () => this.insert(),
      () => this.insert(),
      () => `INSERT OVERWRITE # ${this.#rows()}`,
      () => this.#replace(),
      () => `DELETE FROM # WHERE ${this.#condition('')}`,
      () => `DELETE FROM # WHERE ${this.#condition('')}`,
      () => `UPDATE # SET ${this.#assignment()} WHERE ${this.#condition('')}`,
      () => `UPDATE # SET ${this.#assignment()} WHERE ${this.#condition('')}`,
      () => this.#merge(),
      () => this.#merge(),
      () => this.#merge(),
      () => this.#alter(),
      () => this.#alter(),
      () => random.pick(MAINTENANCE),
      () => this.#configure(),
      () => this.#evolvingMerge(),
      // Only while the table has the two other columns that it began with.
      () => (this.#names === 2 ? 'RESTORE TABLE # TO VERSION AS OF 1' : this.insert()),
    ])();
  }

  #columns(): Column[] {
    return [this.#partition, ...this.#others];
  }

  #newColumn(): Column {
    return { name: `c${this.#names++}`, type: this.random.pick(TYPES) };
  }

  /** The rows so far have NULL in it, so it is no struct. TIMESTAMP_NTZ would need a new protocol. */
  #addedColumn(): Column {
    const column = this.#newColumn();
    return /^(STRUCT|TIMESTAMP_NTZ)/.test(column.type) ? { ...column, type: 'INT' } : column;
  }

  /** Delta turns some NULL structs into structs of NULLs, so none is made here. */
  #value({ type }: Column): string {
    const isNull = !type.startsWith('STRUCT') && this.random.chance(0.2);
    return `CAST(${isNull ? 'NULL' : this.random.pick(VALUES[type])} AS ${type})`;
  }

  #rows(): string {
    const { random } = this;
    const ids = new Set(Array.from({ length: 2 + random.below(5) }, () => random.below(MOST_ID)));
    const columns = this.#columns();
    const rows = [...ids].map(
      (id) => `(${id}, ${columns.map((column) => this.#value(column)).join(', ')})`,
    );
    return `SELECT * FROM VALUES ${rows.join(', ')} AS v(id, ${columns.map(({ name }) => name).join(', ')})`;
  }

  #condition(prefix: string): string {
    const { random } = this;
    const column = random.pick(this.#columns().filter(({ type }) => !type.includes('<')));
    return random.pick([
      () => `${prefix}id % 3 = ${random.below(3)}`,
      () => `${prefix}id < ${random.below(MOST_ID)}`,
      () => `${prefix}${column.name} IS NULL`,
      () => `${prefix}${column.name} ${random.pick(['=', '<', '>='])} ${this.#value(column)}`,
      () => `${prefix}p <=> ${this.#value(this.#partition)}`,
    ])();
  }

  #assignment(): string {
    const column = this.random.pick(this.#columns());
    return column.type.startsWith('STRUCT')
      ? `${column.name}.a = 5`
      : `${column.name} = ${this.#value(column)}`;
  }

  #merge(): string {
    const { random } = this;
    const clauses = [
      `WHEN MATCHED AND ${this.#condition('s.')} THEN DELETE`,
      `WHEN MATCHED THEN UPDATE SET ${random.chance(0.5) ? '*' : this.#assignment()}`,
      `WHEN NOT MATCHED ${random.chance(0.3) ? `AND ${this.#condition('s.')} ` : ''}THEN INSERT *`,
      `WHEN NOT MATCHED BY SOURCE AND ${this.#condition('t.')} THEN ${random.pick(['DELETE', `UPDATE SET ${this.#assignment()}`])}`,
    ];
    const chosen = clauses.filter(() => random.chance(0.6));
    return `MERGE INTO # t USING (${this.#rows()}) s ON t.id = s.id ${chosen.join(' ') || clauses[1]}`;
  }

  /** Delta would blame the condition for a row that fails a constraint. */
  #replace(): string {
    if (this.#isConstrained) return this.insert();
    return `INSERT INTO # REPLACE WHERE id >= 4 SELECT * FROM (${this.#rows()}) WHERE id >= 4`;
  }

  /** A MERGE whose source has a column more, which `SETTINGS` adds to the table. */
  #evolvingMerge(): string {
    if (this.#isConstrained) return this.#merge();
    this.#others.push(this.#addedColumn());
    const clauses = 'WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *';
    return `MERGE INTO # t USING (${this.#rows()}) s ON t.id = s.id ${clauses}`;
  }

  #configure(): string {
    const { random } = this;
    if (this.#isConstrained || random.chance(0.6)) {
      return `ALTER TABLE # SET TBLPROPERTIES (delta.enableDeletionVectors = ${random.chance(0.7)})`;
    }
    this.#isConstrained = true;
    return `ALTER TABLE # ADD CONSTRAINT gap CHECK (id <> ${random.below(MOST_ID)})`;
  }

  #alter(): string {
    const { random } = this;
    const added = this.#addedColumn();
    // A change feed cannot be read across a rename or a drop.
    if (!this.#isMapped || this.hasChangeFeed || this.#others.length < 2 || random.chance(0.3)) {
      this.#others.push(added);
      return `ALTER TABLE # ADD COLUMN ${added.name} ${added.type}`;
    }
    const old = random.pick(this.#others);
    const isDrop = random.chance(0.5);
    this.#others = this.#others.flatMap((it) =>
      it !== old ? it : isDrop ? [] : { ...old, name: added.name },
    );
    return `ALTER TABLE # ${isDrop ? `DROP COLUMN ${old.name}` : `RENAME COLUMN ${old.name} TO ${added.name}`}`;
  }
}
