"""Cuts what a tiny batch costs Spark. The settings that must be made before it starts are in tuning.ts."""

import shlex
import sys
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession


def tune(spark: SparkSession) -> None:
    context: Any = spark.sparkContext
    # Spark compresses each of Hadoop's thousand defaults anew for each operator of each batch.
    hadoop = context._jsc.hadoopConfiguration()
    hadoop.clear()
    # Each file that Hadoop writes costs a chmod process, and so would its checksum.
    context._jvm.org.apache.hadoop.fs.FileSystem.getLocal(hadoop).setWriteChecksum(False)

    # Spark gives its workers PySpark as a zip, which each has to compile. The installed copy is compiled.
    # The libraries must start no threads, since the daemon forks after it has loaded them.
    path, python = shlex.quote(str(Path(__file__).parents[1])), shlex.quote(sys.executable)
    variables = f"PYTHONPATH={path} OPENBLAS_NUM_THREADS=1 JE_ARROW_MALLOC_CONF=background_thread:false"
    script = Path("python").resolve()
    script.write_text(f'#!/bin/sh\n{variables} exec {python} "$@"\n')
    script.chmod(0o700)
    context.pythonExec = str(script)
