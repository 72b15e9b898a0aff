"""Replays on PySpark the calls that recorder.ts printed. One argument a file of calls."""
import contextlib
import json
import os
import sys
import types

import pyspark.sql
from pyspark.sql import Column, DataFrame, SparkSession, functions

OPERATORS = {
    "eq": "__eq__", "neq": "__ne__", "gt": "__gt__", "gte": "__ge__", "lt": "__lt__",
    "lte": "__le__", "and": "__and__", "or": "__or__", "not": "__invert__", "plus": "__add__",
    "minus": "__sub__", "multiply": "__mul__", "divide": "__truediv__", "mod": "__mod__",
}
# The methods whose trailing object stands for keyword arguments.
TAKE_OPTIONS = {"csv", "dropna", "show"}
PACKAGE = types.SimpleNamespace(**{**vars(pyspark.sql.types), **vars(pyspark.sql), "functions": functions})


def member(target, name):
    if target is SparkSession and name == "builder":
        # Spark 4 has ANSI mode on by default, and Kindling has it off.
        return lambda: SparkSession.builder.config("spark.sql.ansi.enabled", False)
    if isinstance(target, DataFrame) and name == "col":
        return target.__getitem__
    return getattr(target, OPERATORS.get(name, name) if isinstance(target, Column) else name)


def replay(lines):
    results = {}

    def decode(value):
        if "$id" in value:
            return results[value["$id"]]
        return dict(value["$entries"]) if "$entries" in value else value

    for line in lines:
        step = json.loads(line, object_hook=decode)
        target = results.get(step.get("target"), PACKAGE)
        if "name" in step:
            target = member(target, step["name"])
        elif "values" in step:
            values = step["values"]
            has_options = target.__name__ in TAKE_OPTIONS and values and isinstance(values[-1], dict)
            target = target(*values[:-1], **values[-1]) if has_options else target(*values)
        results[step["id"]] = target


os.environ["PYSPARK_PYTHON"] = sys.executable
for path in sys.argv[1:]:
    with open(path) as calls, open(f"{path}.txt", "w") as printed, contextlib.redirect_stdout(printed):
        replay(calls)
