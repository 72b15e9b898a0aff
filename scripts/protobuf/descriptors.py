"""Prints, as JSON, the protobuf file descriptors that are compiled into some classes of PySpark's jars.

Each argument is a class. Its answer is the files that it imports and then its own, each in base64.
"""

import base64
import json
import sys
from pathlib import Path

import pyspark
from py4j.java_gateway import JavaGateway


def with_imports(file):
    for imported in file.getDependencies():
        yield from with_imports(imported)
    yield base64.b64encode(file.toProto().toByteArray()).decode()


jars = Path(pyspark.__file__).parent / "jars"
gateway = JavaGateway.launch_gateway(
    jarpath=str(next(jars.glob("py4j-*.jar"))), classpath=str(jars / "*"), die_on_exit=True
)
files = {name: list(with_imports(getattr(gateway.jvm, name).getDescriptor())) for name in sys.argv[1:]}
json.dump({"version": pyspark.__version__, "files": files}, sys.stdout)
