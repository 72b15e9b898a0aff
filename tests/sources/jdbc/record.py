"""Records in expected.json what Spark does with PostgreSQL.

    .ci/postgres python tests/sources/jdbc/record.py path/to/postgresql.jar
"""

import json
import os
import sys
from pathlib import Path

os.environ["TZ"] = "UTC"

from pyspark.sql import SparkSession

HERE = Path(__file__).resolve().parent
SOURCE = {"url": os.environ["KINDLING_TEST_POSTGRES"], "driver": "org.postgresql.Driver"}

READS = [
    {"dbtable": "every_type"},
    {"query": "SELECT wall, instant, clock, zoned FROM every_type WHERE id < 3", "preferTimestampNTZ": "true"},
    {"query": """SELECT ARRAY[1, 2] a, 1.5 b, NULL c, 'x' d, sum(exact) e, 1::numeric(40, 39) f,
        1::numeric(60, 0) g, '-infinity'::date h, '-0'::float8 i FROM every_type"""},
    {
        "query": """SELECT id, exact, free, small, day, wall, flag, instant, '12'::text x, 1.25::float8 y,
            1 z, wall w FROM every_type WHERE id = 1""",
        "customSchema": """ID STRING, exact INT, free DECIMAL(5, 1), small DOUBLE, day TIMESTAMP, wall DATE,
            flag STRING, instant STRING, x BIGINT, y DECIMAL(3, 1), z BOOLEAN, w TIMESTAMP_NTZ, other INT""",
    },
]

WRITTEN = r"""SELECT 1 AS id, true AS flag, -128Y AS tiny, 1S AS small, -9223372036854775808L AS big,
  0.1F AS single, -0.0D AS double, -1234567890123456789012345678.0123456789BD AS exact,
  'it\'s "ü" \\' AS `Odd name`, X'005C' AS bytes, DATE'0001-01-01' AS day,
  TIMESTAMP'2024-03-10 02:30:00.123456' AS instant, TIMESTAMP_NTZ'9999-12-31 23:59:59.999999' AS wall,
  array(1, NULL) AS numbers, array(array('NULL', NULL), array('a,"b', '')) AS grid, array(1.5) AS prices,
  array(TIMESTAMP'2024-01-01') AS instants, array(double('NaN')) AS doubles
UNION ALL SELECT 2, NULL, NULL, NULL, NULL, float('-inf'), double('NaN'), NULL, '', X'', NULL, NULL, NULL,
  array(), NULL, NULL, NULL, NULL"""

DESCRIBE = """SELECT concat_ws(' ', attname, format_type(atttypid, atttypmod), attnotnull, attndims) AS line
  FROM pg_attribute WHERE attrelid = 'written'::regclass AND attnum > 0
  UNION ALL SELECT written::text FROM written"""

spark = SparkSession.builder.master("local[1]").config("spark.jars", sys.argv[1]).getOrCreate()


def read(**options):
    return spark.read.format("jdbc").options(**SOURCE, **options).load()


def observe(frame):
    """Each column's type and values. Spark misreads a NUMERIC with a negative scale."""
    frame = frame.drop("rounded")
    texts = [f"{'hex' if type == 'binary' else 'string'}({name})" for name, type in frame.dtypes]
    rows = frame.selectExpr(*texts).collect()
    return {name: [type, *(row[at] for row in rows)] for at, (name, type) in enumerate(frame.dtypes)}


read(query="SELECT 1", sessionInitStatement=(HERE / "types.sql").read_text()).collect()
spark.sql(WRITTEN).write.format("jdbc").options(**SOURCE, dbtable="written").mode("overwrite").save()
expected = {
    "reads": [{"options": options, "columns": observe(read(**options))} for options in READS],
    "write": {"query": WRITTEN, "describe": DESCRIBE, "lines": sorted(row[0] for row in read(query=DESCRIBE).collect())},
}
(HERE / "expected.json").write_text(json.dumps(expected, indent=2, ensure_ascii=False) + "\n")
