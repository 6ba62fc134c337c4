"""A processor or a group function: packs the rows, groups them, calls Node for each group and unpacks."""

from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import functions as f
from pyspark.sql import types as t

from . import _initial_keys
from ._columns import INITIAL, ROW, TIME, column, pack, struct_of, unpack
from ._input import check_columns
from ._keys import key_columns, key_layout
from ._node import Node
from ._order import Order, job_columns
from ._plan import Plan, PlanNode
from ._portable import portable_processor
from ._task import ENCODING_SETTING, Task, task_settings

PROVIDER_SETTING = "spark.sql.streaming.stateStore.providerClass"
ROCKSDB = "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider"


def run_operator(node: PlanNode, frame: DataFrame, order: Order, child: Node) -> DataFrame:
    check_columns(frame, node["groupBy"])
    row_type, key_type = struct_of(frame, job_columns(frame)), struct_of(frame, node["groupBy"])
    order_type = struct_of(frame, order.columns_at(frame))
    settings = {
        "rowType": row_type.jsonValue(),
        "orderType": order_type.jsonValue() if order_type else None,
        "encoding": frame.sparkSession.conf.get(ENCODING_SETTING),
    }
    declarations: list[list[Any]] = []
    task = Task(child, node["id"])
    task.call("init", task_settings(settings), perform=declarations.append)
    initial_keys = task.call("initialKeys")
    task.call("close")

    is_group = node["kind"] == "groupFunction"
    plan = Plan(child.command, node, settings, key_layout(key_type, is_group), bool(initial_keys))
    row = f.format_string("[%s,%s]", pack(order_type), pack(row_type)) if order_type else pack(row_type)
    times = [] if node["inputTimeColumn"] is None else [column(node["inputTimeColumn"]).alias(TIME)]
    packed = frame.select(*key_columns(plan.key), *times, row.alias(ROW))
    if is_group:
        return _run_groups(packed, plan, key_type, initial_keys)
    return _run_processor(packed, plan, key_type, initial_keys, declarations)


def _run_processor(
    packed: DataFrame,
    plan: Plan,
    key_type: t.StructType,
    initial_keys: list[str],
    declarations: list[list[Any]],
) -> DataFrame:
    spark, node = packed.sparkSession, plan.operator
    if (spark.conf.get(PROVIDER_SETTING) or "").endswith(".HDFSBackedStateStoreProvider"):
        raise ValueError(f"A processor needs the RocksDB state store. Set {PROVIDER_SETTING} to {ROCKSDB}.")
    keys = [column(name) for name in key_type.names]
    initial = None
    if initial_keys:
        initial = _keyed(_initial_keys.as_table(spark, initial_keys), plan, key_type).groupBy(*keys)
    time_name = node["outputTimeColumn"]
    output = packed.groupBy(*keys).transformWithState(
        portable_processor(plan, declarations),
        f"{ROW} string, {TIME} timestamp",
        node["outputMode"],
        node["timeMode"],
        initial,
        "" if time_name is None else TIME,
    )
    output_type = t.StructType.fromJson(node["type"])
    if time_name is None:
        return unpack(output, output_type)
    # Only the column that Spark has marked counts as event time for the next operator.
    unpacked = unpack(output, output_type, f.col(TIME))
    return unpacked.select(*(column(TIME if x == time_name else x).alias(x) for x in output_type.names))


def _run_groups(packed: DataFrame, plan: Plan, key_type: t.StructType, initial_keys: list[str]) -> DataFrame:
    # Only here, so that a processor's workers do not pay for loading pandas.
    from ._groups import group_function, state_layout

    node = plan.operator
    if initial_keys:
        initial = _keyed(_initial_keys.as_stream(packed.sparkSession, initial_keys), plan, key_type)
        packed = packed.unionByName(initial, allowMissingColumns=True)
    function: Any = group_function(plan)
    output = packed.groupBy(*map(column, key_type.names)).applyInPandasWithState(
        function,
        f"{ROW} string",
        state_layout(plan).spark_type,
        node["outputMode"],
        node["timeoutConf"],
    )
    return unpack(output, t.StructType.fromJson(node["type"]))


def _keyed(initial: DataFrame, plan: Plan, key_type: t.StructType) -> DataFrame:
    return unpack(initial, key_type, f.col(INITIAL)).select(*key_columns(plan.key), INITIAL)
