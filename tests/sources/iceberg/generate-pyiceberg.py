"""Has pyiceberg write tables into ./warehouse/py. generate.py records how Spark reads them."""

import datetime
import decimal
import os
import uuid

import pyarrow as arrow
import pyarrow.parquet as parquet
from pyiceberg.catalog.sql import SqlCatalog
from pyiceberg.transforms import BucketTransform, DayTransform, IdentityTransform
from pyiceberg.types import LongType, StringType

SCHEMA = arrow.schema([
    ("id", arrow.int32()),
    ("name", arrow.string()),
    ("at", arrow.timestamp("us", "UTC")),
    ("price", arrow.decimal128(9, 2)),
    ("tags", arrow.list_(arrow.struct([("word", arrow.string())]))),
])


def rows(start, end):
    epoch = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
    return arrow.Table.from_pylist([
        {
            "id": n,
            "name": None if n % 3 == 0 else f"a b/{n % 2}",
            "at": epoch + datetime.timedelta(hours=7 * n - 10),
            "price": decimal.Decimal(n - 2) / 4,
            "tags": [{"word": str(n)}] * (n % 3),
        }
        for n in range(start, end)
    ], SCHEMA)


catalog = SqlCatalog("py", uri="sqlite:///:memory:", warehouse="warehouse")
catalog.create_namespace("py")


def create(name, schema=SCHEMA, **properties):
    return catalog.create_table(f"py.{name}", schema, f"warehouse/py/{name}", properties=properties)


for version in "12":
    table = create(f"v{version}", **{"format-version": version})
    table.append(rows(0, 4))
    table.update_spec().add_field("at", DayTransform()).add_field("id", BucketTransform(2)).commit()
    table.append(rows(4, 8))
    table.delete("id = 2")
    table.update_schema().update_column("id", LongType()).rename_column("price", "cost").commit()

# The added file has no field ids, and its folder no longer gives its partition.
table = create("imported")
table.update_spec().add_field("name", IdentityTransform(), "name").commit()
os.makedirs("warehouse/py/imported/data")
parquet.write_table(rows(1, 8).take([0, 4, 6]), "warehouse/py/imported/data/plain.parquet")
table.add_files(["warehouse/py/imported/data/plain.parquet"])
with table.update_schema() as update:
    update.rename_column("price", "cost").rename_column("tags.element.word", "text")
table.update_schema().add_column("note", StringType()).commit()

schema = arrow.schema([("id", arrow.int32()), ("name", arrow.uuid()), ("code", arrow.binary(2))])
keys = [uuid.UUID(int=2**127 + 5).bytes, None, uuid.UUID(int=77).bytes]
create("fixed", schema).append(arrow.table([[3, 4, 5], keys, [b"ab", b"cd", None]], schema=schema))
