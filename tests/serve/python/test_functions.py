import datetime
import decimal
import os
import threading
import time
from typing import Iterator, Tuple

import pandas as pd
import pyarrow as pa
import pytest
from pyspark.errors import AnalysisException, PythonException
from pyspark.sql import Row, Window, functions as F
from pyspark.sql.types import StructType
from pyspark.sql.udtf import AnalyzeResult, OrderingColumn, PartitioningColumn


def rows(frame):
    return sorted(tuple(row) for row in frame.collect())


@pytest.fixture
def sales(spark):
    return spark.createDataFrame([(1, 1.0), (1, 2.0), (2, 3.0), (2, 5.0), (2, 10.0)], "k long, v double")


@pytest.mark.parametrize("use_arrow", [False, True])
def test_values_of_each_type_come_back(spark, use_arrow):
    schema = "a int, b string, c decimal(5,2), d date, e timestamp, f array<long>, g map<string,int>, h struct<x:binary>"
    row = (1, "é", decimal.Decimal("1.50"), datetime.date(2024, 2, 29), datetime.datetime(2024, 1, 1, 2, 3, 4, 5),
           [1, None], {"k": 2}, Row(x=b"\0"))
    frame = spark.createDataFrame([row, (None,) * 8], schema)
    same = [F.udf(lambda value: value, field.dataType, useArrow=use_arrow)(field.name) for field in frame.schema]
    assert [tuple(each) for each in frame.select(same).collect()] == [row, (None,) * 8]


@pytest.mark.parametrize("result, kind, expected", [
    (1, "double", None), (1.0, "int", None), ("1", "int", None), (True, "int", None), (300, "tinyint", 44),
    (True, "string", "true"), ([1, 2], "string", "[1, 2]"), (7, "string", "7"), (1, "boolean", None),
    (decimal.Decimal("1.005"), "decimal(3,2)", decimal.Decimal("1.01")), (decimal.Decimal("10"), "decimal(3,2)", None),
    ({"b": 2}, "a int, b int", Row(a=None, b=2)),
])
def test_a_result_of_another_type(spark, result, kind, expected):
    assert spark.range(1).select(F.udf(lambda: result, kind)()).first()[0] == expected


def test_a_function_in_each_clause(spark, sales):
    double = F.udf(lambda value: value * 2, "long")
    spark.udf.register("double", double)
    assert rows(sales.where(double("k") > 2).groupBy(double("k")).agg(double(F.count("*")))) == [(4, 6)]
    assert [row.k for row in sales.orderBy(double(-F.col("k"))).collect()] == [2, 2, 2, 1, 1]
    assert rows(spark.sql("SELECT double(double(id)) FROM range(3) WHERE id IN (SELECT double(id) FROM range(2))")) == [(0,), (8,)]
    ids = spark.range(3)
    assert rows(ids.join(sales, ids.id == double(sales.k)).select("id", "v")) == [(2, 1.0), (2, 2.0)]
    is_next = F.udf(lambda a, b: a + 1 == b, "boolean")
    assert rows(ids.join(sales, is_next(ids.id, sales.k)).select("id").distinct()) == [(0,), (1,)]


def test_a_function_sees_only_the_rows_that_pass_other_filters(spark):
    frame = spark.createDataFrame([("ab",), (None,)], "s string")
    assert frame.where("s IS NOT NULL").where(F.udf(len, "int")("s") > 1).count() == 1


def test_many_batches_stay_aligned(spark):
    @F.pandas_udf("long")
    def added(pairs: Iterator[Tuple[pd.Series, pd.Series]]) -> Iterator[pd.Series]:
        total = pd.concat([a + b for a, b in pairs])
        return (total[at : at + 777] for at in range(0, len(total), 777))

    frame = spark.range(0, 30000, 1, 1).withColumn("sum", added("id", "id"))
    assert frame.where("sum = 2 * id").count() == 30000


def test_vectorized_functions(spark, sales):
    @F.pandas_udf("a long, b double")
    def swapped(pair: pd.DataFrame) -> pd.DataFrame:
        return pd.DataFrame({"b": pair.v, "a": pair.k + 1})

    @F.arrow_udf("double")
    def negated(values: pa.Array) -> pa.Array:
        return pa.compute.negate(values)

    assert rows(sales.limit(1).select(swapped(F.struct("k", "v")), negated("v"))) == [((2, 1.0), -1.0)]


def test_aggregates_and_windows(sales):
    @F.pandas_udf("double")
    def mean(values: pd.Series) -> float:
        return values.mean()

    @F.arrow_udf("double")
    def total(values: pa.Array) -> float:
        return pa.compute.sum(values)

    assert rows(sales.groupBy("k").agg(mean("v"), total("v"))) == [(1, 1.5, 3.0), (2, 6.0, 18.0)]
    assert sales.agg(mean("v")).columns == ["mean(v)"]
    window = Window.partitionBy("k").orderBy("v").rowsBetween(-1, 0)
    assert rows(sales.select(mean("v").over(window))) == [(1.0,), (1.5,), (3.0,), (4.0,), (7.5,)]


def test_groups(spark, sales):
    def sized(key, group):
        return pd.DataFrame([key + (len(group),)])

    assert rows(sales.groupBy(F.col("k") * 10).applyInPandas(sized, "k long, n long")) == [(10, 2), (20, 3)]
    assert rows(sales.groupBy("k").applyInArrow(lambda t: t.slice(0, 0), sales.schema)) == []
    others = spark.createDataFrame([(2, "x"), (3, "y")], "id long, s string")
    both = sales.groupBy("k").cogroup(others.groupBy("id"))
    sizes = both.applyInPandas(lambda key, a, b: pd.DataFrame([(key[0], len(a), len(b.s))]), "k long, a long, b long")
    assert rows(sizes) == [(1, 2, 0), (2, 3, 1), (3, 0, 1)]
    counts = both.applyInArrow(lambda a, b: pa.table({"n": [a.num_rows + b.num_rows]}), "n long")
    assert rows(counts) == [(1,), (2,), (4,)]


def test_partitions(sales):
    assert rows(sales.mapInPandas(lambda frames: (f[f.v > 5] for f in frames), sales.schema)) == [(2, 10.0)]
    assert sales.mapInArrow(lambda batches: batches, sales.schema).count() == 5


def test_table_functions(spark, sales):
    @F.udtf(returnType="n int")
    class Upto:
        def eval(self, end):
            return ((n,) for n in range(end))

    @F.udtf
    class Last:
        @staticmethod
        def analyze(table):
            schema = StructType().add("v", table.dataType["v"].dataType)
            return AnalyzeResult(schema, partitionBy=[PartitioningColumn("k")], orderBy=[OrderingColumn("v", False)])

        def eval(self, row):
            self.last = row.v

        def terminate(self):
            yield (self.last,)

    @F.udtf(returnType="text string")
    class Joined:
        def __init__(self):
            self.seen = []

        def eval(self, row):
            self.seen.append(str(int(row["v"])))

        def terminate(self):
            yield (",".join(self.seen),)

    for name, function in [("upto", Upto), ("last_of", Last), ("joined", Joined)]:
        spark.udtf.register(name, function)
    sales.createOrReplaceTempView("sales")
    assert rows(Upto(F.lit(2))) == [(0,), (1,)]
    assert rows(spark.sql("SELECT id, n FROM range(3), LATERAL upto(id)")) == [(1, 0), (2, 0), (2, 1)]
    assert rows(spark.sql("SELECT * FROM last_of(TABLE(sales))")) == [(1.0,), (3.0,)]
    joined = spark.sql("SELECT * FROM joined(TABLE(sales) PARTITION BY k ORDER BY v DESC) ORDER BY 1")
    assert rows(joined) == [("10,5,3",), ("2,1",)]


def test_an_exception_brings_its_traceback(spark):
    def inverse(value):
        print("This goes to the server's log.")
        return 1 / value

    with pytest.raises(PythonException, match=r"(?s)in inverse.*ZeroDivisionError"):
        spark.range(2).select(F.udf(inverse)("id")).collect()


def test_a_worker_that_dies_fails_only_its_query(spark):
    with pytest.raises(Exception, match="(?i)python worker"):
        spark.range(1).select(F.udf(lambda _: os._exit(3))("id")).collect()
    assert rows(spark.range(1).select(F.udf(lambda _: "alive")("id"))) == [("alive",)]


def test_an_interrupt_ends_a_function(spark):
    def interrupt():
        while not spark.interruptTag("slow"):
            time.sleep(0.5)

    threading.Timer(1, interrupt).start()
    spark.addTag("slow")
    with pytest.raises(Exception, match="OPERATION_CANCELED"):
        spark.range(1).select(F.udf(lambda _: time.sleep(600))("id")).collect()


def test_an_uploaded_module_can_be_imported(spark, tmp_path):
    (tmp_path / "uploaded.py").write_text("ANSWER = 42")
    spark.addArtifacts(str(tmp_path / "uploaded.py"), pyfile=True)
    assert spark.range(1).select(F.udf(lambda: __import__("uploaded").ANSWER, "int")()).first()[0] == 42


def test_a_lambda_cannot_call_one(spark):
    with pytest.raises(AnalysisException):
        spark.range(1).select(F.transform(F.array("id"), lambda x: F.udf(str)(x))).collect()
