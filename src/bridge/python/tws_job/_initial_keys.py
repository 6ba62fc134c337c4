"""The keys that have initial state. Node can find that state by the key's index."""

from collections.abc import Iterator
from typing import Any

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import types as t
from pyspark.sql.datasource import DataSource, SimpleDataSourceStreamReader

from ._columns import INITIAL, ROW, column, unpack
from ._keys import key_columns
from ._values import Layout

SCHEMA = f"{ROW} string, {INITIAL} int"


class InitialKeys:
    """Each frame has the key columns, and then the column INITIAL."""

    def __init__(self, spark: SparkSession, key: Layout, pairs: list[tuple[str, str | None]]) -> None:
        self._spark, self._key, self._pairs = spark, key, pairs

    def __bool__(self) -> bool:
        return bool(self._pairs)

    def as_table(self) -> DataFrame:
        return self._keyed(self._spark.createDataFrame(self._indexed(), SCHEMA))

    def with_values(self) -> DataFrame:
        """With a group function's value as JSON, in place of the index."""
        return self._keyed(self._spark.createDataFrame(self._pairs, f"{ROW} string, {INITIAL} string"))

    def as_stream(self) -> DataFrame:
        """For a group function, which has no initial state in PySpark: a source with rows in batch 0 only."""
        return self._keyed(_first_batch_only(self._spark, self._indexed()))

    def _indexed(self) -> list[tuple[str, int]]:
        return [(key, index) for index, (key, _) in enumerate(self._pairs)]

    def _keyed(self, frame: DataFrame) -> DataFrame:
        key_type = t.StructType([t.StructField(name, kind) for name, kind, _ in self._key.fields])
        return unpack(frame, key_type, column(INITIAL)).select(*key_columns(self._key), INITIAL)


def _first_batch_only(spark: SparkSession, rows: list[tuple[str, int]]) -> DataFrame:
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
