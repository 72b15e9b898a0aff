"""Lets code that was written for a local Spark run as it is against the server in SPARK_REMOTE."""
import functools
import os
import sys
import types

HERE = os.path.dirname(os.path.abspath(__file__))


def adapt_types(module):
    """`@udf("string")` at the top of a module parses its type before there is any session."""
    parse = module._parse_datatype_string

    @functools.wraps(parse)
    def parse_with_no_session(text):
        from pyspark.sql.connect.client import SparkConnectClient
        from pyspark.sql.connect.session import SparkSession

        if SparkSession.getActiveSession() or SparkSession._default_session:
            return parse(text)
        client = SparkConnectClient(os.environ["SPARK_REMOTE"])
        try:
            return client._analyze(method="ddl_parse", ddl_string=text).parsed
        finally:
            client.close()

    module._parse_datatype_string = parse_with_no_session


def adapt_builder(module):
    """PySpark refuses a master beside SPARK_REMOTE, so a local one is left out."""
    import pyspark.version

    # `pyspark.testing` ends the process if it finds no home, which `pyspark-client` lacks.
    os.environ.setdefault("SPARK_HOME", os.path.dirname(pyspark.version.__file__))
    builder = module.SparkSession.Builder
    config = builder.config

    @functools.wraps(config)
    def config_without_master(self, key=None, value=None, conf=None, *, map=None):
        pairs = conf.getAll() if conf is not None else map.items() if map is not None else [(key, value)]
        return config(self, map={k: v for k, v in pairs if not is_local_master(k, v)})

    builder.config = config_without_master
    if pyspark.version.__version__.startswith("3.") and "use_ssl" not in os.environ.get("SPARK_REMOTE", "use_ssl"):
        # PySpark 3 turns TLS on for a token, but sends any other parameter as a header.
        os.environ["SPARK_REMOTE"] = os.environ["SPARK_REMOTE"].replace(";token=", ";authorization=Bearer%20")


def is_local_master(key, value):
    return key in ("spark.master", "spark.remote") and str(value).startswith("local")


def adapt_session(module):
    """Functions run in this very Python, with its path. `sparkContext` takes what changes no answer."""
    session_class = module.SparkSession
    create = session_class.Builder.create

    @functools.wraps(create)
    def create_with_python(self):
        path = [os.path.abspath(entry) for entry in sys.path if os.path.abspath(entry) != HERE]
        given = self._options.get("spark.executorEnv.PYTHONPATH")
        self._options["spark.executorEnv.PYTHONPATH"] = os.pathsep.join(([given] if given else []) + path)
        self._options.setdefault("spark.sql.execution.pyspark.python", os.environ.get("PYSPARK_PYTHON", sys.executable))
        return create(self)

    session_class.Builder.create = create_with_python
    session_class.sparkContext = property(Context)
    # PySpark's finalizer waits for its own pool of threads, and deadlocks if the collector runs on one.
    session_class.__del__ = lambda self: None


class LocalRows(list):
    """As much of an RDD as it takes to make a DataFrame of it."""

    def __init__(self, items, session):
        super().__init__(items)
        self._session = session

    def toDF(self, schema=None, sampleRatio=None):
        return self._session.createDataFrame(list(self), schema)


class Context:
    """What fixtures usually ask of `spark.sparkContext`."""

    def __init__(self, session):
        self._session = session

    def _ignore(self, *_, **__):
        pass

    setLogLevel = setCheckpointDir = setJobDescription = setJobGroup = _ignore

    @property
    def appName(self):
        return self._session.conf.get("spark.app.name", None)

    @property
    def version(self):
        return self._session.version

    def parallelize(self, items, numSlices=None):
        return LocalRows(items, self._session)

    def broadcast(self, value):
        return types.SimpleNamespace(value=value, unpersist=lambda *_, **__: None, destroy=lambda *_, **__: None)

    def addPyFile(self, path):
        self._session.addArtifacts(path, pyfile=True)

    def stop(self):
        self._session.stop()

    def __getattr__(self, name):
        raise AttributeError(f"[JVM_ATTRIBUTE_NOT_SUPPORTED] Spark Connect has no sparkContext.{name}.")
