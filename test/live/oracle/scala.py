"""Compiles the Scala side of the oracle, with the compiler that PySpark ships."""

from pathlib import Path
from threading import Lock
from typing import Any

from pyspark.sql import SparkSession

SOURCES = sorted(str(path) for path in (Path(__file__).parent / "scala_sources").glob("*.scala"))
_compiling = Lock()


def scala_of(spark: SparkSession) -> Any:
    """The Scala package `oracle`. Its classes go to a folder that start_spark has put on the class path."""
    jvm: Any = spark._jvm
    classes = Path(spark.conf.get("spark.driver.extraClassPath") or "")
    with _compiling:
        if not any(classes.iterdir()):
            arguments = ["-usejavacp", "-Xlint", "-feature", "-Werror", "-d", str(classes), *SOURCES]
            if not jvm.scala.tools.nsc.Main.process(java_strings(spark, arguments)):
                # Not an Exception, which a player would take for Spark's answer.
                raise SystemExit("The Scala sources do not compile.")
    return jvm.oracle


def java_strings(spark: SparkSession, texts: list[str]) -> Any:
    gateway: Any = spark.sparkContext._gateway
    array = gateway.new_array(gateway.jvm.java.lang.String, len(texts))
    for index, text in enumerate(texts):
        array[index] = text
    return array
