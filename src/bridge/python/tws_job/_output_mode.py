"""The mode to start the query in: `writeStream.outputMode(OUTPUT_MODE)`. Each bundle has its job's."""

OUTPUT_MODE = "append"
