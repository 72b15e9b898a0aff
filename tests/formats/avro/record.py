"""Writes real Spark's answers into cases.jsonl. `bash .ci/avro --record` runs it.

A case has one of three forms:
- `sql`: a query.
- `avro` and `data`: a schema and values in Avro's JSON. Avro's own library makes `file` of them, and Spark reads it.
- `write`: a query, whose rows Spark writes into `file` and reads back.

Where Kindling answers otherwise on purpose, the case also has `kindling`.
"""

import base64
import glob
import json
import re
import sys
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession


def lines_of(spark, frame):
    printer = spark._jvm.org.apache.spark.sql.execution.HiveResult
    rows = printer.hiveResultString(frame._jdf.queryExecution().executedPlan())
    return [frame._jdf.schema().catalogString(), *(rows.mkString("\x1e").split("\x1e") if rows.nonEmpty() else [])]


def write_container(spark, case, path):
    avro = spark._jvm.org.apache.avro
    schema = avro.Schema.Parser().parse(json.dumps(case["avro"]))
    writer = avro.file.DataFileWriter(avro.generic.GenericDatumWriter(schema))
    writer.setCodec(avro.file.CodecFactory.fromString(case.get("codec", "null")))
    writer.create(schema, spark._jvm.java.io.File(path))
    for value in case["data"]:
        decoder = avro.io.DecoderFactory.get().jsonDecoder(schema, json.dumps(value))
        writer.append(avro.generic.GenericDatumReader(schema).read(None, decoder))
        writer.sync()
    writer.close()


def answer(spark, case, folder):
    if "sql" in case:
        return lines_of(spark, spark.sql(case["sql"]))
    options, path = case.get("options", {}), f"{folder}/data.avro"
    if "write" in case:
        spark.sql(case["write"]).coalesce(1).write.format("avro").options(**options).save(f"{folder}/out")
        [path], options = glob.glob(f"{folder}/out/*.avro"), {}
    else:
        write_container(spark, case, path)
    case["file"] = base64.b64encode(Path(path).read_bytes()).decode()
    return lines_of(spark, spark.read.format("avro").options(**options).load(path, schema=case.get("schema")))


def record(spark, file):
    cases = [json.loads(line) for line in file.read_text().splitlines()]
    for case in cases:
        for key, value in case.get("settings", {}).items():
            spark.conf.set(key, value)
        with tempfile.TemporaryDirectory() as folder:
            try:
                case["spark"] = answer(spark, case, folder)
            except Exception as error:
                condition = re.search(r"\[([A-Z_.]+)\]", str(error))
                case["spark"] = condition[1] if condition else "error"
        for key in case.get("settings", {}):
            spark.conf.unset(key)
    file.write_text("".join(json.dumps(case) + "\n" for case in cases))


if __name__ == "__main__":
    settings = {
        "spark.ui.enabled": "false",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.extraClassPath": sys.argv[1],
        "spark.sql.ansi.enabled": "false",
        "spark.sql.session.timeZone": "UTC",
    }
    record(SparkSession.builder.master("local[1]").config(map=settings).getOrCreate(), Path(__file__).with_name("cases.jsonl"))
