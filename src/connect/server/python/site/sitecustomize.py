"""Python runs this at start-up under `kindling serve -- COMMAND`, which puts its folder on the path.

It imports nothing of PySpark itself, and adapts a few of its modules when the program imports them.
"""
import importlib.machinery
import importlib.util
import os
import sys

HERE = os.path.dirname(os.path.abspath(__file__))


class AdaptingFinder:
    """Finds each module as Python would, and has `kindling_plugin` adapt it once it has loaded."""

    ADAPTERS = {
        "pyspark.sql.types": "adapt_types",
        "pyspark.sql.session": "adapt_builder",
        "pyspark.sql.connect.session": "adapt_session",
    }

    def find_spec(self, name, path, target=None):
        spec = importlib.machinery.PathFinder.find_spec(name, path) if name in self.ADAPTERS else None
        if spec:
            spec.loader = AdaptingLoader(spec.loader, self.ADAPTERS[name])
        return spec


class AdaptingLoader:
    def __init__(self, loader, adapter):
        self._loader = loader
        self._adapter = adapter

    def __getattr__(self, name):
        return getattr(self._loader, name)

    def exec_module(self, module):
        import kindling_plugin

        self._loader.exec_module(module)
        getattr(kindling_plugin, self._adapter)(module)


def run_hidden_module():
    """Python runs only the first `sitecustomize`, and the environment may have its own."""
    others = [entry for entry in sys.path if os.path.abspath(entry) != HERE]
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize", others)
    if spec:
        spec.loader.exec_module(importlib.util.module_from_spec(spec))


sys.meta_path.insert(0, AdaptingFinder())
run_hidden_module()
