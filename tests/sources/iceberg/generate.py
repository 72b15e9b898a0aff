"""Has Spark's Iceberg runtime write tables into ./warehouse, and records how it reads them.

It also reads the tables that generate-pyiceberg.py left there. `bash .ci/iceberg` runs both.
"""

import glob
import json
import os
import sys

from pyspark.sql import SparkSession

MERGE_ON_READ = ", ".join(f"'write.{it}.mode'='merge-on-read'" for it in ["delete", "update", "merge"])
TYPES = """SELECT CAST(id AS INT) i, id * 4611686018427387 l, id % 2 = 0 b, CAST(id / 3 AS FLOAT) f,
  if(id = 2, double('NaN'), id / 7) d, CAST(id * 1.25 AS DECIMAL(9,2)) small,
  CAST(id AS DECIMAL(20,0)) * 12345678901234.567890123 wide, if(id = 1, NULL, concat('é😀', id)) s,
  CAST(string(id) AS BINARY) raw, date_add(DATE'1970-01-01', int(id * 90000)) day,
  timestamp_micros(id * 1000000000000001) ts, CAST(timestamp_micros(id * 86400000001) AS TIMESTAMP_NTZ) ntz,
  array(id, NULL) a, map(int(id), array('x'), 100, NULL) m, map('k', id) words,
  if(id = 0, NULL, named_struct('x', id, 'in', array(named_struct('y', string(id))))) st
FROM range(-3, 4)"""
EVENTS = """SELECT id, if(id % 11 = 0, NULL, concat('name', id % 5, 'é')) name,
  timestamp_seconds(id * 40000) ts, date_add(DATE'1970-01-01', int(id * 40)) day,
  CAST(id * 1.5 AS DECIMAL(9,2)) price FROM range({}, {})"""
FILTERS = [
    "id = 3", "id IN (-7, 8)", "id < -4", "id >= 5", "name = 'name2é'", "name > 'name3'",
    "name IS NULL", "name IS NOT NULL", "ts < TIMESTAMP'1969-12-31 12:00:00'",
    "ts = timestamp_seconds(-40000)", "ts >= TIMESTAMP'1970-01-03 00:00:00'",
    "day = DATE'1969-11-22'", "day > DATE'1970-03-01'", "day <= DATE'1969-01-01'",
    "price = -4.50", "price > 6",
]


class Recorder:
    def __init__(self, spark):
        self.spark, self.cases = spark, []
        self.iceberg = spark._jvm.org.apache.iceberg
        self.printer = spark._jvm.org.apache.spark.sql.execution.HiveResult.hiveResultString

    def run(self, *statements):
        for statement in statements:
            self.spark.sql(statement)

    def table(self, name):
        return self.iceberg.spark.Spark3Util.loadIcebergTable(self.spark._jsparkSession, name)

    def record(self, frame, **case):
        rows = self.printer(frame._jdf.queryExecution().executedPlan())
        lines = rows.mkString("\x1e").split("\x1e") if rows.nonEmpty() else []
        self.cases.append({**case, "schema": frame._jdf.schema().catalogString(), "rows": lines})

    def query(self, *queries):
        for sql in queries:
            self.record(self.spark.sql(sql), sql=sql)

    def read(self, path, where="true", **options):
        frame = self.spark.read.format("iceberg").options(**options).load(os.path.abspath(path))
        self.record(frame.where(where), path=path, options=options, where=where)

    def every_version(self, name):
        self.query(f"SELECT * FROM {name}")
        for snapshot in self.table(name).snapshots():
            self.query(f"SELECT * FROM {name} VERSION AS OF {snapshot.snapshotId()}")

    def delete_equal(self, name, query, ids, partition=None):
        """Spark writes no equality deletes, so this commits a Parquet file as one."""
        frame, table = self.spark.sql(query), self.table(name)
        columns = [frame[it].alias(it, metadata={"parquet.field.id": n}) for it, n in zip(frame.columns, ids)]
        folder = f"{table.location()}/data/equal-{table.currentSnapshot().sequenceNumber()}"
        frame.select(columns).coalesce(1).write.parquet(folder)
        [path] = glob.glob(f"{folder}/*.parquet")
        keys = self.spark.sparkContext._gateway.new_array(self.spark._jvm.int, len(ids))
        for at, number in enumerate(ids):
            keys[at] = number
        spec = table.spec() if partition else table.specs()[0]
        file = self.iceberg.FileMetadata.deleteFileBuilder(spec).ofEqualityDeletes(keys).withPath(path)
        file = file.withFormat("parquet").withFileSizeInBytes(os.path.getsize(path)).withRecordCount(1)
        if partition:
            file = file.withPartitionPath(partition)
        table.newRowDelta().addDeletes(file.build()).commit()
        self.run(f"REFRESH TABLE {name}")


def types(r):
    for name, properties in [
        ("v1", "'format-version'='1', 'write.metadata.compression-codec'='gzip'"),
        ("v2", "'format-version'='2'"),
        ("avro", "'write.format.default'='avro'"),
    ]:
        r.run(f"CREATE TABLE lake.db.{name} USING iceberg TBLPROPERTIES ({properties}) AS {TYPES}")
        r.query(f"SELECT * FROM lake.db.{name}")
    for where in ["d < 0", "f < 0", "wide > 0", "s = 'é😀3'", "s IS NULL", "l < 0", "NOT b", "st.x = 3"]:
        r.query(f"SELECT i FROM lake.db.v2 WHERE {where}")
    r.run(
        f"CREATE TABLE lake.db.keys USING iceberg PARTITIONED BY (i, l, b, f, d, small, wide, s, raw, day, ts, ntz) AS {TYPES}",
        "CREATE TABLE lake.db.empty (id INT NOT NULL COMMENT 'The key') USING iceberg",
        "CREATE TABLE lake.db.orc USING iceberg TBLPROPERTIES ('write.format.default'='orc') AS SELECT 1 id",
        "CREATE TABLE lake.db.v3 USING iceberg TBLPROPERTIES ('format-version'='3') AS SELECT 1 id",
    )
    r.query("SELECT * FROM lake.db.keys", "SELECT * FROM lake.db.empty")
    for where in ["d < 0", "f < 0", "wide > 0", "s IS NULL", "raw = X'32'", "b", "ntz > '1970-01-02'"]:
        r.query(f"SELECT i FROM lake.db.keys WHERE {where}")


def partitions(r):
    name = "lake.db.events"
    r.run(f"CREATE TABLE {name} USING iceberg AS {EVENTS.format(-2, 2)}")
    previous = None
    for at, field in enumerate([
        "name", "bucket(3, id)", "bucket(2, name)", "bucket(2, price)", "bucket(2, ts)", "truncate(10, id)",
        "truncate(5, name)", "truncate(1000, price)", "years(day)", "months(ts)", "days(ts)", "hours(ts)",
    ]):
        change = f"REPLACE PARTITION FIELD {previous} WITH" if previous else "ADD PARTITION FIELD"
        rows = EVENTS.format(-12, 12) if at < 10 else EVENTS.format(-2, 2)
        r.run(f"ALTER TABLE {name} {change} {field}", f"INSERT INTO {name} {rows}")
        previous = field
    r.query(*(f"SELECT id, count(*) n FROM {name} WHERE {where} GROUP BY id" for where in FILTERS))
    name = "lake.db.voided"
    r.run(
        f"CREATE TABLE {name} USING iceberg PARTITIONED BY (name) TBLPROPERTIES ('format-version'='1') AS {EVENTS.format(0, 3)}",
        f"ALTER TABLE {name} DROP PARTITION FIELD name",
        f"INSERT INTO {name} {EVENTS.format(6, 9)}",
        "CREATE TABLE lake.db.days (id INT, day DATE) USING iceberg PARTITIONED BY (months(day))",
        "INSERT INTO lake.db.days VALUES (1, DATE'2024-01-05')",
        "INSERT INTO lake.db.days VALUES (2, DATE'2024-02-05'), (3, DATE'2024-04-05')",
        "INSERT INTO lake.db.days VALUES (4, DATE'2024-02-06')",
    )
    r.query(*(f"SELECT * FROM {name} WHERE {where}" for where in FILTERS[4:8]))


def evolution(r):
    for name, format in [("lake.db.evolved", "parquet"), ("lake.db.evolved_avro", "avro")]:
        alter = f"ALTER TABLE {name}"
        r.run(
            f"""CREATE TABLE {name} (id INT, a STRING, b STRING, f FLOAT, p DECIMAL(5,1), s STRUCT<x: INT, y: STRING>,
              l ARRAY<STRUCT<u: INT>>) USING iceberg PARTITIONED BY (id) TBLPROPERTIES ('write.format.default'='{format}')""",
            f"INSERT INTO {name} VALUES (1, 'a', 'b', 0.1, -1.5, (1, 'y'), array(struct(1))), (-2, 'c', NULL, 2, 3, NULL, array())",
            f"{alter} CREATE TAG first", f"{alter} CREATE BRANCH side",
            f"{alter} RENAME COLUMN a TO t", f"{alter} RENAME COLUMN b TO a", f"{alter} DROP COLUMN t",
            f"{alter} ADD COLUMNS b STRING FIRST, s.z INT, l.element.v STRING", f"{alter} RENAME COLUMN s.x TO w",
            f"{alter} DROP COLUMN s.y", f"{alter} ALTER COLUMN id TYPE BIGINT", f"{alter} ALTER COLUMN f TYPE DOUBLE",
            f"{alter} ALTER COLUMN p TYPE DECIMAL(20,1)", f"{alter} ALTER COLUMN s.w TYPE BIGINT",
            f"INSERT INTO {name} VALUES ('new', 5000000000, 'x', 0.1, 1e15, (7, 8), array((2, 'v')))",
            f"{alter} ADD COLUMN late INT",
            f"INSERT INTO {name}.branch_side (id, late) VALUES (6, 7)",
        )
        r.every_version(name)
        r.query(*(f"SELECT * FROM {name} VERSION AS OF '{ref}'" for ref in ["first", "side", "main"]))
        for where in ["id < 0", "b IS NULL", "a = 'b'", "f > 1", "p < 0", "late IS NULL"]:
            r.query(f"SELECT * FROM {name} WHERE {where}")
    name, path = "lake.db.evolved", "warehouse/db/evolved"
    first = next(iter(r.table(name).snapshots()))
    r.query(f"SELECT * FROM {name} TIMESTAMP AS OF timestamp_millis({first.timestampMillis()})")
    r.query(f"SELECT * FROM {name} TIMESTAMP AS OF '2999-01-01'", f"SELECT lake.db.evolved.id, evolved.a FROM {name}")
    r.read(path)
    r.read(path, versionAsOf=str(first.snapshotId()))
    r.read(path, branch="side")
    r.read(f"{path}/metadata/v2.metadata.json")


def deletes(r):
    for name, extra in [
        ("lake.db.positions", "'write.parquet.row-group-size-bytes'='100'"),
        ("lake.db.positions_avro", "'write.format.default'='avro', 'write.delete.granularity'='partition'"),
    ]:
        r.run(
            f"CREATE TABLE {name} USING iceberg PARTITIONED BY (k) TBLPROPERTIES ({MERGE_ON_READ}, {extra}) AS SELECT id, id % 2 k, 'v' v FROM range(700)",
            f"DELETE FROM {name} WHERE id % 7 = 3",
            f"UPDATE {name} SET v = 'u' WHERE id % 50 = 0",
            f"MERGE INTO {name} t USING (SELECT * FROM range(690, 705)) s ON t.id = s.id WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT (id, k, v) VALUES (s.id, 0, 'm')",
        )
        for snapshot in r.table(name).snapshots():
            r.query(f"SELECT k, v, count(*) n, sum(id * id) s FROM {name} VERSION AS OF {snapshot.snapshotId()} GROUP BY k, v")
        r.query(f"SELECT count(*) n FROM {name}", f"SELECT * FROM {name} WHERE id > 680", f"SELECT id FROM {name} WHERE k = 1 AND id < 20")


def equalities(r):
    name = "lake.db.equalities"
    rows = f"INSERT INTO {name} SELECT id, if(id % 3 = 0, NULL, string(id % 3)), id % 2 FROM range(8)"
    r.run(f"CREATE TABLE {name} (id INT, tag STRING, k INT) USING iceberg TBLPROPERTIES ({MERGE_ON_READ})", rows)
    r.delete_equal(name, "SELECT 1 id", [1])
    r.run(f"ALTER TABLE {name} ADD PARTITION FIELD k", rows)
    r.delete_equal(name, "SELECT string(NULL) tag", [2], "k=0")
    r.delete_equal(name, "VALUES (4, '1'), (5, '1'), (3, NULL) AS t(id, tag)", [1, 2])
    r.run(f"DELETE FROM {name} WHERE id = 7", rows, "CALL lake.system.rewrite_manifests('db.equalities')")
    for snapshot in r.table(name).snapshots():
        version = f"{name} VERSION AS OF {snapshot.snapshotId()}"
        r.query(f"SELECT * FROM {version}")
    r.query(f"SELECT count(*) n FROM {version}", f"SELECT k FROM {version} WHERE k = 0", f"SELECT tag FROM {version} WHERE id > 2")
    # From here on, Iceberg 1.11 brings deleted rows back.
    r.run(f"ALTER TABLE {name} CREATE TAG narrow", f"ALTER TABLE {name} ALTER COLUMN id TYPE BIGINT")


def of_pyiceberg(r):
    for table in sorted(glob.glob("warehouse/py/*")):
        for file in sorted(glob.glob(f"{table}/metadata/*.metadata.json")):
            r.read(file)
        for where in ["id = 3", "id > 4", "name IS NULL"]:
            r.read(file, where)


def generate(spark, parts=(types, partitions, evolution, deletes, equalities, of_pyiceberg)):
    spark.conf.set("spark.sql.catalog.lake", "org.apache.iceberg.spark.SparkCatalog")
    spark.conf.set("spark.sql.catalog.lake.type", "hadoop")
    spark.conf.set("spark.sql.catalog.lake.warehouse", "warehouse")
    spark.conf.set("spark.sql.catalog.default_iceberg", "org.apache.iceberg.spark.SparkCatalog")
    spark.conf.set("spark.sql.catalog.default_iceberg.type", "hadoop")
    spark.conf.set("spark.sql.catalog.default_iceberg.warehouse", "warehouse")
    recorder = Recorder(spark)
    for part in parts:
        part(recorder)
    with open("expected.jsonl", "a") as file:
        file.writelines(json.dumps(case, ensure_ascii=False) + "\n" for case in recorder.cases)


if __name__ == "__main__":
    settings = {
        "spark.ui.enabled": "false",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.extraClassPath": sys.argv[1],
        "spark.sql.extensions": "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
        "spark.sql.ansi.enabled": "false",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": "1",
    }
    generate(SparkSession.builder.master("local[1]").config(map=settings).getOrCreate())
