"""Runs a bundle on a local Spark, for `tws-tester run --engine spark`. replay.ts is the other end.

Each line of standard input names a file of rows, which is one batch. Each answer is a line on descriptor 3.
A row starts with the number of its source. All sources share the file, so that Spark sees them at once.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f
from pyspark.sql import types as t
from pyspark.sql.streaming.query import StreamingQuery

ROCKSDB = "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider"
ONE_TERABYTE = str(2**40)


def start_spark(folder: Path, settings: dict[str, Any]) -> SparkSession:
    options = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.local.dir": str(folder / "scratch"),
        "spark.sql.session.timeZone": settings["timeZone"],
        "spark.sql.shuffle.partitions": settings["partitions"],
        "spark.sql.streaming.stateStore.providerClass": ROCKSDB,
        # In processing time Spark would run them without end.
        "spark.sql.streaming.noDataMicroBatches.enabled": not settings["usesProcessingTime"],
        # A key's rows keep their order only if one task reads the file, and the sort is stable.
        "spark.sql.files.maxPartitionBytes": ONE_TERABYTE,
        "spark.sql.files.openCostInBytes": ONE_TERABYTE,
        "spark.sql.sort.enableRadixSort": "false",
    }
    return SparkSession.builder.master("local[*]").config(map=options).getOrCreate()


class Replay:
    def __init__(self, folder: Path, settings: dict[str, Any]) -> None:
        self.folder, self.settings = folder, settings
        self.spark = start_spark(folder, settings)
        self.spark.sparkContext.addPyFile(settings["zip"])
        self.query: StreamingQuery | None = None
        self.output: dict[int, list[str]] = {}
        (folder / "input").mkdir()

    def process(self, file: Path) -> list[dict[str, Any]]:
        file.rename(self.folder / "input" / file.name)
        # Started only now, so that initial state and the first rows are one batch.
        self.query = self.query or self.start()
        # Twice, since the first may be answered by a trigger that had already listed the folder.
        self.query.processAllAvailable()
        self.query.processAllAvailable()
        late: dict[int, int] = {}
        for progress in self.query.recentProgress:
            dropped = sum(operator.numRowsDroppedByWatermark for operator in progress.stateOperators)
            late[progress.batchId] = max(dropped, late.get(progress.batchId, 0))
        output, self.output = self.output, {}
        return [{"batchId": i, "rows": rows, "lateRowCount": late.get(i, 0)} for i, rows in output.items()]

    def start(self) -> StreamingQuery:
        # These can be imported once Spark has the bundle.
        from tws_job import OUTPUT_MODE, apply
        from tws_job._columns import ROW, pack, unpack

        lines = self.spark.readStream.text(str(self.folder / "input"))
        parts = f.split("value", " ", 2)
        frames = {
            name: unpack(
                lines.where(parts[0] == str(index)).select(parts[1].alias(ROW)), t.StructType.fromJson(kind)
            )
            for index, (name, kind) in enumerate(self.settings["sources"])
        }
        output = apply(frames.get(None, frames), node=self.settings["node"], host="jvm")
        return (
            output.select(pack(output.schema))
            .writeStream.outputMode(OUTPUT_MODE)
            .option("checkpointLocation", str(self.folder / "checkpoint"))
            .foreachBatch(self.keep)
            .start()
        )

    def keep(self, batch: DataFrame, batch_id: int) -> None:
        self.output[batch_id] = [row[0] for row in batch.collect()]


def main() -> None:
    replay = Replay(Path.cwd(), json.loads(sys.argv[1]))
    try:
        with os.fdopen(3, "w", buffering=1) as answers:
            print("{}", file=answers)
            for line in sys.stdin:
                try:
                    print(json.dumps({"batches": replay.process(Path(line.strip()))}), file=answers)
                except Exception as error:
                    print(json.dumps({"error": str(error)}), file=answers)
    finally:
        replay.spark.stop()


if __name__ == "__main__":
    main()
