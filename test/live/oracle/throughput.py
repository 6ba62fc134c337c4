"""Times one processor, in Python, in Scala and on each host. Their batches alternate, and so share noise."""

import tempfile
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from oracle.calls import Json
from oracle.processors import ROW_TYPE, baskets_of, totals_of
from oracle.scala import scala_of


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


def apply_on(side: str, job: str, frame: DataFrame) -> DataFrame:
    if side == "Python":
        return {"totals": totals_of, "baskets": baskets_of}[job](frame)
    if side == "Scala":
        return DataFrame(scala_of(frame.sparkSession).Contestants.run(job, frame._jdf), frame.sparkSession)
    output: DataFrame = import_module(f"{job}_job").apply(frame, host=side)
    return output


def answer(spark: SparkSession, case: Json) -> Json:
    spark.conf.set("spark.sql.streaming.noDataMicroBatches.enabled", False)
    # So that the queries that wait for their turn take no time from the one that runs.
    spark.conf.set("spark.sql.streaming.pollingDelay", "200ms")
    with tempfile.TemporaryDirectory(dir=".") as name:
        folder = Path(name).resolve()
        rows = spark.range(case["rows"]).selectExpr(f"'key-' || id % {case['keys']} as k", "5d as amount")
        rows.coalesce(1).write.parquet(str(folder / "batch"))
        sides = case["sides"]
        contestants = {x: Contestant(spark, folder / x, partial(apply_on, x, case["job"])) for x in sides}
        for index in range(max(sides.values())):
            for side, contestant in contestants.items():
                if index < sides[side]:
                    contestant.run_batch(next((folder / "batch").glob("*.parquet")))
        for contestant in contestants.values():
            contestant.query.stop()
    return {side: {"rates": x.rates, "checksum": x.checksum} for side, x in contestants.items()}
