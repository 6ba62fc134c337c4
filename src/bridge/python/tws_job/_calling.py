"""A processor or a group function: packs the rows, groups them, calls Node for each group and unpacks."""

from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import functions as f
from pyspark.sql import types as t

from ._columns import ROW, TIME, column, pack, struct_of, unpack
from ._host import Host
from ._initial_keys import InitialKeys
from ._input import check_columns
from ._keys import key_columns
from ._node import Node
from ._order import Order, job_columns
from ._plan import Plan, PlanNode
from ._task import ENCODING_SETTING, Task, task_settings
from ._values import Layout

PROVIDER_SETTING = "spark.sql.streaming.stateStore.providerClass"
ROCKSDB = "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider"


def run_operator(node: PlanNode, frame: DataFrame, order: Order, child: Node, host: Host) -> DataFrame:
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
    initial_pairs = [(key, value) for key, value in task.call("initialKeys")]
    task.call("close")

    is_group = node["kind"] == "groupFunction"
    key = Layout(key_type, lambda kind: host.is_text_as_key(kind, is_group))
    initial = InitialKeys(frame.sparkSession, key, initial_pairs)
    plan = Plan(child.command, node, settings, key, bool(initial))
    row = f.format_string("[%s,%s]", pack(order_type), pack(row_type)) if order_type else pack(row_type)
    times = [] if node["inputTimeColumn"] is None else [column(node["inputTimeColumn"]).alias(TIME)]
    packed = frame.select(*key_columns(plan.key), *times, row.alias(ROW))
    output_type = t.StructType.fromJson(node["type"])
    if is_group:
        return unpack(host.run_groups(packed, plan, initial), output_type)

    if (frame.sparkSession.conf.get(PROVIDER_SETTING) or "").endswith(".HDFSBackedStateStoreProvider"):
        raise ValueError(f"A processor needs the RocksDB state store. Set {PROVIDER_SETTING} to {ROCKSDB}.")
    output = host.run_processor(packed, plan, initial, declarations)
    if (time_name := node["outputTimeColumn"]) is None:
        return unpack(output, output_type)
    # Only the column that Spark has marked counts as event time for the next operator.
    unpacked = unpack(output, output_type, f.col(TIME))
    return unpacked.select(*(column(TIME if x == time_name else x).alias(x) for x in output_type.names))
