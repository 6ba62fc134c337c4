"""Plays whole queries on Spark, and reports all that can be observed. Its twin is whole/play.ts."""

import json
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Lock
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import DataType, StructField, StructType, TimestampType

from oracle.calls import Json
from oracle.queries import WRAPPERS
from oracle.session import ROCKSDB, conditions_in, without_stacks
from oracle.stream import ManualStream, read_format
from oracle.whole_plan import frame_of
from oracle.whole_tuning import tune
from oracle.wire import to_wire

QUERIES_AT_ONCE = 5
IN_MEMORY = "org.apache.spark.sql.execution.streaming.state.HDFSBackedStateStoreProvider"
COUNTERS = ["numRowsTotal", "numRowsUpdated", "numRowsRemoved", "numRowsDroppedByWatermark"]
COUNTERS += ["numShufflePartitions", "numStateStoreInstances"]


def answer(spark: SparkSession, question: Json) -> None:
    """Adds a line to the file `saveTo` as each query ends, so that a long run can be read as it goes."""
    spark.sparkContext.setLogLevel("OFF")
    if question["isTuned"]:
        tune(spark)
    lock = Lock()

    def save(query: Json) -> None:
        line = json.dumps({"sparkVersion": spark.version, "query": query, "runs": patiently(spark, query)})
        with lock, open(question["saveTo"], "a") as file:
            file.write(line + "\n")

    with ThreadPoolExecutor(QUERIES_AT_ONCE) as pool:
        list(pool.map(save, question["queries"]))


def patiently(spark: SparkSession, query: Json) -> list[Json]:
    """Spark gives Python only seconds to start, which a busy machine can miss."""
    for _ in range(5):
        with tempfile.TemporaryDirectory(dir=".", ignore_cleanup_errors=True) as name:
            results = Player(spark.newSession(), query, Path(name).resolve()).play()
        if "failed to connect back" not in json.dumps(results):
            return results
    raise TimeoutError("The machine is too busy for Spark.")


class Source:
    """A MemoryStream of rows as JSON arrays. It costs far less than a folder of files."""

    def __init__(self, spark: SparkSession, number: int, ddl: str) -> None:
        jvm: Any = spark._jvm
        self.jvm = jvm
        sql = jvm.org.apache.spark.sql
        self.memory = sql.execution.streaming.runtime.MemoryStream(
            number, spark._jsparkSession, jvm.scala.Option.empty(), sql.Encoders.STRING()
        )

        def column(index: int, field: StructField) -> str:
            if isinstance(field.dataType, TimestampType):
                return f"timestamp_millis(cast(cells[{index}] as long)) as `{field.name}`"
            return f"cast(cells[{index}] as {field.dataType.simpleString()}) as `{field.name}`"

        schema: Any = DataType.fromDDL(ddl)
        self.frame = (
            DataFrame(self.memory.toDF(), spark)
            .selectExpr("from_json(value, 'array<string>') as cells")
            .selectExpr(*(column(index, field) for index, field in enumerate(schema.fields)))
        )

    def add(self, rows: list[list[Any]]) -> None:
        cells = [
            [next(iter(cell.values())) if isinstance(cell, dict) else cell for cell in row] for row in rows
        ]
        self.memory.addData(self.jvm.PythonUtils.toSeq([json.dumps(row) for row in cells]))


class Player:
    def __init__(self, spark: SparkSession, query: Json, folder: Path) -> None:
        self.spark, self.runs, self.folder = spark, query["runs"], folder
        self.sources = {
            name: Source(spark, number, ddl) for number, (name, ddl) in enumerate(query["sources"].items())
        }
        needs_rocksdb = any(word in json.dumps(self.runs) for word in ('"transformWithState"', '"avro"'))
        spark.conf.set(
            "spark.sql.streaming.stateStore.providerClass", ROCKSDB if needs_rocksdb else IN_MEMORY
        )

    def play(self) -> list[Json]:
        """One result for each run, up to the first that fails."""
        results = []
        for run in self.runs:
            results.append(self.play_run(run))
            if "error" in results[-1]:
                break
        return results

    def play_run(self, run: Json) -> Json:
        self.spark.conf.set("spark.sql.shuffle.partitions", run["partitions"])
        self.spark.conf.set("spark.sql.streaming.stateStore.encodingFormat", run["encoding"])
        self.spark.conf.set("spark.sql.streaming.noDataMicroBatches.enabled", run["noDataBatches"])
        result: Json = {"batches": []}
        stage, stream = "build", None
        try:
            frame = frame_of(run["plan"], lambda name: self.sources[name].frame)
            result["schema"] = frame._jdf.schema().toDDL()
            stage = "start"
            self.add_rows(run["batches"][0])
            stream = ManualStream(frame, run["outputMode"], self.folder, run["batches"][0]["time"])
            stage = "batch"
            self.reports_seen = 0
            for index, batch in enumerate(run["batches"]):
                if index > 0:
                    self.feed(stream, batch)
                stream.query.processAllAvailable()
                result["batches"].append({"output": stream.take_output(), "progress": self.progress(stream)})
        except (PySparkException, Py4JJavaError) as error:
            return result | failure(error) | {"stage": stage}
        finally:
            if stream:
                stream.query.stop()
        self.add_state(run, result)
        return result

    def feed(self, stream: ManualStream, batch: Json) -> None:
        stream.set_time(batch["time"])
        # Spark holds this lock while it asks the sources for offsets, so it sees all of the rows or none.
        lock = stream.query._jsq.streamingQuery().awaitProgressLock()
        lock.lock()
        try:
            self.add_rows(batch)
        finally:
            lock.unlock()

    def add_rows(self, batch: Json) -> None:
        for name, rows in batch["rows"].items():
            self.sources[name].add(rows)

    def progress(self, stream: ManualStream) -> list[Json]:
        """A report for each batch since the last call: the one with the rows, and any no-data batches."""
        recent = stream.query._jsq.recentProgress()
        first, self.reports_seen = self.reports_seen, len(recent)
        reports = [json.loads(recent[index].json()) for index in range(first, self.reports_seen)]
        return [brief(report) for report in reports if "addBatch" in report["durationMs"]]

    def add_state(self, run: Json, result: Json) -> None:
        has_state = bool(result["batches"][0]["progress"][0]["operators"])
        result["metadata"] = read_format(self.spark, "state-metadata", self.folder, {}) if has_state else []
        for index in {*run["readsAfter"], len(run["batches"]) - 1}:
            batch = result["batches"][index]
            batch["state"] = [
                [options, self.read(options | {"batchId": batch["progress"][-1]["batchId"]})]
                for operator in sorted(result["metadata"], key=lambda row: row["operatorId"])
                for options in reads_of(operator)
            ]

    def read(self, options: Json) -> Any:
        try:
            frame = (
                self.spark.read.format("statestore").options(**options).load(str(self.folder / "checkpoint"))
            )
            schema = with_distinct_names(frame.schema)
            return [to_wire(row, schema) for row in frame.collect()]
        except (PySparkException, Py4JJavaError) as error:
            return failure(error)


def reads_of(operator: Json) -> list[Json]:
    """The state reader's options for all that an operator holds."""
    variables = json.loads(operator["operatorProperties"] or "{}").get("stateVariables")
    reads: list[Json] = [
        {"readRegisteredTimers": True}
        if variable["stateVariableType"] == "TimerState"
        else {"stateVarName": variable["stateName"]}
        for variable in variables or []
    ]
    return [{"operatorId": operator["operatorId"]} | options for options in reads or [{}]]


def with_distinct_names(kind: DataType) -> DataType:
    """An aggregate's state can have two fields called sum. The second becomes sum_2."""
    if not isinstance(kind, StructType):
        return kind
    seen: Counter[str] = Counter()
    renamed = StructType()
    for field in kind.fields:
        seen[field.name] += 1
        suffix = f"_{seen[field.name]}" if seen[field.name] > 1 else ""
        renamed.add(field.name + suffix, with_distinct_names(field.dataType))
    return renamed


def brief(report: Json) -> Json:
    """Without timings and the figures of the store. Custom counters at 0 are left out."""

    def operator(state: Json) -> list[Any]:
        custom = {
            name: n for name, n in sorted(state["customMetrics"].items()) if name.startswith("num") and n
        }
        return [state["operatorName"], *(state[name] for name in COUNTERS), custom]

    return {
        **{name: report[name] for name in ("batchId", "timestamp", "numInputRows")},
        "eventTime": report.get("eventTime", {}),
        "numOutputRows": report["sink"]["numOutputRows"],
        "operators": [operator(state) for state in report["stateOperators"]],
    }


def failure(error: Exception) -> Json:
    text = str(error)
    return {"error": sorted(set(conditions_in(text)) - WRAPPERS), "errorText": without_stacks(text)}
