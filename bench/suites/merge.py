"""Merges a Parquet file into a Delta table with `deltalake`, and prints the milliseconds."""

import sys
import time

import pyarrow.parquet
from deltalake import DeltaTable

table, source, condition = sys.argv[1:]
start = time.perf_counter()
merge = DeltaTable(table).merge(
    pyarrow.parquet.read_table(source), condition, source_alias="s", target_alias="t"
)
merge.when_matched_update_all().when_not_matched_insert_all().execute()
print(1000 * (time.perf_counter() - start))
