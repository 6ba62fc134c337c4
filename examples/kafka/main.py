"""Reads clicks from one Kafka topic, and writes their sessions to another."""

import sys

import sessions_job
from pyspark.sql import SparkSession
from pyspark.sql import functions as f

ROCKSDB = "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider"


def main(servers: str, checkpoint: str) -> None:
    spark = SparkSession.builder.config("spark.sql.streaming.stateStore.providerClass", ROCKSDB).getOrCreate()
    messages = (
        spark.readStream.format("kafka")
        .option("kafka.bootstrap.servers", servers)
        .option("subscribe", "clicks")
        .option("startingOffsets", "earliest")  # A restart goes on from the checkpoint instead.
        .load()
    )
    sessions = sessions_job.apply(messages.select(f.col("value").cast("string")), host="jvm")
    query = (
        sessions.select(f.col("user").alias("key"), f.to_json(f.struct("*")).alias("value"))
        .writeStream.format("kafka")
        .outputMode(sessions_job.OUTPUT_MODE)
        .option("kafka.bootstrap.servers", servers)
        .option("topic", "sessions")
        .option("checkpointLocation", checkpoint)
        .start()
    )
    query.awaitTermination()


if __name__ == "__main__":
    main(*sys.argv[1:])
