"""Table functions. The result for each row of the input is an array of the rows that it gave."""
import base64
import inspect
import json
import pickle
from functools import partial

import pyarrow as pa
from pyspark import cloudpickle
from pyspark.sql import udtf

from .functions import arguments_of, caller, result_types
from .values import to_column, to_objects

# PySpark 3.5 has none.
SKIP_REST = getattr(udtf, "SkipRestOfInputTableException", ())


class Partition:
    """One instance of the user's class, from its construction to its `cleanup`."""

    def __init__(self, task, key):
        self.key = key
        pickled = task.details.get("analysis")
        takes_analysis = pickled and len(inspect.getfullargspec(task.code.__init__).args) == 2
        given = [pickle.loads(base64.b64decode(pickled))] if takes_analysis else []
        self._instance = task.code(*given)
        self._eval = caller(self._instance.eval, names_of(task))
        self._is_skipping = False

    def eval(self, values):
        rows = []
        try:
            if not self._is_skipping:
                rows.extend(results_of(self._eval(*values)))
        except SKIP_REST:
            self._is_skipping = True
        return rows

    def terminate(self):
        return list(results_of(getattr(self._instance, "terminate", lambda: None)()))

    def cleanup(self):
        getattr(self._instance, "cleanup", lambda: None)()


def results_of(returned):
    return () if returned is None else returned


def names_of(task):
    return [argument["name"] for argument in task.details["arguments"] if "name" in argument]


def calls_by_row(task, batch):
    """The arguments of each call, and the key of its partition, which follows them."""
    count = len(task.details["arguments"])
    columns = [to_objects(*argument, task.details) for argument in arguments_of(task, batch)]
    for row in zip(*columns) if columns else [()] * batch.num_rows:
        yield row[:count], repr(row[count:]), 1


def calls_by_run(task, batch):
    """An Arrow function is called once for the rows of a batch that are in one partition."""
    arguments = task.details["arguments"]
    keys = [key for _, key, _ in calls_by_row(task, batch)] if batch.num_columns > len(arguments) + 1 else None
    starts = [at for at in range(batch.num_rows) if at == 0 or keys and keys[at] != keys[at - 1]]
    for start, end in zip(starts, starts[1:] + [batch.num_rows]):
        columns = zip(batch.slice(start, end - start).columns[1:], arguments)
        values = [pa.RecordBatch.from_struct_array(c) if argument["isTable"] else c for c, argument in columns]
        yield values, keys and keys[start], end - start


def column_of_rows(task, lists, casts):
    data_type, arrow_type = result_types(task)
    for rows in lists:
        for row in rows:
            if not isinstance(row, (tuple, list, dict)):
                raise TypeError(f"[UDTF_INVALID_OUTPUT_ROW_TYPE] A row must be a tuple, not {row!r}.")
    return to_column(lists, data_type, arrow_type, casts)


def column_of_tables(task, lists):
    arrow_type = result_types(task)[1]
    schema = pa.schema(list(arrow_type.value_type))
    tables = ([pa.table(part).select(schema.names).cast(schema) for part in parts] for parts in lists)
    return pa.array([[row for table in parts for row in table.to_pylist()] for parts in tables], arrow_type)


def run(task, calls, column_of):
    """What `terminate` gives joins the partition's last row, so each batch waits for the next."""
    if task.details.get("isAnalysis"):
        yield [pa.array([json.dumps(analyze(task))])]
        return
    partition, lists = None, []
    try:
        for batch in task.batches():
            held = len(lists)
            for values, key, row_count in calls(task, batch):
                if partition and partition.key != key:
                    lists[-1].extend(partition.terminate())
                    ended, partition = partition, None
                    ended.cleanup()
                partition = partition or Partition(task, key)
                lists.extend([[] for _ in range(row_count - 1)] + [partition.eval(values)])
            if held:
                yield [column_of(task, lists[:held])]
                del lists[:held]
        if partition:
            lists[-1].extend(partition.terminate())
            yield [column_of(task, lists)]
    finally:
        if partition:
            partition.cleanup()


def analyze(task):
    [batch] = task.batches()
    given = [
        udtf.AnalyzeArgument(
            data_type, to_objects(column, data_type, task.details)[0], argument["isTable"], argument["isConstant"]
        )
        for (column, data_type), argument in zip(arguments_of(task, batch), task.details["arguments"])
    ]
    result = caller(task.code.analyze, names_of(task))(*given)
    return {
        "schema": result.schema.jsonValue(),
        "partitionBy": [column.name for column in result.partitionBy],
        "orderBy": [
            {
                "name": column.name,
                "ascending": column.ascending,
                "nullsFirst": column.ascending if column.overrideNullsFirst is None else column.overrideNullsFirst,
            }
            for column in result.orderBy
        ],
        "select": [{"name": column.name, "alias": column.alias} for column in result.select],
        "pickled": base64.b64encode(cloudpickle.dumps(result)).decode(),
    }


RUNNERS = {
    300: partial(run, calls=calls_by_row, column_of=partial(column_of_rows, casts=False)),
    301: partial(run, calls=calls_by_row, column_of=partial(column_of_rows, casts=True)),
    302: partial(run, calls=calls_by_run, column_of=column_of_tables),
}
