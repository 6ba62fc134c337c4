"""The host that calls Node straight from the JVM. scala/Host.scala is the other end."""

import hashlib
from importlib import resources
from typing import Any

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import types as t

from ._host import Host
from ._initial_keys import InitialKeys
from ._node import INSTALL_ADVICE, to_json
from ._plan import Plan
from ._scala import load_host


class JvmHost(Host):
    name = "jvm"
    operator_names = "transformWithStateExec or flatMapGroupsWithState"

    def __init__(self, spark: SparkSession) -> None:
        if not hasattr(spark, "_jvm"):
            raise ValueError('Spark Connect does not let a client reach the JVM. Use host="python".')
        self._script = (resources.files(__package__) / "job.mjs").read_bytes()

    def is_text_as_key(self, kind: t.DataType, is_group: bool) -> bool:
        """Spark compares a key's bytes, which tells -0.0 from 0.0, and its processors crash on an array."""
        intervals = t.AnsiIntervalType | t.CalendarIntervalType
        return isinstance(kind, t.FloatType | t.DoubleType | t.ArrayType | t.MapType | intervals)

    def run_processor(
        self, packed: DataFrame, plan: Plan, initial: InitialKeys, declarations: list[list[Any]]
    ) -> DataFrame:
        return self._run("runProcessor", packed, plan, initial.as_table() if initial else None, declarations)

    def run_groups(self, packed: DataFrame, plan: Plan, initial: InitialKeys) -> DataFrame:
        return self._run("runGroups", packed, plan, initial.with_values() if initial else None, [])

    def _run(
        self, method: str, packed: DataFrame, plan: Plan, initial: DataFrame | None, declarations: list[Any]
    ) -> DataFrame:
        description = {
            "node": plan.operator | {"inputs": []},
            "settings": plan.settings,
            "declarations": declarations,
            "isKeyText": [is_text for _, _, is_text in plan.key.fields],
            "command": plan.command,
            "jobId": hashlib.sha256(plan.command.encode() + self._script).hexdigest(),
            "advice": INSTALL_ADVICE,
        }
        host: Any = load_host(packed.sparkSession)
        rows = packed._jdf
        operator = host.operator(rows, len(plan.key.fields), to_json(description), self._script)
        output = getattr(host, method)(operator, rows, None if initial is None else initial._jdf)
        return DataFrame(output, packed.sparkSession)
