"""Times a small test on real Spark, from the start of its query to its stop."""

import tempfile
import time
from pathlib import Path

from pyspark.sql import SparkSession

from oracle.calls import Json
from oracle.processors import ROW_TYPE, totals_of
from oracle.stream import add_input


def answer(spark: SparkSession, case: Json) -> Json:
    seconds = []
    for _ in range(case["rounds"]):
        with tempfile.TemporaryDirectory(dir=".") as name:
            start = time.perf_counter()
            output = run_test(spark, Path(name).resolve(), case["batches"])
            seconds.append(time.perf_counter() - start)
    return {"seconds": seconds, "output": output}


def run_test(spark: SparkSession, folder: Path, batches: list[list[Json]]) -> list[list[Json]]:
    output: list[list[Json]] = []
    (folder / "input").mkdir()
    query = (
        totals_of(spark.readStream.schema(ROW_TYPE).json(str(folder / "input")))
        .writeStream.outputMode("update")
        .option("checkpointLocation", str(folder / "checkpoint"))
        .foreachBatch(lambda batch, _: output.append([row.asDict() for row in sorted(batch.collect())]))
        .start()
    )
    for index, rows in enumerate(batches):
        add_input(folder, index, rows)
        while len(output) <= index:
            query.processAllAvailable()
    query.stop()
    return output
