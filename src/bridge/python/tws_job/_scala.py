"""Compiles the JVM host on the driver, with the Scala compiler that every Spark has, and loads it."""

import fcntl
import hashlib
import os
from importlib import resources
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

from ._node import JobError

_PACKAGE = "twshost"


def load_host(spark: SparkSession) -> Any:
    """A new instance of Host. Its jar goes to the executors with the session's other jars."""
    # Only here, since the package pyspark-client lacks it.
    from pyspark.core.files import SparkFiles

    files = (resources.files(__package__) / "scala").iterdir()
    sources = {file.name: file.read_text("utf8") for file in sorted(files, key=lambda file: file.name)}
    # A name that follows the text, so that bundles of different versions can share a driver.
    package = f"{_PACKAGE}_{hashlib.sha256(''.join(sources.values()).encode()).hexdigest()[:12]}"
    # Spark removes this folder when it stops.
    folder = Path(SparkFiles.getRootDirectory(), package)
    folder.mkdir(parents=True, exist_ok=True)
    jar = folder / f"{package}.jar"
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not jar.exists():
            for name, text in sources.items():
                (folder / name).write_text(text.replace(_PACKAGE, package, 1), "utf8")
            _compile(spark, [folder / name for name in sources], jar)
    spark.sql(f'ADD JAR "{jar.as_uri()}"')
    loader = spark._jsparkSession.sharedState().jarClassLoader()
    return loader.loadClass(f"{package}.Host").newInstance()


def _compile(spark: SparkSession, sources: list[Path], jar: Path) -> None:
    gateway: Any = spark.sparkContext._gateway
    draft = jar.with_name("draft.jar")
    words = ["-usejavacp", "-nowarn", "-encoding", "utf8", "-d", str(draft), *map(str, sources)]
    arguments = gateway.new_array(gateway.jvm.String, len(words))
    for index, word in enumerate(words):
        arguments[index] = word
    if not gateway.jvm.scala.tools.nsc.MainClass().process(arguments):
        raise JobError(
            f"The JVM host does not compile for Spark {spark.version}. The driver's output has the reasons. "
            'Use host="python".'
        )
    os.replace(draft, jar)
