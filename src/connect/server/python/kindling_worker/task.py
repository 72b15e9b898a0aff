"""A function, with all that the server has said about its use."""
import json
import pickle
import sys

import pyarrow as pa
from pyspark.sql.types import StructType, _parse_datatype_json_string

from . import functions, tables

RUNNERS = {**functions.RUNNERS, **tables.RUNNERS}


class Task:
    def __init__(self, channel):
        self._channel = channel
        description = channel.ask(b"F")[1]
        command, empty = channel.receive()[1], channel.receive()[1]
        self.details = json.loads(description)
        check_version(self.details["pythonVersion"])
        self.input = StructType.fromJson(self.details["input"])
        self.output = StructType.fromJson(self.details["output"])
        self.arrow_output = pa.ipc.open_stream(empty).schema
        parse_types_with(channel)
        self.code = pickle.loads(command)

    def run(self):
        runner = RUNNERS.get(self.details["evalType"])
        if runner is None:
            raise NotImplementedError("[NOT_IMPLEMENTED] Kindling does not support this kind of function.")
        for columns in runner(self):
            self._send(pa.Table.from_arrays(columns, schema=self.arrow_output))

    def batches(self):
        while True:
            tag, payload = self._channel.ask(b"N")
            if tag == b"E":
                return
            yield pa.ipc.open_stream(payload).read_next_batch()

    def key(self):
        """The key of the present group, as its types and its columns of one row."""
        table = pa.ipc.open_stream(self._channel.ask(b"K")[1]).read_all()
        return zip(StructType.fromJson(self.details["key"]), table.columns)

    def _send(self, table):
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, self.arrow_output) as writer:
            writer.write_table(table)
        self._channel.send(b"B", sink.getvalue())


def parse_types_with(channel):
    """Unpickling may import a module that says `@udf("string")`, and a worker has no session to parse that."""

    def parse(text):
        return _parse_datatype_json_string(channel.ask(b"Y", text.encode())[1].decode())

    for name, module in list(sys.modules.items()):
        if name.startswith("pyspark.") and "_parse_datatype_string" in vars(module):
            module._parse_datatype_string = parse


def check_version(wanted):
    own = "%d.%d" % sys.version_info[:2]
    if own != wanted:
        raise RuntimeError(
            f"[PYTHON_VERSION_MISMATCH] The client runs Python {wanted}, and {sys.executable} is {own}. "
            "Start the server with PYSPARK_PYTHON set to the client's Python."
        )
