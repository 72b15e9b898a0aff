import pytest
from pyspark.errors import AnalysisException
from pyspark.testing import assertDataFrameEqual

from orders import largest_orders, shares_of_customer


@pytest.fixture
def orders(spark):
    rows = [("ada lovelace", 10.0), ("ada lovelace", 30.0), ("alan turing", 8.0), (None, 5.0)]
    return spark.createDataFrame(rows, "customer string, price double")


def test_largest_orders(spark, orders):
    expected = spark.createDataFrame([("AL", 37.5), ("AT", 10.0)], "who string, gross double")
    assertDataFrameEqual(largest_orders(orders), expected)


def test_shares_add_up(orders):
    shares = shares_of_customer(orders).where("customer = 'ada lovelace'")
    assert sorted(row.price for row in shares.collect()) == [0.25, 0.75]


def test_survives_parquet(spark, orders, tmp_path):
    orders.write.parquet(str(tmp_path / "orders"))
    assertDataFrameEqual(spark.read.parquet(str(tmp_path / "orders")), orders)


def test_a_wrong_name_is_found(orders):
    with pytest.raises(AnalysisException, match="UNRESOLVED_COLUMN"):
        orders.select("cost").collect()
