"""Writes real Spark's reading of each case into the files of cases/.

Run `npm run oracle` once, then `.oracle/venv/bin/python tests/sources/record.py`.
"""

import json
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession


def start():
    return (
        SparkSession.builder.master("local[1]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.ansi.enabled", "false")
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.codegen.wholeStage", "false")
        .getOrCreate()
    )


def read(spark, path, source, case):
    """The schema, then a line a row, as spark-sql prints it; or the error's condition."""
    try:
        reader = spark.read.format(source).options(**case.get("options", {}))
        frame = reader.load(str(path), schema=case.get("schema"))
        if "select" in case:
            frame = frame.selectExpr(*case["select"])
        printer = spark._jvm.org.apache.spark.sql.execution.HiveResult
        rows = printer.hiveResultString(frame._jdf.queryExecution().executedPlan())
        lines = rows.mkString("\x1e").split("\x1e") if rows.nonEmpty() else []
        return [frame._jdf.schema().catalogString(), *lines]
    except Exception as error:
        return getattr(error, "getCondition", lambda: None)() or "error"


def record(spark, file):
    cases = [json.loads(line) for line in file.read_text().split("\n") if line]
    with tempfile.TemporaryDirectory() as folder:
        for number, case in enumerate(cases):
            if "file" in case:
                path = file.parent.parent / "files" / case["file"]
            else:
                path = Path(folder) / f"{number}.{file.stem}"
                path.write_bytes(case["text"].encode())
            case["spark"] = read(spark, path, file.stem, case)
    file.write_text("".join(json.dumps(case) + "\n" for case in cases))


if __name__ == "__main__":
    session = start()
    for cases_file in sorted((Path(__file__).parent / "cases").glob("*.jsonl")):
        record(session, cases_file)
