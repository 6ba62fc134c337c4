"""The keys that have initial state. The state itself stays in the job, and is found by the key's index."""

from collections.abc import Iterator
from typing import Any

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.datasource import DataSource, SimpleDataSourceStreamReader

from ._columns import INITIAL, ROW

SCHEMA = f"{ROW} string, {INITIAL} int"


def as_table(spark: SparkSession, keys: list[str]) -> DataFrame:
    return spark.createDataFrame([(key, index) for index, key in enumerate(keys)], SCHEMA)


def as_stream(spark: SparkSession, keys: list[str]) -> DataFrame:
    """For a group function, which has no initial state in PySpark: a source with rows in batch 0 only."""
    rows = [(key, index) for index, key in enumerate(keys)]

    # Local classes are pickled whole, so the process that reads the source need not find this package.
    class Reader(SimpleDataSourceStreamReader):
        def initialOffset(self) -> dict[str, Any]:
            return {"isRead": False}

        def read(self, start: dict[str, Any]) -> tuple[Iterator[tuple[Any, ...]], dict[str, Any]]:
            return self.readBetweenOffsets(start, {"isRead": True}), {"isRead": True}

        def readBetweenOffsets(self, start: dict[str, Any], end: dict[str, Any]) -> Iterator[tuple[Any, ...]]:
            return iter([] if start == end else rows)

    source_name = f"tws_initial_keys_of_{__package__}"

    class Source(DataSource):
        @classmethod
        def name(cls) -> str:
            return source_name

        def schema(self) -> str:
            return SCHEMA

        def simpleStreamReader(self, schema: Any) -> Reader:
            return Reader()

    spark.dataSource.register(Source)
    return spark.readStream.format(source_name).load()
