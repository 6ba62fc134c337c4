"""What applyInPandas and cogroup hand to a function, and make of what it returns."""

import json
from typing import Any

import pandas as pd
from pyspark.sql import SparkSession

from oracle.calls import Json
from oracle.session import conditions_in, without_stacks
from oracle.stream import collect


def answer(spark: SparkSession, question: Json) -> Any:
    def report(key: Any, *frames: Any) -> Any:
        if "returns" in question:
            returned = question["returns"]
            return pd.DataFrame(returned) if isinstance(returned, dict) else returned
        seen = [[list(frame.columns), sorted(frame["id"].tolist())] for frame in frames]
        return pd.DataFrame({"call": [json.dumps([list(key), seen], separators=(",", ":"))]})

    try:
        first, *others = [
            spark.createDataFrame(side["rows"], side["schema"]).groupBy(*side["groupBy"])
            for side in question["sides"]
        ]
        # PySpark counts the function's parameters to tell whether it wants the key.
        if others:
            return collect(
                first.cogroup(others[0]).applyInPandas(lambda k, a, b: report(k, a, b), question["output"])
            )
        return collect(first.applyInPandas(lambda k, a: report(k, a), question["output"]))
    except Exception as error:
        return {
            "error": sorted(set(conditions_in(str(error))) - {"PYTHON_EXCEPTION"}),
            "errorText": without_stacks(str(error)),
        }
