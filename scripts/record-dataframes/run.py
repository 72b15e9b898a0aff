"""Runs the programs on standard input, a JSON object, and writes their outcomes to a file."""

import contextlib
import io
import json
import sys

from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, Row, SparkSession, Window
from pyspark.sql import functions as F

# One partition, so that the order of rows and seeded samples can be compared.
SETTINGS = {
    "spark.master": "local[1]",
    "spark.ui.enabled": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.ansi.enabled": "false",
    "spark.sql.session.timeZone": "UTC",
    "spark.python.sql.dataFrameDebugging.enabled": "false",
}


def printed(action):
    output = io.StringIO()
    with contextlib.redirect_stdout(output):
        action()
    return output.getvalue().rstrip("\n").split("\n")


def plain(value):
    if isinstance(value, Row):
        return value.asDict(recursive=True)
    return [plain(item) for item in value] if isinstance(value, (list, tuple)) else value


def outcome(spark, source):
    names = {"spark": spark, "F": F, "Window": Window}
    try:
        exec(source, names)
        result = names["result"]
        if not isinstance(result, DataFrame):
            return {"value": plain(result)}
        show = printed(lambda: result.show(50, truncate=False))
        return {"show": show, "schema": printed(result.printSchema)}
    except PySparkException as error:
        return {"error": error.getCondition() or type(error).__name__}
    except Exception as error:
        return {"error": type(error).__name__}


def main():
    sources = json.load(sys.stdin)
    spark = SparkSession.builder.config(map=SETTINGS).getOrCreate()
    outcomes = {name: outcome(spark, source) for name, source in sources.items()}
    with open(sys.argv[1], "w", encoding="utf-8") as file:
        json.dump(outcomes, file)


main()
