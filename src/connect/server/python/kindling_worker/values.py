"""Arrow's columns as the Python objects that plain functions take, and their results as columns."""
import array
import datetime
import decimal

import pyarrow as pa
from pyspark.sql import types as T

WIDE = decimal.Context(prec=80, rounding=decimal.ROUND_HALF_UP)
INTEGER_BITS = {"byte": 8, "short": 16, "integer": 32, "long": 64}
# A result of any other class is NULL.
CLASSES = {
    "boolean": bool,
    "float": float,
    "double": float,
    "date": datetime.date,
    "timestamp": datetime.datetime,
    "timestamp_ntz": datetime.datetime,
    "time": datetime.time,
    "daytimeinterval": datetime.timedelta,
}


def to_objects(column, data_type, details):
    read = reader(data_type, details)
    values = column.to_pylist()
    return values if read is unchanged else [read(value) for value in values]


def unchanged(value):
    return value


def unless_none(convert):
    return lambda value: None if value is None else convert(value)


def reader(data_type, details):
    kind = data_type.typeName()
    if kind == "struct":
        row = T.Row(*data_type.names) if data_type.names else T.Row
        fields = [reader(field.dataType, details) for field in data_type]
        return unless_none(lambda value: row(*(read(part) for read, part in zip(fields, value.values()))))
    if kind == "array":
        element = reader(data_type.elementType, details)
        return unchanged if element is unchanged else unless_none(lambda items: [element(i) for i in items])
    if kind == "map":
        key, value = reader(data_type.keyType, details), reader(data_type.valueType, details)
        return unless_none(lambda entries: {key(k): value(v) for k, v in entries})
    if kind == "timestamp":
        return unless_none(lambda moment: moment.astimezone().replace(tzinfo=None))
    if kind == "variant":
        return unless_none(lambda parts: T.VariantVal(parts["value"], parts["metadata"]))
    if kind == "binary" and not details["binaryAsBytes"]:
        return unless_none(bytearray)
    return unchanged


def to_column(values, data_type, arrow_type, casts):
    """With `casts`, a value of another class is cast, as by Spark's Arrow functions."""
    write = writer(data_type, casts)
    written = [write(value) for value in values]
    try:
        return pa.array(written, arrow_type)
    except (pa.ArrowInvalid, pa.ArrowTypeError):
        if not casts:
            raise
        return pa.array(written).cast(arrow_type)


def writer(data_type, casts):
    convert = nested_writer(data_type, casts) or leaf_writer(data_type, casts)

    def write(value):
        if value is None:
            return None
        if not casts and type(value).__module__ == "numpy":
            raise TypeError(f"A function cannot return NumPy's {type(value).__name__}. Use item() or tolist().")
        return convert(value)

    return write


def only(classes, convert, casts):
    return lambda value: convert(value) if isinstance(value, classes) else value if casts else None


def nested_writer(data_type, casts):
    kind = data_type.typeName()
    if kind == "array":
        element = writer(data_type.elementType, casts)
        return only((list, tuple, array.array), lambda items: [element(item) for item in items], casts)
    if kind == "map":
        key, value = writer(data_type.keyType, casts), writer(data_type.valueType, casts)
        return only(dict, lambda entries: [(key(k), value(v)) for k, v in entries.items()], casts)
    if kind == "struct":
        fields = [writer(field.dataType, casts) for field in data_type]
        return lambda row: tuple(write(part) for write, part in zip(fields, fields_of(row, data_type.names)))
    return None


def fields_of(row, names):
    if isinstance(row, (tuple, list)):
        if len(row) != len(names):
            raise ValueError(f"The result has {len(row)} fields, where its schema has {len(names)}.")
        return row
    entries = row if isinstance(row, dict) else getattr(row, "__dict__", None)
    if entries is None:
        raise ValueError(f"A struct must be a tuple, a list or a dict, and {row!r} is none.")
    return [entries.get(name) for name in names]


def leaf_writer(data_type, casts):
    kind = data_type.typeName()
    if kind == "string":
        return (lambda value: java_text(value) if isinstance(value, bool) else str(value)) if casts else java_text
    if kind == "binary":
        return only((bytes, bytearray, str), lambda v: v.encode() if isinstance(v, str) else bytes(v), casts)
    if kind == "decimal":
        return only(decimal.Decimal, lambda value: rounded(value, data_type), casts)
    if kind == "variant":
        return lambda variant: {"value": variant.value, "metadata": variant.metadata}
    if kind in INTEGER_BITS and not casts:
        half = 2 ** (INTEGER_BITS[kind] - 1)
        return lambda value: (value + half) % (2 * half) - half if is_long(value) else None
    convert = data_type.toInternal if kind in ("date", "timestamp") else unchanged
    return only(CLASSES.get(kind, ()), convert, casts)


def is_long(value):
    return isinstance(value, int) and not isinstance(value, bool) and -(2**63) <= value < 2**63


def rounded(value, data_type):
    if not value.is_finite() or abs(value) >= 10 ** (data_type.precision - data_type.scale):
        return None
    result = value.quantize(decimal.Decimal(1).scaleb(-data_type.scale), context=WIDE)
    return result if len(result.as_tuple().digits) <= data_type.precision else None


def java_text(value):
    """Spark makes the text of a result on the JVM."""
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list):
        return "[%s]" % ", ".join(map(java_text, value))
    if isinstance(value, dict):
        return "{%s}" % ", ".join(f"{java_text(k)}={java_text(v)}" for k, v in value.items())
    return str(value)
