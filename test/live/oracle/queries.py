"""Plays a query of scenarios on Spark, and reports all that can be observed after each batch."""

import json
import tempfile
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql.types import DataType, StructType

from oracle.calls import Json
from oracle.group_interpreter import group_function
from oracle.interpreter import Interpreter
from oracle.scala import scala_of
from oracle.session import conditions_in, without_stacks
from oracle.stream import ManualStream, add_input, read_format
from oracle.wire import Column, from_wire

WRAPPERS = {"STREAM_FAILED", "PYTHON_EXCEPTION"}
OUTPUT = "label string, at timestamp"
SKIPS_INITIAL_KEYS = "spark.sql.streaming.flatMapGroupsWithState.skipEmittingInitialStateKeys"
TIMEOUTS = {"None": "NoTimeout", "ProcessingTime": "ProcessingTimeTimeout", "EventTime": "EventTimeTimeout"}


def answer(spark: SparkSession, query: Json) -> list[Json]:
    return play_runs(spark, query, Player)


def play_runs(spark: SparkSession, query: Json, player: "type[Player]") -> list[Json]:
    """One result for each run, up to the first that fails."""
    results = []
    with tempfile.TemporaryDirectory(dir=".") as name:
        folder = Path(name).resolve()
        (folder / "input").mkdir()
        for run in query["runs"]:
            results.append(player(spark.newSession(), run, folder).play())
            if "error" in results[-1]:
                break
    return results


class Player:
    def __init__(self, spark: SparkSession, run: Json, folder: Path) -> None:
        self.spark, self.run, self.folder = spark, run, folder
        spark.conf.set("spark.sql.shuffle.partitions", run["partitions"])
        spark.conf.set("spark.sql.streaming.stateStore.encodingFormat", run["encoding"])
        spark.conf.set("spark.sql.streaming.noDataMicroBatches.enabled", run["noDataBatches"])
        spark.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", run.get("maxRecords", 10_000))
        self.key_type = StructType()
        for name, ddl in run["keyColumns"]:
            self.key_type.add(name, DataType.fromDDL(ddl))
        self.row_type = (
            StructType(list(self.key_type)).add("id", "long").add("ts", "timestamp").add("script", "string")
        )
        self.stream: ManualStream | None = None
        self.mailbox = folder

    def play(self) -> Json:
        result: Json = {"batches": []}
        try:
            for batch in self.run["batches"]:
                result["batches"].append(self.play_batch(batch))
        except Exception as error:
            return result | self.failure(error)
        finally:
            if self.stream:
                self.stream.query.stop()
        result["reads"] = [self.read(options) for options in self.run["reads"]]
        result["metadata"] = read_format(self.spark, "state-metadata", self.folder, {})
        return result

    def play_batch(self, batch: Json) -> Json:
        stream = self.stream or self.start(batch["time"])
        stream.set_time(batch["time"])
        crash = self.mailbox / "crash"
        if batch.get("crashes"):
            crash.touch()
        rows = [row.asDict(recursive=True) for row in self.rows_of(batch["rows"])]
        add_input(self.folder, len(list((self.folder / "input").iterdir())), rows)
        crashed = False
        try:
            # Twice, since the first may be answered by a trigger that had already listed the folder.
            stream.query.processAllAvailable()
            stream.query.processAllAvailable()
        except Exception as error:
            if not crash.exists() or "PLANTED_CRASH" not in self.failure(error)["error"]:
                raise
            crashed = True
            stream.query.stop()
            stream = self.start(batch["time"])
            stream.query.processAllAvailable()
        crash.unlink(missing_ok=True)
        reads: list[Json] = [{"stateVarName": spec["name"]} for spec in self.run["variables"]]
        if self.run.get("api") == "groups":
            reads = [{}]
        elif self.run["timeMode"] != "None":
            reads.append({"readRegisteredTimers": True})
        return {
            "crashed": crashed,
            "calls": self.take_calls(),
            "output": stream.take_output(),
            "progress": progress_of(stream),
            "state": [self.read(options) for options in reads],
        }

    def start(self, time: int) -> ManualStream:
        # A new folder for each start, since the workers of a failed attempt go on writing for a while.
        self.mailbox = Path(tempfile.mkdtemp(dir=self.folder))
        # The query's own mode is apart from the operator's, and can be Complete only after an aggregation.
        mode = self.run["outputMode"].replace("Complete", "Append")
        self.stream = ManualStream(self.build_frame(), mode, self.folder, time)
        return self.stream

    def input_frame(self) -> DataFrame:
        return self.spark.readStream.schema(self.row_type).json(str(self.folder / "input"))

    def build_frame(self) -> DataFrame:
        run, keys = self.run, self.key_type.names
        frame = self.input_frame()
        if run["delay"] is not None:
            frame = frame.withWatermark("ts", run["delay"])
        if "method" in run:
            return self.with_scala_function(frame)
        grouped = frame.groupBy(*keys)
        if run.get("api") == "groups":
            state_type = Column(run["variables"][0]["schema"]).struct
            function: Any = group_function(run, self.mailbox)
            return grouped.applyInPandasWithState(
                function, OUTPUT, state_type, run["outputMode"], TIMEOUTS[run["timeMode"]]
            )
        initial = self.spark.createDataFrame(self.rows_of(run["initial"]), self.row_type)
        return (grouped.transformWithStateInPandas if "api" in run else grouped.transformWithState)(
            Interpreter(run, self.key_type, self.mailbox),
            OUTPUT,
            run["outputMode"],
            run["timeMode"],
            initial.groupBy(*keys) if run["initial"] else None,
            "at" if run["checksOutputTime"] else "",
        )

    def with_scala_function(self, frame: DataFrame) -> DataFrame:
        spark, run = self.spark, {name: value for name, value in self.run.items() if name != "batches"}
        spark.conf.set(SKIPS_INITIAL_KEYS, run.get("skipsInitialKeys", False))
        initial = (
            spark.createDataFrame(self.rows_of(run["initial"]), self.row_type) if run["initial"] else None
        )
        scenarios = scala_of(spark).Scenarios
        played = scenarios.play(frame._jdf, initial and initial._jdf, json.dumps(run), str(self.mailbox))
        return DataFrame(played, spark)

    def rows_of(self, rows: list[Json]) -> list[Row]:
        def columns(index: int, row: Json) -> Json:
            time = None if row["ts"] is None else {"$time": row["ts"]}
            key = dict(zip(self.key_type.names, row["key"], strict=True))
            return key | {"id": index, "ts": time, "script": json.dumps(row["script"])}

        return [from_wire(columns(index, row), self.row_type) for index, row in enumerate(rows)]

    def take_calls(self) -> Json:
        calls = {}
        for log in sorted(self.mailbox.glob("calls.*")):
            calls[log.suffix[1:]] = [json.loads(line) for line in log.read_text().split("\n")[:-1]]
            log.unlink()
        return calls

    def read(self, options: Json) -> Any:
        try:
            return read_format(self.spark, "statestore", self.folder, options)
        except Exception as error:
            return self.failure(error)

    def failure(self, error: Exception) -> Json:
        saved = self.mailbox / "error.txt"
        text = (saved.read_text() if saved.exists() else "") + str(error)
        saved.unlink(missing_ok=True)
        return {"error": sorted(set(conditions_in(text)) - WRAPPERS), "errorText": without_stacks(text)}


def progress_of(stream: ManualStream) -> Json:
    """The counters of the last batch, without timings and the figures of RocksDB."""
    reports = [json.loads(report.json()) for report in stream.query._jsq.recentProgress()]
    report = [report for report in reports if "addBatch" in report["durationMs"]][-1]
    operator = report["stateOperators"][0]

    def counters(metrics: Json) -> Json:
        return {name: metrics[name] for name in sorted(metrics) if name.startswith("num")}

    return {
        **{name: report.get(name) for name in ("batchId", "timestamp", "numInputRows", "eventTime")},
        "numOutputRows": report["sink"]["numOutputRows"],
        "operatorName": operator["operatorName"],
        **counters(operator),
        **counters(operator["customMetrics"]),
    }
