"""The code under test."""
import pandas as pd
from pyspark.sql import Window, functions as F


def initials_of(name):
    return "".join(word[0].upper() for word in name.split())


initials = F.udf(initials_of, "string")


@F.pandas_udf("double")
def with_tax(price: pd.Series) -> pd.Series:
    return price * 1.25


def largest_orders(orders):
    by_price = Window.partitionBy("customer").orderBy(F.desc("price"))
    return (
        orders.where(F.col("customer").isNotNull())
        .withColumn("rank", F.row_number().over(by_price))
        .where("rank = 1")
        .select(initials("customer").alias("who"), with_tax("price").alias("gross"))
    )


def shares_of_customer(orders):
    def shares(group):
        return group.assign(price=group.price / group.price.sum())

    return orders.groupBy("customer").applyInPandas(shares, orders.schema)
