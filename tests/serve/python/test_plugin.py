"""What `kindling serve -- COMMAND` adds to PySpark."""
import pytest
from pyspark.sql import functions as F


def test_what_fixtures_ask_of_the_context(spark):
    context = spark.sparkContext
    names = context.broadcast({1: "one"})
    frame = context.parallelize([(1,)]).toDF(["n"])
    assert frame.select(F.udf(lambda n: names.value[n])("n")).first()[0] == "one"
    assert spark.createDataFrame(context.parallelize([(2,)]), "n int").first().n == 2
    with pytest.raises(AttributeError, match="no sparkContext.textFile"):
        context.textFile("a")
