"""What Scala Spark's TestGroupState makes of a script."""

import json
from typing import Any

from pyspark.sql import SparkSession

from oracle.calls import Json
from oracle.scala import scala_of


def answer(spark: SparkSession, question: Json) -> Any:
    return json.loads(scala_of(spark).GroupStates.play(json.dumps(question)))
