"""Runs a bundle as jobs.py does, but through Spark's public API alone, which every version and client has."""

import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession
from pyspark.sql.types import StructType

from oracle.wire import from_wire, to_wire


def answer(spark: SparkSession, case: dict[str, Any]) -> dict[str, Any]:
    result: dict[str, Any] = {"output": [], "errors": []}
    for name, value in case["settings"].items():
        spark.conf.set(name, value)
    with tempfile.TemporaryDirectory() as folder:
        try:
            result["output"] = play(spark, case, Path(folder))
        except Exception as error:
            result["errors"].append(f"{type(error).__name__}: {error}")
        for query in spark.streams.active:
            query.stop()
    for name in case["settings"]:
        spark.conf.unset(name)
    return result


def play(spark: SparkSession, case: dict[str, Any], folder: Path) -> list[list[Any]]:
    """The output of each batch."""
    row_type, job = StructType.fromJson(case["rowType"]), import_module(case["modules"][0])
    (folder / "input").mkdir()
    source = spark.readStream.schema(row_type).parquet(str(folder / "input"))
    frame = job.apply(source, **case.get("options", {}))
    writer = frame.writeStream.outputMode(job.OUTPUT_MODE).format("memory").queryName("output")
    query = None
    batches: list[list[Any]] = []
    for index, rows in enumerate(case["batches"]):
        batch = spark.createDataFrame([from_wire(row, row_type) for row in rows], row_type)
        batch.coalesce(1).write.parquet(str(folder / "draft"), "overwrite")
        next((folder / "draft").glob("*.parquet")).rename(folder / "input" / f"{index}.parquet")
        # Started only now, so that initial state and the first rows are one batch.
        query = query or writer.start(checkpointLocation=str(folder / "checkpoint"))
        # Twice, since the first may be answered by a trigger that had already listed the folder.
        query.processAllAvailable()
        query.processAllAvailable()
        new_rows = spark.table("output").collect()[sum(map(len, batches)) :]
        batches.append([to_wire(row, frame.schema) for row in new_rows])
    return batches
