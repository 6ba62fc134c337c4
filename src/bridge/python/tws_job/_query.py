"""Builds the query: packs the rows, groups them, runs the job on each group and unpacks its output."""

from collections.abc import Sequence
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import functions as f
from pyspark.sql import types as t

from . import _initial_keys
from ._columns import INITIAL, ROW, TIME, column, pack, unpack
from ._input import key_columns, key_layout, time_columns, with_input_columns, with_watermark
from ._node import ENCODING_SETTING, Node, task_settings
from ._plan import Plan
from ._portable import portable_processor
from ._versions import LEAST_SPARK_FOR_PROCESSORS, check_spark

PROVIDER_SETTING = "spark.sql.streaming.stateStore.providerClass"
ROCKSDB = "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider"


def apply(frame: DataFrame, *, order_by: str | Sequence[str] = (), node: str = "node") -> DataFrame:
    """Runs the job on a streaming DataFrame, and returns the stream of the rows that it emits.

    Spark hands over a key's rows in any order. `order_by` names columns, such as Kafka's offset, that sort
    them within each batch. `node` is the command that starts Node, on the driver and on every executor.
    """
    if not frame.isStreaming:
        raise ValueError("apply() needs a streaming DataFrame. Read it with spark.readStream.")
    order_names = [order_by] if isinstance(order_by, str) else list(order_by)
    child = Node(node)
    try:
        job = child.job
        if not job["group"]:
            check_spark(LEAST_SPARK_FOR_PROCESSORS, "A processor")
        frame, row_names = with_input_columns(frame, job, order_names)
        row_type, order_type = _struct_of(frame, row_names), _struct_of(frame, order_names)
        settings = {
            "rowType": row_type.jsonValue(),
            "orderType": order_type.jsonValue() if order_names else None,
            "encoding": frame.sparkSession.conf.get(ENCODING_SETTING),
        }
        declarations: list[list[Any]] = []
        child.call("init", task_settings(settings), perform=declarations.append)
        initial_keys = child.call("initialKeys")
        child.call("close")
    finally:
        child.stop()

    key_type = _struct_of(frame, job["groupBy"])
    plan = Plan(node, job, settings, key_layout(key_type, bool(job["group"])), bool(initial_keys))
    row = f.format_string("[%s,%s]", pack(order_type), pack(row_type)) if order_names else pack(row_type)
    packed = frame.select(*key_columns(plan.key), *time_columns(frame, job), row.alias(ROW))
    if job["group"]:
        return _run_groups(packed, plan, key_type, initial_keys)
    return _run_processor(packed, plan, key_type, initial_keys, declarations)


def _run_processor(
    packed: DataFrame,
    plan: Plan,
    key_type: t.StructType,
    initial_keys: list[str],
    declarations: list[list[Any]],
) -> DataFrame:
    spark, job = packed.sparkSession, plan.job
    if (spark.conf.get(PROVIDER_SETTING) or "").endswith(".HDFSBackedStateStoreProvider"):
        raise ValueError(f"A processor needs the RocksDB state store. Set {PROVIDER_SETTING} to {ROCKSDB}.")
    keys = [column(name) for name in key_type.names]
    initial = None
    if initial_keys:
        initial = _keyed(_initial_keys.as_table(spark, initial_keys), plan, key_type).groupBy(*keys)
    time_name = job["outputTimeColumn"]
    output = (
        with_watermark(packed, job)
        .groupBy(*keys)
        .transformWithState(
            portable_processor(plan, declarations),
            f"{ROW} string, {TIME} timestamp",
            job["outputMode"],
            job["timeMode"],
            initial,
            "" if time_name is None else TIME,
        )
    )
    output_type = t.StructType.fromJson(job["outputType"])
    if time_name is None:
        return unpack(output, output_type)
    # Only the column that Spark has marked counts as event time for the next operator.
    unpacked = unpack(output, output_type, f.col(TIME))
    return unpacked.select(*(column(TIME if x == time_name else x).alias(x) for x in output_type.names))


def _run_groups(packed: DataFrame, plan: Plan, key_type: t.StructType, initial_keys: list[str]) -> DataFrame:
    # Only here, so that a processor's workers do not pay for loading pandas.
    from ._groups import group_function, state_layout

    job = plan.job
    if initial_keys:
        initial = _keyed(_initial_keys.as_stream(packed.sparkSession, initial_keys), plan, key_type)
        packed = packed.unionByName(initial, allowMissingColumns=True)
    function: Any = group_function(plan)
    output = (
        with_watermark(packed, job)
        .groupBy(*map(column, key_type.names))
        .applyInPandasWithState(
            function,
            f"{ROW} string",
            state_layout(plan).spark_type,
            job["outputMode"],
            job["group"]["timeoutConf"],
        )
    )
    return unpack(output, t.StructType.fromJson(job["outputType"]))


def _struct_of(frame: DataFrame, names: list[str]) -> t.StructType:
    return t.StructType([t.StructField(name, frame.schema[name].dataType) for name in names])


def _keyed(initial: DataFrame, plan: Plan, key_type: t.StructType) -> DataFrame:
    return unpack(initial, key_type, f.col(INITIAL)).select(*key_columns(plan.key), INITIAL)
