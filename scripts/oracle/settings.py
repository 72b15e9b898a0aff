"""Writes the names and defaults of Spark's SQL settings, as JSON, to the file that is named."""

import json
import re
import sys

from pyspark.sql import SparkSession

PREFIX = "spark.sql."
OF_THE_MACHINE = {
    "spark.sql.session.timeZone",
    "spark.sql.warehouse.dir",
    "spark.sql.streaming.stateStore.numStateStoreMaintenanceThreads",
}


def items(collection):
    iterator = collection.iterator()
    while iterator.hasNext():
        yield iterator.next()


def by_name(pairs):
    return {key.removeprefix(PREFIX): value for key, value in sorted(pairs) if key.startswith(PREFIX)}


def main():
    local = {"spark.ui.enabled": "false", "spark.driver.host": "127.0.0.1"}
    spark = SparkSession.builder.master("local[1]").config(map=local).getOrCreate()
    internal = spark._jvm.org.apache.spark.sql.internal
    registry, fresh = getattr(getattr(internal, "SQLConf$"), "MODULE$"), internal.SQLConf()

    def default_of(entry):
        if entry.key() in OF_THE_MACHINE or entry.defaultValueString() == "<undefined>":
            return None
        return fresh.getConfString(entry.key())

    def kind_of(entry):
        """Spark names the kind of a number when it refuses a word."""
        try:
            entry.valueConverter().apply("word")
        except Exception as error:
            named = re.search(r"should be a/an '(int|long|double|bytes|time)", str(error))
            return named and named[1]

    entries = list(items(registry.getConfigEntries()))
    kinds = by_name((entry.key(), kind_of(entry)) for entry in entries)
    config = spark._jvm.org.apache.spark.internal.config
    every_key = list(getattr(getattr(config, "ConfigEntry$"), "MODULE$").knownConfigs().keySet().toArray())
    listing = {
        "defaults": by_name((entry.key(), default_of(entry)) for entry in entries),
        "static": list(
            by_name((entry.key(), True) for entry in entries if registry.isStaticConfigKey(entry.key()))
        ),
        "numbers": {
            kind: " ".join(name for name in kinds if kinds[name] == kind)
            for kind in sorted(set(filter(None, kinds.values())))
        },
        "core": " ".join(
            sorted(key for key in every_key if not registry.containsConfigKey(key))
        ),
        "alternatives": by_name(
            (other, entry.key().removeprefix(PREFIX))
            for entry in entries
            for other in items(entry.alternatives())
        ),
        "removed": by_name(
            (entry.key(), entry.defaultValue()) for entry in items(registry.removedSQLConfigs().values())
        ),
    }
    with open(sys.argv[1], "w", encoding="utf-8") as file:
        json.dump(listing, file)
    spark.stop()


main()
