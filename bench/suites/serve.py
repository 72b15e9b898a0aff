"""Times one Spark Connect server from PySpark, and prints the figures as JSON.

The arguments are the server's address, and the command that starts it.
"""

import json
import os
import signal
import socket
import statistics
import subprocess
import sys
import time
from urllib.parse import urlparse

from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

# The client is imported before the clock starts, since it is the same for every server.
import pyspark.sql.connect.session  # noqa: F401

TESTS = 30
RUNS = 3
ROWS = 1_000_000


def timed(work):
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def small_tests(spark):
    for n in range(TESTS):
        sales = spark.createDataFrame([(1, "a", n), (2, "a", 5), (3, "b", 7)], "id INT, store STRING, qty INT")
        stores = spark.createDataFrame([("a", "north")], "store STRING, region STRING")
        totals = sales.groupBy("store").agg(F.sum("qty").alias("qty")).orderBy("store")
        assert [row.qty for row in totals.collect()] == [n + 5, 7]
        assert sales.join(stores, "store").where(F.col("region") == "north").count() == 2
        ranked = sales.select("id", F.row_number().over(Window.partitionBy("store").orderBy("id")).alias("n"))
        assert sorted(map(tuple, ranked.collect())) == [(1, 1), (2, 2), (3, 1)]


def to_pandas(spark):
    rows = spark.range(ROWS).selectExpr("id", "id * 0.5D AS half", "concat('row ', string(id)) AS text")
    assert len(rows.toPandas()) == ROWS


def wait_for(port, server):
    while server.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.005)
    sys.exit("The server ended.")


def main(address, *command):
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    server = subprocess.Popen(command, stdout=quiet, stderr=quiet, start_new_session=True)
    try:
        wait_for(urlparse(address).port, server)
        spark = SparkSession.builder.remote(address).create()
        assert spark.sql("SELECT 1").collect()[0][0] == 1
        figures = {"first-answer": 1000 * (time.perf_counter() - start)}
        for name, work in [("small-tests", small_tests), ("to-pandas", to_pandas)]:
            work(spark)
            figures[name] = statistics.median(timed(lambda: work(spark)) for _ in range(RUNS))
        print(json.dumps(figures), flush=True)
    finally:
        os.killpg(server.pid, signal.SIGKILL)
    # The client would try to release its session on a server that is gone.
    os._exit(0)


main(*sys.argv[1:])
