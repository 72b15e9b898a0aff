"""Has Spark and pyarrow write the files of files/, and Spark read the cases of recorded.jsonl.

Run `npm run oracle` once, then `.oracle/venv/bin/python tests/formats/record.py`.
"""

import json
import shutil
import sys
import tempfile
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.orc
import pyarrow.parquet

HERE = Path(__file__).parent
FILES = HERE / "files"
sys.dont_write_bytecode = True
sys.path.append(str(HERE.parent))
from sources.record import read, start  # noqa: E402

EVERY_TYPE = (HERE / "every-type.sql").read_text()

# Each column leads ORC's writer to another kind of run.
RUNS = """SELECT id, id % 3 = 0 AS flag, tinyint(id div 40) AS tiny, int(id div 5) AS repeats,
  if(id % 50 < 45, xxhash64(id div 4), NULL) AS wide, -id * id AS falling,
  if(id % 97 = 5, shiftleft(id, 20 + int(id % 33)), pmod(hash(id), 16) - 9) AS outliers,
  if(id % 7 = 0, NULL, 'é' || id % 5) AS few, 'row ' || id AS many,
  transform(sequence(0, id % 2), x -> nullif(x, 1)) AS items
FROM range(600)"""

OLD_TIMES = """SELECT date(t) AS day, timestamp(t) AS instant, array(timestamp(t)) AS inside FROM VALUES
  ('0001-01-01 00:00:00'), ('1000-02-28 23:59:59.999999'), ('1500-03-01 01:02:03'),
  ('1582-10-04 12:00:00'), ('1582-10-15 00:00:00'), ('1850-06-01 00:00:00.5'),
  ('1899-12-31 23:59:59'), ('1900-01-02 00:00:00'), ('1969-12-31 23:59:58.25'),
  ('1969-12-31 23:59:59.0005'), ('2021-03-14 02:30:00'), ('2021-07-01 12:00:00'),
  ('2021-11-07 01:30:00'), ('2021-11-07 09:30:00'), ('9999-12-30 00:00:00') AS t(t)"""

VARIANTS = """SELECT parse_json(j) AS v, array(parse_json(j)) AS inside FROM VALUES
  ('{"a":1,"b":{"c":"x","d":[1.5,2.25]},"e":true}'), ('{"a":2,"b":{"c":"y","d":[]},"e":false}'),
  ('{"a":3,"b":{"d":[null,"z"]},"e":true}'), ('{"a":null,"b":7,"extra":{"k":[1]}}'), ('{}'),
  (NULL) AS t(j)"""

MERGED = [
    "SELECT 1 AS a, named_struct('x', 1) AS s, array(named_struct('p', 1)) AS l, 1.5 AS d",
    "SELECT 'b' AS b, 2 AS A, named_struct('y', 2) AS s, array(named_struct('q', 2)) AS l, 22.5 AS d",
]
LEGACY = {f"spark.sql.parquet.{kind}RebaseModeInWrite": "LEGACY" for kind in ["datetime", "int96"]}


def enter(spark, zone="UTC", settings={}):
    """A new session, in a JVM whose zone is `zone`."""
    zones = spark._jvm.java.util.TimeZone
    zones.setDefault(zones.getTimeZone(zone))
    session = spark.newSession()
    spark._jvm.org.apache.spark.sql.SparkSession.setActiveSession(session._jsparkSession)
    always = {"spark.sql.timeType.enabled": "true", "spark.sql.datetime.java8API.enabled": "true"}
    for key, value in {**always, "spark.sql.session.timeZone": zone, **settings}.items():
        session.conf.set(key, value)
    return session


def save(spark, name, query, options={}, **session):
    frame = enter(spark, **session).sql(query).coalesce(1)
    (FILES / name).parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        frame.write.save(folder, name.split(".")[-1], "overwrite", **options)
        shutil.copy(next(Path(folder).glob("part-*")), FILES / name)


def write_with_spark(spark):
    save(spark, "every-type.parquet", EVERY_TYPE)
    save(spark, "every-type-legacy.parquet", EVERY_TYPE, settings={"spark.sql.parquet.writeLegacyFormat": "true"})
    save(spark, "every-type.orc", f"SELECT * EXCEPT (clock, v, nothing) FROM ({EVERY_TYPE})")
    for codec in ["none", "zlib", "snappy", "lz4", "zstd"]:
        save(spark, f"runs-{codec}.orc", RUNS, {"compression": codec, "orc.compress.size": 1024})
    save(spark, "runs-0.11.orc", RUNS, {"orc.write.format": "0.11"})
    stripes = {"orc.stripe.row.count": 1000, "orc.rows.between.memory.checks": 1}
    save(spark, "stripes.orc", "SELECT id, array(id % 3) AS a FROM range(20000)", stripes)
    save(spark, "variants.parquet", VARIANTS)
    for label, zone in [("utc", "UTC"), ("pacific", "America/Los_Angeles")]:
        save(spark, f"times-{label}.orc", OLD_TIMES, zone=zone)
        save(spark, f"times-{label}.parquet", OLD_TIMES, zone=zone, settings=LEGACY)
    save(spark, "times-proleptic.orc", OLD_TIMES, {"orc.proleptic.gregorian": "true"})
    for extension in ["parquet", "orc"]:
        for number, query in enumerate(MERGED):
            save(spark, f"merged-{extension}/{number}.{extension}", query)


def write_as_hive(spark):
    """Types and names that only ORC's own writer gives."""
    jvm, path = spark._jvm, FILES / "hive.orc"
    path.unlink(missing_ok=True)
    orc, configuration = jvm.org.apache.orc, jvm.org.apache.hadoop.conf.Configuration()
    schema = orc.TypeDescription.fromString("struct<_col0:char(4),_col1:varchar(4)>")
    writer = orc.OrcFile.createWriter(
        jvm.org.apache.hadoop.fs.Path(str(path)), orc.OrcFile.writerOptions(configuration).setSchema(schema)
    )
    batch = schema.createRowBatch()
    fields = batch.getClass().getField
    for column in fields("cols").get(batch):
        column.fill(b"ab ")
    fields("size").setInt(batch, 1)
    writer.addRowBatch(batch)
    writer.close()
    (FILES / ".hive.orc.crc").unlink()


def write_with_pyarrow():
    table = pa.table(
        {
            "id": pa.array([2**63 - 1, None, -5]),
            "unsigned": pa.array([2**64 - 1, 0, None], pa.uint64()),
            "text": pa.array(["\ufeffé", None, ""], pa.large_string()),
            "view": pa.array(["longer than twelve bytes", "short", None], pa.string_view()),
            "category": pa.array(["a", None, "b"]).dictionary_encode(),
            "amount": pa.array([Decimal("-1.50"), None, Decimal("1e30")], pa.decimal128(38, 2)),
            "day": pa.array([date(1, 1, 1), None, date(9999, 12, 31)]),
            "instant": pa.array([-1, None, 1000], pa.timestamp("ns", "Asia/Seoul")),
            "clock": pa.array([time(23, 59, 59), None, time()], pa.time32("ms")),
            "span": pa.array([timedelta(days=-1), None, timedelta(seconds=1)], pa.duration("s")),
            "items": pa.array([[1, None], None, []], pa.large_list(pa.int8())),
            "pairs": pa.array([[("k", {"x": 1.5})], [], None], pa.map_(pa.string(), pa.struct({"x": pa.float32()}))),
        }
    )
    for name, opener, codec in [
        ("lz4.arrow", pa.ipc.new_file, "lz4"),
        ("zstd.arrows", pa.ipc.new_stream, "zstd"),
    ]:
        with opener(str(FILES / name), table.schema, options=pa.ipc.IpcWriteOptions(compression=codec)) as writer:
            writer.write_table(table, max_chunksize=2)
    times = [datetime(1969, 12, 31, 23, 59, 58, 250000), datetime(1969, 12, 31, 23, 59, 59, 500000), datetime(2021, 7, 1)]
    pyarrow.orc.write_table(pa.table({"t": times, "day": table["day"]}), FILES / "pyarrow.orc")
    pyarrow.orc.write_table(pa.table({"t": pa.array(times, pa.timestamp("us", "UTC"))}), FILES / "instants.orc")
    identified = pa.field("outer", pa.struct([pa.field("inner", pa.int32(), metadata={"PARQUET:field_id": "2"})]))
    schema = pa.schema([identified.with_metadata({"PARQUET:field_id": "1"})])
    pyarrow.parquet.write_table(pa.table({"outer": [{"inner": 7}]}, schema), FILES / "ids.parquet")


def write_what_spark_lacks():
    uuids = pa.array([bytes(range(16)), None], pa.uuid())
    wide = pa.array([Decimal("-" + "9" * 45 + ".25"), None], pa.decimal256(50, 2))
    late = pa.array([2**62, 0], pa.timestamp("ms"))
    halves = pa.array([1.5, -65504.0]).cast(pa.float16())
    columns = {"id": uuids, "half": halves, "wide": wide, "late": late}
    pyarrow.parquet.write_table(pa.table(columns), FILES / "foreign.parquet", store_schema=False)

    words = pa.array(["b", None, "a", "b"]).dictionary_encode()
    lists = pa.ListArray.from_arrays([0, 3, 4], words)
    structs = pa.StructArray.from_arrays([words], ["word"])
    table = pa.table(
        {
            **columns,
            "ids": pa.ListArray.from_arrays([0, 2, 2], uuids),
            "flag": pa.array([-1, 0], pa.int8()).cast(pa.bool8()),
            "lists": pa.DictionaryArray.from_arrays([1, 0], lists),
            "structs": pa.DictionaryArray.from_arrays([2, None], structs),
            "span": pa.array([2**62, 0], pa.duration("s")),
            "day": pa.array([86_400_000 * 2**31, 0], pa.date64()),
            "either": pa.UnionArray.from_sparse(pa.array([0, 1], pa.int8()), [pa.array([1, 2]), pa.array(["a", "b"])]),
        }
    )
    with pa.ipc.new_file(str(FILES / "foreign.arrow"), table.schema) as writer:
        writer.write_table(table)


def record(spark):
    file = HERE / "recorded.jsonl"
    cases = [json.loads(line) for line in file.read_text().split("\n") if line]
    for case in cases:
        session = enter(spark, case.get("zone", "UTC"), case.get("settings", {}))
        source = "orc" if case["file"].endswith("orc") else "parquet"
        case["spark"] = read(session, FILES / case["file"], source, case)
    file.write_text("".join(json.dumps(case) + "\n" for case in cases))


if __name__ == "__main__":
    root = start()
    write_with_pyarrow()
    write_what_spark_lacks()
    write_with_spark(root)
    write_as_hive(root)
    record(root)
