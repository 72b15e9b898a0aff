"""The two ways in which a vectorized function holds its data. Both have the same methods."""
import decimal

import pyarrow as pa
from pyspark.sql.types import DecimalType, StructType


class Arrow:
    def __init__(self, task):
        self._task = task

    def column_in(self, column, data_type):
        return column

    def column_out(self, result, data_type, arrow_type):
        check_class(result, (pa.Array, pa.ChunkedArray), "a pyarrow.Array")
        return result if result.type == arrow_type else result.cast(arrow_type)

    def scalar_in(self, column, data_type):
        return column[0]

    def scalars_out(self, results, data_type, arrow_type):
        return pa.array([r.as_py() if isinstance(r, pa.Scalar) else r for r in results], arrow_type)

    def table_in(self, table, schema):
        return table

    def without_extra_columns(self, result):
        check_class(result, pa.RecordBatch, "a pyarrow.RecordBatch")
        return result.select(range(min(result.num_columns, len(self._task.output))))

    def table_out(self, result, by_name):
        check_class(result, (pa.Table, pa.RecordBatch), "a pyarrow.Table or RecordBatch")
        fields = self._task.arrow_output
        if result.num_columns == 0:
            return [pa.array([], field.type) for field in fields]
        places = places_of(result.schema.names, fields.names, by_name)
        columns = [result.column(place) for place in places]
        for column, field in zip(columns, fields):
            if not is_same_type(column.type, field.type):
                raise TypeError(f"[RESULT_TYPE_MISMATCH] {field.name} must be {field.type}, not {column.type}.")
        return [self.column_out(column, None, field.type) for column, field in zip(columns, fields)]


class Pandas:
    def __init__(self, task):
        import pandas
        from pyspark.sql.pandas import types

        self._task = task
        self._pandas = pandas
        self._types = types
        self._zone = task.details["timeZone"]

    def column_in(self, column, data_type):
        if isinstance(data_type, StructType):
            return self.table_in(pa.table(column.flatten(), data_type.names), data_type)
        return self._series(column, data_type)

    def column_out(self, result, data_type, arrow_type):
        if isinstance(data_type, StructType) and isinstance(result, self._pandas.DataFrame):
            columns = self._columns(result, data_type, list(arrow_type), self._task.details["assignsByName"])
            return pa.StructArray.from_arrays(columns, fields=list(arrow_type))
        check_class(result, self._pandas.Series, "a pandas.Series")
        return self._array(result, data_type, arrow_type)

    def scalar_in(self, column, data_type):
        return self._series(column, data_type)[0]

    def scalars_out(self, results, data_type, arrow_type):
        return self._array(self._pandas.Series(results), data_type, arrow_type)

    def table_in(self, table, schema):
        series = [self._series(column, field.dataType) for column, field in zip(table.columns, schema)]
        frame = self._pandas.concat(series, axis=1) if series else self._pandas.DataFrame()
        frame.columns = schema.names
        return frame

    def without_extra_columns(self, result):
        check_class(result, self._pandas.DataFrame, "a pandas.DataFrame")
        names = self._task.output.names
        if any(isinstance(name, str) for name in result.columns):
            return result[names] if set(result.columns) > set(names) else result
        return result.iloc[:, : len(names)]

    def table_out(self, result, by_name):
        check_class(result, self._pandas.DataFrame, "a pandas.DataFrame")
        return self._columns(result, self._task.output, self._task.arrow_output, by_name)

    def _columns(self, frame, schema, arrow_fields, by_name):
        if len(frame.columns) == 0:
            return [pa.array([], field.type) for field in arrow_fields]
        is_named = any(isinstance(name, str) for name in frame.columns)
        places = places_of(list(frame.columns), schema.names, by_name and is_named)
        return [
            self._array(frame.iloc[:, place], field.dataType, arrow_field.type)
            for place, field, arrow_field in zip(places, schema, arrow_fields)
        ]

    def _series(self, column, data_type):
        convert = self._types._create_converter_to_pandas(
            data_type, nullable=True, timezone=self._zone, struct_in_pandas="dict"
        )
        return convert(column.to_pandas(date_as_object=True, coerce_temporal_nanoseconds=True))

    def _array(self, series, data_type, arrow_type):
        details = self._task.details
        if isinstance(series.dtype, self._pandas.CategoricalDtype):
            series = series.astype(series.dtype.categories.dtype)
        if details["intToDecimal"] and isinstance(data_type, DecimalType):
            series = series.map(lambda value: decimal.Decimal(value) if isinstance(value, int) else value)
        series = self._types._create_converter_from_pandas(data_type, timezone=self._zone)(series)
        try:
            column = pa.Array.from_pandas(series, type=arrow_type, safe=details["castsSafely"])
        except pa.ArrowInvalid:
            column = pa.Array.from_pandas(series).cast(arrow_type, safe=details["castsSafely"])
        return column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column


def check_class(result, classes, name):
    if not isinstance(result, classes):
        raise TypeError(f"[UDF_RETURN_TYPE] The function must return {name}, not {type(result).__name__}.")


def is_same_type(given, wanted):
    """The names and nullability of the parts, and the zones of timestamps, may differ."""
    return given.id == wanted.id and all(
        is_same_type(given.field(at).type, wanted.field(at).type)
        for at in range(min(given.num_fields, wanted.num_fields))
    )


def places_of(given, wanted, by_name):
    """Where each column of the schema is in a result."""
    if by_name and set(given) != set(wanted):
        raise RuntimeError(f"[RESULT_COLUMN_NAMES_MISMATCH] The result has the columns {given}, not {wanted}.")
    if not by_name and len(given) != len(wanted):
        raise RuntimeError(
            f"[RESULT_COLUMN_SCHEMA_MISMATCH] The result has {len(given)} columns, not {len(wanted)}."
        )
    return [given.index(name) for name in wanted] if by_name else range(len(wanted))
