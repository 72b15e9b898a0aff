"""How each kind of function is called. A runner yields the columns of each batch of results."""
import inspect
import itertools
from functools import partial

import pyarrow as pa

from .frames import Arrow, Pandas
from .values import to_column, to_objects


def caller(function, names):
    """The last of the values go by these names."""
    if not names:
        return function
    return lambda *values: function(*values[: -len(names)], **dict(zip(names, values[-len(names) :])))


def arguments_of(task, batch):
    """Each column with its type. The first of a batch only counts its rows."""
    return [(column, field.dataType) for column, field in zip(batch.columns, task.input)][1:]


def result_types(task):
    return task.output[0].dataType, task.arrow_output[0].type


def check_length(given, wanted):
    if given != wanted:
        raise RuntimeError(f"[RESULT_LENGTH_MISMATCH] The function gave {given} values for {wanted} rows.")


def of_rows(task, casts):
    call = caller(task.code[0], task.details["names"])
    for batch in task.batches():
        columns = [to_objects(*argument, task.details) for argument in arguments_of(task, batch)]
        rows = zip(*columns) if columns else itertools.repeat((), batch.num_rows)
        yield [to_column([call(*row) for row in rows], *result_types(task), casts)]


def of_columns(task, style):
    held = style(task)
    call = caller(task.code[0], task.details["names"])
    for batch in task.batches():
        result = call(*[held.column_in(*argument) for argument in arguments_of(task, batch)])
        column = held.column_out(result, *result_types(task))
        check_length(len(column), batch.num_rows)
        yield [column]


def of_column_iterator(task, style):
    held = style(task)
    taken = given = 0

    def inputs():
        nonlocal taken
        for batch in task.batches():
            taken += batch.num_rows
            columns = tuple(held.column_in(*argument) for argument in arguments_of(task, batch))
            yield columns[0] if len(columns) == 1 else columns

    source = inputs()
    for result in task.code[0](source):
        column = held.column_out(result, *result_types(task))
        given += len(column)
        if given > taken:
            check_length(given, taken)
        yield [column]
    for _ in source:
        pass
    check_length(given, taken)


def of_groups(task, style):
    """The one argument holds each group's rows, as an array of structs."""
    held = style(task)
    call = caller(task.code[0], task.details["names"])
    fields = task.input[1].dataType.elementType
    for batch in task.batches():
        results = []
        for group in batch.column(1):
            columns = zip(group.values.flatten(), fields)
            results.append(call(*[held.column_in(column, field.dataType) for column, field in columns]))
        yield [held.scalars_out(results, *result_types(task))]


def of_partition(task, style):
    held = style(task)
    source = (held.table_in(batch, task.input) for batch in task.batches())
    for result in task.code[0](source):
        yield held.table_out(held.without_extra_columns(result), by_name=style is Pandas)


def call_with_key(task, held, tables):
    """A function gets the group's key first if it has a parameter for it."""
    function = task.code[0]
    if len(inspect.getfullargspec(function).args) <= len(tables):
        return function(*tables)
    return function(tuple(held.scalar_in(column, field.dataType) for field, column in task.key()), *tables)


def of_group(task, style):
    held = style(task)
    batches = list(task.batches())
    if batches:
        result = call_with_key(task, held, [held.table_in(pa.Table.from_batches(batches), task.input)])
        yield held.table_out(result, task.details["assignsByName"])


def of_group_iterator(task, style):
    held = style(task)
    source = (held.table_in(batch, task.input) for batch in task.batches())
    for first in itertools.islice(source, 1):
        for result in call_with_key(task, held, [itertools.chain([first], source)]):
            yield held.table_out(result, task.details["assignsByName"])


def of_cogroup(task, style):
    """A row is a struct in the column of its side, and NULL in the other."""
    held = style(task)
    batches = list(task.batches())
    if batches:
        sides = zip(pa.Table.from_batches(batches).columns[:2], (field.dataType for field in task.input))
        tables = [
            held.table_in(pa.table(rows.drop_null().flatten(), schema.names), schema) for rows, schema in sides
        ]
        yield held.table_out(call_with_key(task, held, tables), task.details["assignsByName"])


# By PySpark's numbers for the kinds of function.
RUNNERS = {
    100: partial(of_rows, casts=False),
    101: partial(of_rows, casts=True),
    200: partial(of_columns, style=Pandas),
    201: partial(of_group, style=Pandas),
    202: partial(of_groups, style=Pandas),
    203: partial(of_groups, style=Pandas),
    204: partial(of_column_iterator, style=Pandas),
    205: partial(of_partition, style=Pandas),
    206: partial(of_cogroup, style=Pandas),
    207: partial(of_partition, style=Arrow),
    209: partial(of_group, style=Arrow),
    210: partial(of_cogroup, style=Arrow),
    215: partial(of_group_iterator, style=Arrow),
    216: partial(of_group_iterator, style=Pandas),
    250: partial(of_columns, style=Arrow),
    251: partial(of_column_iterator, style=Arrow),
    252: partial(of_groups, style=Arrow),
    253: partial(of_groups, style=Arrow),
}
