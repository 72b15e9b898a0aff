"""Prints, as JSON, the protobuf file descriptors of Delta Connect in base64, from the package delta-spark."""

import ast
import base64
import json
import subprocess
import sys
import tempfile
from pathlib import Path


def descriptor_in(module):
    nodes = ast.walk(ast.parse(module.read_text()))
    call = next(node for node in nodes if getattr(getattr(node, "func", None), "attr", "") == "AddSerializedFile")
    return base64.b64encode(call.args[0].value).decode()


with tempfile.TemporaryDirectory() as folder:
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder]
    subprocess.run([*install, f"delta-spark=={sys.argv[1]}"], check=True, stdout=sys.stderr)
    modules = [Path(folder, "delta/connect/proto", f"{name}_pb2.py") for name in ("base", "commands", "relations")]
    json.dump([descriptor_in(module) for module in modules], sys.stdout)
