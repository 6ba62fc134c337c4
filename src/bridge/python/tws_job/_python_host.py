"""The host that calls Node from PySpark's workers."""

from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import types as t

from ._columns import ROW, TIME, column
from ._host import Host
from ._initial_keys import InitialKeys
from ._plan import Plan
from ._portable import portable_processor


class PythonHost(Host):
    name = "python"
    operator_names = "transformWithStateInPySparkExec or applyInPandasWithState"

    def __init__(self, job: dict[str, Any]) -> None:
        if job["needsJvm"]:
            raise ValueError(job["needsJvm"])

    def is_text_as_key(self, kind: t.DataType, is_group: bool) -> bool:
        """PySpark crashes on collections, never finds a NaN equal, and reads a field with a capital as null.

        The key of a group function also passes through pandas.
        """
        if isinstance(kind, t.StructType) and not is_group:
            return any(name != name.lower() for name in kind.names)
        if isinstance(kind, t.TimestampType | t.TimestampNTZType):
            return is_group
        exact = t.StringType | t.IntegralType | t.BooleanType | t.DecimalType | t.DateType | t.BinaryType
        return not isinstance(kind, exact)

    def run_processor(
        self, packed: DataFrame, plan: Plan, initial: InitialKeys, declarations: list[list[Any]]
    ) -> DataFrame:
        node, keys = plan.operator, [column(name) for name in plan.key.spark_type.names]
        return packed.groupBy(*keys).transformWithState(
            portable_processor(plan, declarations),
            f"{ROW} string, {TIME} timestamp",
            node["outputMode"],
            node["timeMode"],
            initial.as_table().groupBy(*keys) if initial else None,
            "" if node["outputTimeColumn"] is None else TIME,
        )

    def run_groups(self, packed: DataFrame, plan: Plan, initial: InitialKeys) -> DataFrame:
        # Only here, so that a processor's workers do not pay for loading pandas.
        from ._groups import group_function, state_layout

        if initial:
            packed = packed.unionByName(initial.as_stream(), allowMissingColumns=True)
        function: Any = group_function(plan)
        return packed.groupBy(*map(column, plan.key.spark_type.names)).applyInPandasWithState(
            function,
            f"{ROW} string",
            state_layout(plan).spark_type,
            plan.operator["outputMode"],
            plan.operator["timeoutConf"],
        )
