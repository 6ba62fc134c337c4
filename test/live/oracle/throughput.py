"""Times one processor, in Python and as a bundle. Their batches alternate, so they share any noise."""

import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from oracle.calls import Json
from oracle.processors import ROW_TYPE, totals_of


class Contestant:
    def __init__(self, spark: SparkSession, folder: Path, apply: Any) -> None:
        self.folder = folder
        (folder / "input").mkdir(parents=True)
        self.rates: list[float] = []
        self.checksum: list[Any] = []
        self.query = (
            apply(spark.readStream.schema(ROW_TYPE).parquet(str(folder / "input")))
            .writeStream.outputMode("update")
            .option("checkpointLocation", str(folder / "checkpoint"))
            .foreachBatch(self.sum_up)
            .start()
        )

    def sum_up(self, batch: DataFrame, _id: int) -> None:
        self.checksum = list(batch.groupBy().sum().collect()[0])

    def run_batch(self, file: Path) -> None:
        (self.folder / "input" / f"{len(self.rates)}.parquet").hardlink_to(file)
        self.query.processAllAvailable()
        self.query.processAllAvailable()
        progress = [x for x in self.query.recentProgress if x.numInputRows][-1]
        self.rates.append(progress.processedRowsPerSecond)


def answer(spark: SparkSession, case: Json) -> Json:
    with tempfile.TemporaryDirectory(dir=".") as name:
        folder = Path(name).resolve()
        rows = spark.range(case["rows"]).selectExpr(f"'key-' || id % {case['keys']} as k", "5d as amount")
        rows.coalesce(1).write.parquet(str(folder / "batch"))
        sides = {"python": totals_of, "bridge": import_module("totals_job").apply}
        contestants = {side: Contestant(spark, folder / side, apply) for side, apply in sides.items()}
        for _ in range(case["batches"]):
            for contestant in contestants.values():
                contestant.run_batch(next((folder / "batch").glob("*.parquet")))
        for contestant in contestants.values():
            contestant.query.stop()
    return {side: {"rates": x.rates, "checksum": x.checksum} for side, x in contestants.items()}
