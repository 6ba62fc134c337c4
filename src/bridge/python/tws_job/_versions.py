"""Refuses versions that are too old. Any Python 3 has to be able to import this file."""

import re
import sys

import pyspark

LEAST_PYTHON = (3, 11)
LEAST_SPARK = (4, 0)
# The first with transformWithState on rows.
LEAST_SPARK_FOR_PROCESSORS = (4, 1)
LEAST_NODE = 20


def check_spark(least: "tuple[int, int]", subject: str) -> None:
    _check(subject, "PySpark", pyspark.__version__, least)


def is_spark_before(version: "tuple[int, int]") -> bool:
    return _numbers(pyspark.__version__) < version


def _numbers(version: str) -> "tuple[int, ...]":
    return tuple(map(int, re.findall(r"\d+", version)[:2]))


def _check(subject: str, tool: str, version: str, least: "tuple[int, int]") -> None:
    if _numbers(version) < least:
        raise RuntimeError(f"{subject} needs {tool} {least[0]}.{least[1]} or later, but this is {version}.")


_check("A bundle", "Python", sys.version.split()[0], LEAST_PYTHON)
check_spark(LEAST_SPARK, "A bundle")
