"""Runs statements on Sail. Each line in is one as JSON, and each line out is its outcome."""

import json
import sys

from pysail.spark import SparkConnectServer
from pyspark.sql import SparkSession

server = SparkConnectServer()
server.start()
_, port = server.listening_address
spark = SparkSession.builder.remote(f"sc://localhost:{port}").getOrCreate()
spark.conf.set("spark.sql.session.timeZone", "UTC")

for line in sys.stdin:
    try:
        statement = json.loads(line)
        result = spark.sql(statement)
        # A write has run by now. Its count is unsigned, which PySpark cannot collect.
        rows = [] if statement.startswith("INSERT") else result.collect()
        outcome = {"rows": [["NULL" if cell is None else str(cell) for cell in row] for row in rows]}
    except Exception as error:
        outcome = {"error": str(error)}
    print(json.dumps(outcome), flush=True)
