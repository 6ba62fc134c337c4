"""What a user hands to spark-submit: files in, the bundled job, files out."""

import sys
from importlib import import_module

from pyspark.sql import SparkSession

folder, host = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
events = spark.readStream.schema("k string, folder string").option("maxFilesPerTrigger", 1)
counts = import_module("stuck").apply(events.json(f"{folder}/input"), host=host)
writer = counts.writeStream.option("checkpointLocation", f"{folder}/checkpoint").trigger(availableNow=True)
writer.format("json").start(f"{folder}/output").awaitTermination()

# Spark's reader takes only the files of the batches that were committed.
with open(f"{folder}/result.jsonl", "w") as result:
    result.write("\n".join(spark.read.json(f"{folder}/output").toJSON().collect()))
