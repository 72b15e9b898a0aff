"""Reads each Delta table named on standard input with `deltalake`, and prints a line of JSON."""

import json
import sys

from deltalake import DeltaTable, QueryBuilder


def ids_of(reader):
    return sorted(reader.read_all().column("id").to_pylist())


def attempt(read):
    try:
        return read()
    except Exception as error:
        return {"error": str(error)[:300]}


for line in sys.stdin:
    path = line.strip()
    table = lambda: DeltaTable(path)
    result = {
        "ids": attempt(lambda: ids_of(QueryBuilder().register("t", table()).execute("SELECT id FROM t"))),
        "versions": attempt(lambda: len(list(table().history()))),
        "changes": attempt(lambda: ids_of(table().load_cdf(starting_version=0))),
    }
    print(json.dumps(result), flush=True)
