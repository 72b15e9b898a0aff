"""These tests need a server in SPARK_REMOTE."""
import os

import pytest
from pyspark.sql import SparkSession


@pytest.fixture
def spark():
    session = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).create()
    session.conf.set("spark.sql.session.timeZone", "UTC")
    yield session
    session.stop()
