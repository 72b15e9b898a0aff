import pytest
from delta.tables import DeltaTable
from pyspark.sql import functions as F


def rows(frame):
    return sorted(tuple(row) for row in frame.collect())


@pytest.fixture
def stock(spark):
    return spark.createDataFrame([(1, 10), (2, 20), (3, 30)], "id int, qty int")


@pytest.fixture
def news(spark):
    return spark.createDataFrame([(2, 5), (4, 40)], "id int, qty int")


def test_a_table_by_path(spark, stock, news, tmp_path):
    path = str(tmp_path / "stock")
    assert not DeltaTable.isDeltaTable(spark, path)
    stock.write.format("delta").save(path)
    assert DeltaTable.isDeltaTable(spark, path)
    table = DeltaTable.forPath(spark, path)
    table.update(table.toDF().id == 1, {"qty": F.col("qty") + 1})
    table.delete("id = 3")
    merge = table.alias("t").merge(news.alias("s"), F.col("t.id") == news.id)
    merge.whenMatchedUpdate(set={"qty": "t.qty + s.qty"}).whenNotMatchedInsertAll().execute()
    assert rows(table.toDF()) == [(1, 11), (2, 25), (4, 40)]
    assert rows(table.history().select("version", "operation")) == [(0, "WRITE"), (1, "UPDATE"), (2, "DELETE"), (3, "MERGE")]
    table.optimize().executeCompaction()
    assert table.detail().first().numFiles == 1
    table.restoreToVersion(0)
    table.vacuum()
    assert rows(table.toDF()) == rows(stock)


def test_a_builder(spark, tmp_path):
    builder = DeltaTable.createOrReplace(spark).location(str(tmp_path)).addColumn("n", "INT")
    table = builder.addColumn("twice", "INT", generatedAlwaysAs="n * 2").execute()
    spark.createDataFrame([(4,)], "n int").write.format("delta").mode("append").save(str(tmp_path))
    assert rows(table.toDF()) == [(4, 8)]


def test_conversion(spark, stock, tmp_path):
    stock.write.partitionBy("id").parquet(str(tmp_path / "p"))
    table = DeltaTable.convertToDelta(spark, f"parquet.`{tmp_path / 'p'}`", "id int")
    assert rows(table.toDF().select("id", "qty")) == rows(stock)


def test_write_to_and_merge_into(spark, stock, news):
    stock.writeTo("stock").using("delta").partitionedBy(F.col("id")).createOrReplace()
    news.select("qty", "id").writeTo("stock").overwritePartitions()
    assert rows(spark.table("stock")) == [(1, 10), (2, 5), (3, 30), (4, 40)]
    stock.where("id = 2").writeTo("stock").overwrite(F.col("id") >= 2)
    stock.where("id = 3").writeTo("stock").append()
    assert rows(spark.table("stock")) == rows(stock)
    merge = news.alias("s").mergeInto("stock", F.expr("stock.id = s.id")).whenMatched().updateAll()
    merge.whenNotMatchedBySource(F.expr("stock.id = 1")).delete().merge()
    assert rows(DeltaTable.forName(spark, "stock").toDF()) == [(2, 5), (3, 30)]
    spark.sql("DROP TABLE stock")


def test_a_merge_whose_source_calls_python(spark, stock, news, tmp_path):
    stock.write.format("delta").save(str(tmp_path))
    table = DeltaTable.forPath(spark, str(tmp_path))
    source = news.withColumn("qty", F.udf(lambda qty: -qty, "int")("qty"))
    table.merge(source, table.toDF().id == source.id).whenMatchedUpdateAll().execute()
    assert rows(table.toDF()) == [(1, 10), (2, -5), (3, 30)]
