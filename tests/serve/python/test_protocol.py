import datetime
import decimal
import os

import numpy
import pandas as pd
import pytest
from pyspark import StorageLevel, errors
from pyspark.sql import Observation, Row, SparkSession, functions as F
from pyspark.sql.types import ArrayType, IntegerType, StructField, StructType


def rows(frame):
    return sorted(tuple(row) for row in frame.collect())


@pytest.mark.parametrize("query, kind, condition, state", [
    ("SELEC 1", errors.ParseException, "PARSE_SYNTAX_ERROR", "42601"),
    ("SELECT * FROM nowhere", errors.AnalysisException, "TABLE_OR_VIEW_NOT_FOUND", "42P01"),
    ("SELECT 1 / 0", errors.ArithmeticException, "DIVIDE_BY_ZERO", "22012"),
    ("SELECT 2147483647 + 1", errors.ArithmeticException, "ARITHMETIC_OVERFLOW", "22003"),
    ("SELECT int('x')", errors.NumberFormatException, "CAST_INVALID_INPUT", "22018"),
    ("SELECT date('x')", errors.DateTimeException, "CAST_INVALID_INPUT", "22018"),
    ("SELECT boolean('x')", errors.SparkRuntimeException, "CAST_INVALID_INPUT", "22018"),
    ("SELECT to_timestamp('x', 'yyyy')", errors.DateTimeException, "CANNOT_PARSE_TIMESTAMP", "22007"),
    ("SELECT array(1)[5]", errors.ArrayIndexOutOfBoundsException, "INVALID_ARRAY_INDEX", "22003"),
    ("SELECT raise_error('no')", errors.SparkRuntimeException, "USER_RAISED_EXCEPTION", "P0001"),
    ("SELECT map(1, 1, 1, 2)", errors.SparkRuntimeException, "DUPLICATED_MAP_KEY", "23505"),
    ("SELECT to_number('x', '9')", errors.IllegalArgumentException, "INVALID_FORMAT.MISMATCH_INPUT", "42601"),
])
def test_errors_have_sparks_classes(spark, query, kind, condition, state):
    with pytest.raises(kind) as caught:
        spark.sql(query).collect()
    assert (caught.value.getCondition(), caught.value.getSqlState()) == (condition, state)


def test_a_long_message_arrives_whole(spark):
    with pytest.raises(errors.SparkRuntimeException, match="é{9000}end"):
        spark.range(1).select(F.raise_error(F.lit("é" * 9000 + "end"))).collect()


def test_sessions_share_only_what_is_permanent(spark):
    other = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).create()
    spark.range(1).createTempView("own")
    spark.range(2).createOrReplaceGlobalTempView("shared")
    spark.conf.set("spark.sql.ansi.enabled", "false")
    assert not other.catalog.tableExists("own")
    assert other.table("global_temp.shared").count() == 2
    assert other.conf.get("spark.sql.ansi.enabled") == "true"
    spark.conf.unset("spark.sql.ansi.enabled")
    assert spark.conf.get("spark.sql.ansi.enabled") == "true"
    other.stop()


def test_large_local_rows_and_results(spark):
    frame = pd.DataFrame({"n": numpy.arange(300_000), "s": ["text"] * 300_000})
    pd.testing.assert_frame_equal(spark.createDataFrame(frame).orderBy("n").toPandas(), frame)


def test_local_rows_keep_their_schema(spark):
    schema = StructType([
        StructField("a", IntegerType(), False, {"note": "x"}),
        StructField("a", ArrayType(StructType().add("b", "integer").add("b", "string"), False)),
    ])
    frame = spark.createDataFrame([(1, [(2, "c")])], schema)
    assert frame.schema == schema
    assert rows(frame) == [(1, [(2, "c")])]
    assert spark.createDataFrame([], schema).collect() == []
    assert rows(spark.createDataFrame(pd.DataFrame({"x": [1]}), "y double")) == [(1.0,)]
    assert spark.range(2).select().collect() == [Row(), Row()]


def test_literals(spark):
    values = [decimal.Decimal("-1.50"), datetime.timedelta(1, 2), datetime.date(1, 1, 1), 2**63 - 1, None, b"a"]
    frame = spark.range(1).select(*map(F.lit, values), F.lit(numpy.array([1, 2])))
    assert rows(frame) == [(*values, [1, 2])]
    assert frame.dtypes[0][1] == "decimal(10,2)"


def test_a_column_belongs_to_its_frame(spark):
    frame = spark.range(3)
    frame.createOrReplaceTempView("numbers")
    view = spark.sql("SELECT * FROM numbers WHERE id > 0")
    assert rows(frame.where("id < 2").join(view, frame.id == view.id)) == [(1, 1)]
    later = frame.select((F.col("id") + 1).alias("id"))
    assert rows(frame.join(later, frame.id == later.id).select(later["*"])) == [(1,), (2,)]
    assert rows(spark.sql("SELECT {f.id} FROM {f} WHERE id > :least", {"least": 1}, f=frame)) == [(2,)]


def test_a_long_chain(spark):
    frame = spark.range(1)
    for _ in range(150):
        frame = frame.withColumn("id", F.col("id") + 1)
    assert rows(frame) == [(150,)]


def test_cached_rows_are_computed_once(spark):
    frame = spark.range(3).withColumn("token", F.udf(lambda: os.urandom(8).hex())()).persist(StorageLevel.DISK_ONLY)
    assert rows(frame) == rows(frame.select(frame.id, frame.token))
    assert frame.storageLevel == StorageLevel.DISK_ONLY
    assert frame.unpersist().storageLevel == StorageLevel.NONE


def test_metrics_of_a_write(spark, tmp_path):
    observation = Observation()
    spark.range(4).observe(observation, F.count(F.lit(1)).alias("n"), F.max("id")).write.json(str(tmp_path / "out"))
    assert observation.get == {"n": 4, "max(id)": 3}


def test_csv_is_read_with_no_detection(spark, tmp_path):
    (tmp_path / "a.csv").write_text("a;b\n1;2\n")
    assert spark.read.csv(str(tmp_path / "a.csv"), header=True).columns == ["a;b"]


def test_partitions_that_a_query_spells_out(spark):
    partition = F.spark_partition_id()
    assert rows(spark.range(10, 0, -3, 3).select("id", partition)) == [(1, 2), (4, 2), (7, 1), (10, 0)]
    assert rows(spark.range(0, 4, 1, 2).where("id > 0").select(F.monotonically_increasing_id())) == [(0,), (2**33,), (2**33 + 1,)]
    by_hash = spark.range(20).repartition(3, "id").select((partition == F.pmod(F.hash("id"), 3)).alias("same"))
    assert rows(by_hash.distinct()) == [(True,)]
    assert rows(spark.range(12).repartition(3).groupBy(partition.alias("p")).count()) == [(0, 4), (1, 4), (2, 4)]
    second = spark.range(0, 2, 1, 2).select("id", F.rand(7).alias("r")).collect()[1].r
    assert second == spark.range(0, 1, 1, 1).select(F.rand(8)).first()[0]
