"""Runs SQL in a local Spark. Each line of JSON on standard input gets one on standard output.

{"settings": {...}} starts a new session. {"sql": "..."} gives an Outcome of src/sqllogic/engine.ts.
"""

import functools
import json
import logging
import os
import re
import sys
import tempfile

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

LOCAL_SETTINGS = {
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
}

# Tests run many tiny queries, so compiling and parallelism cost more than they save.
# An argument, in JSON, replaces these.
LEAN_SETTINGS = {
    "spark.master": "local[1]",
    "spark.driver.memory": "3g",
    "spark.driver.extraJavaOptions": (
        "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC -Xmn512m"
    ),
    "spark.broadcast.compress": "false",
    "spark.shuffle.compress": "false",
    "spark.sql.codegen.cache.maxEntries": "5000",
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}

# As in the spark-sql shell. Without it, dates before 1582 print in the Julian calendar.
SHELL_SETTINGS = {"spark.sql.datetime.java8API.enabled": "true"}

TASK_SETTINGS = [
    "spark.sql.ansi.enabled",
    "spark.sql.session.timeZone",
    "spark.sql.legacy.timeParserPolicy",
    "spark.sql.timeType.enabled",
]

# Rows cross from the JVM as one string, which is much faster than a list.
ROW_SEPARATOR = "\uffff"


def quoted(name):
    """Delta's parser does not take a parameter in IDENTIFIER."""
    return "`" + name.replace("`", "``") + "`"


def new_session(root, settings):
    """All sessions share one catalog, so this also drops what earlier ones left there."""
    root.catalog.clearCache()
    for database in root.sql("SHOW DATABASES").collect():
        if database[0] != "default":
            root.sql(f"DROP DATABASE {quoted(database[0])} CASCADE")
    catalog = root._jsparkSession.sessionState().catalog()
    catalog.globalTempViewManager().clear()
    # `catalog.listTables` cannot decode its rows without code generation.
    for kind in ["VIEW", "TABLE"]:
        for _, name, _ in root.sql(f"SHOW {kind}S IN default").collect():
            root.sql(f"DROP {kind} default.{quoted(name)}")

    session = root.newSession()
    root._jvm.org.apache.spark.sql.SparkSession.setActiveSession(session._jsparkSession)
    for key, value in settings.items():
        session.conf.set(key, value)
    return session


def share_settings_with_tasks(session):
    """An action does this by itself. Running a plan directly leaves tasks with the defaults."""
    context, settings = session.sparkContext._jsc, session._jsparkSession.conf()
    for key in TASK_SETTINGS:
        context.setLocalProperty(key, settings.get(key))


@functools.cache
def shell_formatter(jvm):
    """Each step of a dotted name makes the JVM search all of its jars."""
    return jvm.org.apache.spark.sql.execution.HiveResult.hiveResultString


def answer(session, sql):
    frame = session._jsparkSession.sql(sql)
    share_settings_with_tasks(session)
    lines = shell_formatter(session._jvm)(frame.queryExecution().executedPlan())
    texts = lines.mkString(ROW_SEPARATOR).split(ROW_SEPARATOR) if lines.nonEmpty() else []
    schema = frame.schema()
    rows = [text.split("\t", schema.size() - 1) for text in texts]
    return {"kind": "answer", "schema": schema.catalogString(), "rows": rows}


def failure(error):
    result = {"kind": "failure", "message": str(error).strip().split("\n")[0]}
    condition = error.getCondition() if isinstance(error, PySparkException) else None
    if isinstance(error, Py4JJavaError):
        thrown = error.java_exception
        result["message"] = thrown.toString().split("\n")[0]
        # Spark fails to print some of Delta's errors, and then names the one that it lacks.
        named = re.search(r"[\['](DELTA_[A-Z_.]+)[\]']", result["message"])
        condition = named and named[1]
    if condition and not condition.startswith("_LEGACY"):
        result["condition"] = condition
    return result


def serve(root, replies):
    session = root
    for line in sys.stdin.buffer:
        request = json.loads(line)
        if "settings" in request:
            session = new_session(root, request["settings"])
            reply = {}
        else:
            try:
                reply = answer(session, request["sql"])
            except (PySparkException, Py4JJavaError) as error:
                reply = failure(error)
        print(json.dumps(reply), file=replies, flush=True)


def main():
    # The JVM inherits standard output and may print to it, so replies get a private copy.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    logging.disable(logging.CRITICAL)
    with tempfile.TemporaryDirectory() as warehouse:
        tuning = json.loads(sys.argv[1]) if len(sys.argv) > 1 else LEAN_SETTINGS
        settings = {**LOCAL_SETTINGS, **tuning, **SHELL_SETTINGS, "spark.sql.warehouse.dir": warehouse}
        root = SparkSession.builder.config(map=settings).getOrCreate()
        root.sparkContext.setLogLevel("OFF")
        serve(root, replies)
        root.stop()


main()
