"""A local Spark session on loopback, and its error conditions."""

import re
from pathlib import Path

from pyspark.sql import SparkSession

ROCKSDB = "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider"


def start_spark(folder: Path, worker_zone: str = "UTC") -> SparkSession:
    # scala.py fills this folder. The JVM reads it only if it is there at the start.
    (folder / "classes").mkdir(exist_ok=True)
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraClassPath": str(folder / "classes"),
        "spark.driver.memory": "3g",
        "spark.executorEnv.TZ": worker_zone,
        "spark.ui.enabled": "false",
        "spark.local.dir": str(folder / "scratch"),
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.streaming.stateStore.providerClass": ROCKSDB,
        "spark.sql.streaming.stateStore.rocksdb.changelogCheckpointing.enabled": "true",
    }
    builder = SparkSession.builder.master("local[2]")
    for name, value in settings.items():
        builder = builder.config(name, value)
    return builder.getOrCreate()


def conditions_in(text: str) -> list[str]:
    """The conditions that an error's text names, outermost first."""
    return re.findall(r"\[([A-Z][A-Z0-9]*_[A-Z0-9_.]+)\]", text)


def without_stacks(text: str) -> str:
    """The lines of an error that say what went wrong. Those of its stack traces are indented."""
    return "\n".join(line for line in text.splitlines() if not line[:1].isspace())[:1500]
