"""A streaming query with exact batches and a clock that the scenario sets."""

import base64
import json
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.functions import map_entries
from pyspark.sql.streaming.query import StreamingQuery

from oracle.wire import to_wire


class ManualStream:
    """Uses Spark's internal startQuery, the one way to give a query its own clock."""

    def __init__(self, frame: DataFrame, output_mode: str, folder: Path, time: int) -> None:
        jvm: Any = frame.sparkSession._jvm
        streaming = jvm.org.apache.spark.sql.streaming
        nothing = jvm.scala.Option.empty()
        self.frame = frame
        self.clock = jvm.org.apache.spark.util.ManualClock(time)
        self.sink = jvm.org.apache.spark.sql.execution.streaming.sources.MemorySink()
        started = frame.sparkSession._jsparkSession.streams().startQuery(
            nothing,
            nothing,
            jvm.scala.Option.apply(str(folder / "checkpoint")),
            frame._jdf,
            jvm.PythonUtils.toScalaMap({}),
            self.sink,
            getattr(streaming.OutputMode, output_mode)(),
            False,
            True,
            streaming.Trigger.ProcessingTime(0),
            self.clock,
            nothing,
            nothing,
        )
        self.query = StreamingQuery(started)

    def set_time(self, time: int) -> None:
        self.clock.setTime(time)
        # The trigger in progress has already read the clock, so let it end.
        self.query.processAllAvailable()

    def take_output(self) -> list[Any]:
        spark = self.frame.sparkSession
        jvm: Any = spark._jvm
        rows = jvm.scala.jdk.javaapi.CollectionConverters.asJava(self.sink.allData())
        self.sink.clear()
        return collect(DataFrame(spark._jsparkSession.createDataFrame(rows, self.frame._jdf.schema()), spark))


def add_input(folder: Path, batch_id: int, rows: list[dict[str, Any]]) -> None:
    def as_text(value: Any) -> str:
        if isinstance(value, bytes):
            return base64.b64encode(value).decode()
        return str(value.isoformat() if hasattr(value, "isoformat") else value)

    draft = folder / "draft"
    draft.write_text("".join(json.dumps(row, default=as_text) + "\n" for row in rows))
    draft.rename(folder / "input" / f"{batch_id}.json")


def read_format(spark: SparkSession, name: str, folder: Path, options: dict[str, Any]) -> list[Any]:
    frame = spark.read.format(name).options(**options).load(str(folder / "checkpoint"))
    if "map_value" not in frame.columns:
        return collect(frame)
    # A Python dict cannot have every key that a map can, so the entries are fetched as a list.
    rows = collect(frame.withColumn("map_value", map_entries("map_value")))
    for row in rows:
        # Sorted, since Spark's order changes from run to run and a recording should not.
        row["map_value"] = {
            "$map": sorted((list(entry.values()) for entry in row["map_value"]), key=json.dumps)
        }
    return rows


def collect(frame: DataFrame) -> list[Any]:
    return [to_wire(row, frame.schema) for row in frame.collect()]
