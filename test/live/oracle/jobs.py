"""Runs a bundle on rows of any type. Values pass through Parquet and PySpark, not the bridge's JSON."""

import tempfile
import time
from importlib import import_module
from pathlib import Path

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import StructType

from oracle.calls import Json
from oracle.stream import ManualStream, read_format
from oracle.wire import from_wire


def answer(spark: SparkSession, case: Json) -> Json:
    """The output of each batch, and the text of each failure. A failed query starts again once."""
    spark = spark.newSession()
    for name, value in case.get("settings", {}).items():
        spark.conf.set(name, value)
    with tempfile.TemporaryDirectory(dir=".") as name:
        runner = Runner(spark, case, Path(name).resolve())
        try:
            for index, rows in enumerate(case["batches"]):
                runner.play(index, rows)
            runner.result["state"] = [
                read_format(spark, "statestore", runner.folder, x) for x in case["reads"]
            ]
        except Exception as error:
            runner.result["errors"].append(f"{type(error).__name__}: {error}")
        finally:
            runner.stop()
    return runner.result


class Runner:
    def __init__(self, spark: SparkSession, case: Json, folder: Path) -> None:
        self.spark, self.case, self.folder = spark, case, folder
        self.row_type = StructType.fromJson(case["rowType"])
        self.modules, self.options = case["modules"], case.get("options", {})
        self.stream: ManualStream | None = None
        self.result: Json = {"output": [], "errors": []}
        (folder / "input").mkdir()

    def play(self, index: int, rows: list[Json]) -> None:
        clock = self.case["times"][index]
        if "upgrade" in self.case and index == self.case["upgrade"]["batch"]:
            self.stop()
            self.stream, self.modules = None, self.case["upgrade"]["modules"]
            self.options = self.case["upgrade"].get("options", self.options)
        if self.stream:
            self.stream.set_time(clock)
        self.add_input(index, rows)
        stream = self.stream or self.start(clock)
        if "stopAt" in self.case and index == self.case["stopAt"]["batch"]:
            wait_for(Path(self.case["stopAt"]["file"]))
            stream = self.start(clock)
        try:
            stream.query.processAllAvailable()
            stream.query.processAllAvailable()
        except Exception as error:
            self.result["errors"].append(str(error))
            stream = self.start(clock)
            stream.query.processAllAvailable()
        self.result["output"].append(stream.take_output())

    def add_input(self, index: int, rows: list[Json]) -> None:
        draft = self.folder / f"draft-{index}"
        frame = self.spark.createDataFrame([from_wire(row, self.row_type) for row in rows], self.row_type)
        frame.coalesce(1).write.parquet(str(draft))
        next(draft.glob("*.parquet")).rename(self.folder / "input" / f"{index}.parquet")

    def start(self, clock: int) -> ManualStream:
        self.stop()
        # A bundle of the first release does not tell its mode.
        mode = getattr(import_module(self.modules[-1]), "OUTPUT_MODE", "append")
        self.stream = ManualStream(self.build_frame(), mode.capitalize(), self.folder, clock)
        return self.stream

    def build_frame(self) -> DataFrame:
        frame = self.spark.readStream.schema(self.row_type).parquet(str(self.folder / "input"))
        frame = frame.selectExpr(*self.case.get("before", ["*"]))
        settings = self.spark.conf.getAll
        for module in self.modules:
            by_source = {name: frame.where(frame["source"] == name) for name in self.case.get("sources", [])}
            frame = import_module(module).apply(by_source or frame, **self.options)
        if changed := self.spark.conf.getAll.items() ^ settings.items():
            self.result["errors"].append(f"apply() changed the session: {changed}")
        return frame.selectExpr(*self.case.get("after", ["*"]))

    def stop(self) -> None:
        if self.stream:
            self.stream.query.stop()


def wait_for(file: Path) -> None:
    deadline = time.monotonic() + 120
    while not file.exists():
        if time.monotonic() > deadline:
            raise TimeoutError(f"{file} did not appear.")
        time.sleep(0.05)
