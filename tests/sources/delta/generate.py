"""Writes the Delta tables in tables/, and records in expected.json what Spark reads at each version.

    pip install pyspark==4.1.* delta-spark==4.4.1 deltalake pyarrow
    python tests/sources/delta/generate.py [TABLE…]

If tables are named, the others are only recorded.
With DELTA_JARS, a list with commas, those jars are used and none is fetched.
"""

import base64
import datetime
import decimal
import json
import os
import shutil
import string
import sys
from pathlib import Path

import deltalake
import pyarrow as pa
from pyspark.sql import SparkSession

HERE = Path(__file__).resolve().parent
TABLES = HERE / "tables"

EVERY_TYPE = """
  SELECT true AS flag, -128Y AS tiny, 32767S AS small, 1 AS id, 9223372036854775807L AS big,
    0.1F AS single, 1.0E-300D AS double, 1234567890123456789012345678.0123456789BD AS wide,
    'a/b=c %ü+' AS text, X'6162' AS bytes, DATE'1500-02-28' AS day,
    TIMESTAMP'2024-03-10 02:30:00.123456' AS instant, TIMESTAMP_NTZ'9999-12-31 23:59:59.999999' AS wall,
    array(1, NULL) AS list, map('k', named_struct('x', 1.5BD)) AS pairs
  UNION ALL SELECT NULL, NULL, NULL, 2, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL
"""

NESTED = """SELECT id, id % 2 AS part, named_struct('a', id, 'b', array(named_struct('c', -id))) AS s,
  map('k', named_struct('d', id * 10)) AS m FROM range({}, {}, 1, 1)"""


def column_mapping(mode):
    return [
        f"""CREATE TABLE @ USING delta PARTITIONED BY (part)
          TBLPROPERTIES (delta.columnMapping.mode = '{mode}') AS {NESTED.format(0, 3)}""",
        "ALTER TABLE @ RENAME COLUMN id TO `the id`",
        "ALTER TABLE @ RENAME COLUMN part TO side",
        "ALTER TABLE @ RENAME COLUMN s.b.element.c TO e",
        "ALTER TABLE @ DROP COLUMN s.a",
        "ALTER TABLE @ ADD COLUMN s.a BIGINT",
        "INSERT INTO @ SELECT 7, 1, named_struct('b', NULL, 'a', 70), NULL",
    ]


def checkpoints(properties):
    return [
        f"""CREATE TABLE @ USING delta PARTITIONED BY (part) TBLPROPERTIES (delta.checkpointInterval = 2,
          delta.enableDeletionVectors = true {properties}) AS SELECT id, id % 2 AS part FROM range(0, 6, 1, 1)""",
        "DELETE FROM @ WHERE id = 2",
        "INSERT INTO @ VALUES (10, NULL)",
        "DELETE FROM @ WHERE part = 1",
    ]


SCRIPTS = {
    "types": [
        f"CREATE TABLE @ USING delta AS SELECT /*+ COALESCE(1) */ * FROM ({EVERY_TYPE})",
        "ALTER TABLE @ ADD COLUMNS (code CHAR(3), note VARCHAR(5))",
        "INSERT INTO @ (id, code, note) VALUES (3, 'a', 'b')",
    ],
    "partitions": [
        f"""CREATE TABLE @ USING delta PARTITIONED BY (text, flag, big, single, wide, bytes, day, instant, wall)
          TBLPROPERTIES (delta.randomizeFilePrefixes = true, delta.columnMapping.mode = 'name') AS {EVERY_TYPE}""",
    ],
    "escapes": [
        "CREATE TABLE @ USING delta PARTITIONED BY (key) AS FROM VALUES ('a/b %c+', 1), ('', 2) t(key, id)",
    ],
    "names": column_mapping("name"),
    "ids": column_mapping("id"),
    "checkpoint": checkpoints(""),
    "checkpoint-parts": ["SET spark.databricks.delta.checkpoint.partSize = 2", *checkpoints("")],
    "checkpoint-v2-json": checkpoints(", delta.checkpointPolicy = 'v2'"),
    "checkpoint-v2-parquet": [
        "SET spark.databricks.delta.checkpointV2.topLevelFileFormat = parquet",
        *checkpoints(", delta.checkpointPolicy = 'v2'"),
    ],
    # Several row groups, and each of the three kinds of container in a bitmap.
    "deletions": [
        "SET parquet.block.size = 2000",
        "SET parquet.writer.version = v2",
        "SET parquet.enable.dictionary = false",
        "SET parquet.page.size.row.check.min = 30000",
        """CREATE TABLE @ USING delta TBLPROPERTIES (delta.enableDeletionVectors = true)
          AS SELECT id FROM range(0, 270000, 1, 1)""",
        "SET parquet.page.size.row.check.min = 100",
        "DELETE FROM @ WHERE id IN (0, 29999, 30000, 65536, 269999)",
        "DELETE FROM @ WHERE id BETWEEN 70000 AND 100000 AND id % 3 = 0",
        "DELETE FROM @ WHERE id BETWEEN 140000 AND 250000",
        "UPDATE @ SET id = -1 WHERE id = 5",
        "RESTORE TABLE @ TO VERSION AS OF 1",
    ],
    "inline": [
        """CREATE TABLE @ USING delta TBLPROPERTIES (delta.enableDeletionVectors = true)
          AS SELECT id FROM range(0, 10, 1, 1)""",
        "DELETE FROM @ WHERE id IN (1, 4, 9)",
    ],
    "widening": [
        """CREATE TABLE @ USING delta TBLPROPERTIES (delta.enableTypeWidening = true,
          'delta.feature.timestampNtz' = 'supported')
          AS SELECT 1 AS a, 0.1F AS b, DATE'2024-01-02' AS c, array(1Y) AS d, 1.5BD AS e, 7 AS f""",
        "ALTER TABLE @ ALTER COLUMN a TYPE BIGINT",
        "ALTER TABLE @ ALTER COLUMN b TYPE DOUBLE",
        "ALTER TABLE @ ALTER COLUMN c TYPE TIMESTAMP_NTZ",
        "ALTER TABLE @ ALTER COLUMN d.element TYPE INT",
        "ALTER TABLE @ ALTER COLUMN e TYPE DECIMAL(20, 3)",
        "ALTER TABLE @ ALTER COLUMN f TYPE DECIMAL(12, 2)",
    ],
    "variant": ["""CREATE TABLE @ USING delta AS SELECT parse_json('{"a": [1, "b"]}') AS v"""],
    "commit-times": [
        "CREATE TABLE @ (id INT NOT NULL) USING delta",
        "ALTER TABLE @ SET TBLPROPERTIES (delta.enableInCommitTimestamps = true)",
        "INSERT INTO @ VALUES (1)",
        "INSERT INTO @ VALUES (2)",
    ],
}


def start_spark():
    jars = os.environ.get("DELTA_JARS")
    source = ("spark.jars", jars) if jars else ("spark.jars.packages", "io.delta:delta-spark_4.1_2.13:4.4.1")
    settings = {
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": 1,
        "spark.sql.codegen.wholeStage": False,
        "spark.databricks.delta.snapshotPartitions": 1,
        "spark.ui.enabled": False,
    }
    return SparkSession.builder.master("local[1]").config(*source).config(map=settings).getOrCreate()


def write_with_deltalake(path):
    def rows(*ids, **more):
        return pa.table({
            "id": ids,
            "day": [datetime.date(2024, 1, 1 + id % 2) for id in ids],
            "key": ["a b/c" if id < 3 else None for id in ids],
            "price": [decimal.Decimal(id) / 4 + decimal.Decimal("0.00") for id in ids],
            "at": [datetime.datetime(2024, 1, 1, 0, 0, id, 999, datetime.timezone.utc) for id in ids],
            **more,
        }).cast(pa.schema([
            ("id", pa.int64()), ("day", pa.date32()), ("key", pa.string()), ("price", pa.decimal128(9, 2)),
            ("at", pa.timestamp("us", "UTC")), *((name, pa.list_(pa.string())) for name in more),
        ]))

    deltalake.write_deltalake(path, rows(1, 2), partition_by=["day", "key"])
    deltalake.write_deltalake(path, rows(3, 5, tags=[["x"], None]), mode="append", schema_mode="merge")
    deltalake.DeltaTable(path).create_checkpoint()
    deltalake.DeltaTable(path).delete("id = 3")
    deltalake.write_deltalake(path, rows(8, tags=[[]]), mode="overwrite")


def inline_deletion_vector(path):
    """Spark reads vectors that lie in the log but writes none, so this moves one there."""
    (file,) = path.glob("deletion_vector_*.bin")
    commit = path / "_delta_log" / f"{1:020}.json"
    actions = [json.loads(line) for line in commit.read_text().splitlines()]
    (vector,) = [action["add"]["deletionVector"] for action in actions if "add" in action]
    start = vector.pop("offset") + 4
    data = file.read_bytes()[start : start + vector["sizeInBytes"]]
    alphabets = (
        string.digits + string.ascii_uppercase + string.ascii_lowercase + "!#$%&()*+-;<=>?@^_`{|}~",
        string.digits + string.ascii_letters + ".-:+=^!/*?&<>()[]{}@%$#",
    )
    text = base64.b85encode(data, pad=True).decode().translate(str.maketrans(*alphabets))
    vector.update(storageType="i", pathOrInlineDv=text)
    commit.write_text("".join(json.dumps(action) + "\n" for action in actions))
    file.unlink()


def record(spark, path):
    versions = []
    for commit in sorted((path / "_delta_log").glob("?" * 20 + ".json")):
        frame = spark.read.format("delta").option("versionAsOf", int(commit.stem)).load(str(path))
        schema = frame.schema.jsonValue()
        if path.name == "deletions":
            frame = frame.selectExpr("count(*) AS count", "sum(id) AS sum", "sum(hash(id)) AS hash")
        rows = sorted(row[0] for row in frame.selectExpr("to_json(struct(*))").collect())
        versions.append({"schema": schema, "rows": rows})
    return versions


def write(spark, path):
    shutil.rmtree(path, ignore_errors=True)
    if path.name == "deltalake":
        return write_with_deltalake(path)
    session = spark.newSession()
    spark._jvm.SparkSession.setActiveSession(session._jsparkSession)
    for statement in SCRIPTS[path.name]:
        session.sql(statement.replace("@", f"delta.`{path}`")).collect()
    if path.name == "inline":
        inline_deletion_vector(path)


def main():
    spark = start_spark()
    for name in sys.argv[1:] or ["deltalake", *SCRIPTS]:
        write(spark, TABLES / name)
    for checksum in list(TABLES.rglob("*.crc")):
        checksum.unlink()
    spark._jvm.org.apache.spark.sql.delta.DeltaLog.clearCache()
    tables = [
        f"{json.dumps(path.name)}: [\n" + ",\n".join(map(json.dumps, record(spark, path))) + "\n]"
        for path in sorted(TABLES.iterdir())
    ]
    (HERE / "expected.json").write_text("{\n" + ",\n".join(tables) + "\n}\n")


main()
