"""Builds the query that Node describes, from its sources up."""

from collections.abc import Mapping, Sequence
from typing import Literal

from pyspark.sql import DataFrame

from . import _built_in
from ._calling import run_operator
from ._host import Host
from ._input import frames_by_source, read_source
from ._jvm_host import JvmHost
from ._node import Node
from ._order import Order
from ._plan import PlanNode
from ._python_host import PythonHost
from ._versions import LEAST_SPARK_FOR_PROCESSORS, check_spark


def apply(
    frame: DataFrame | Mapping[str, DataFrame],
    *,
    order_by: str | Sequence[str] = (),
    node: str = "node",
    host: Literal["python", "jvm"] = "python",
) -> DataFrame:
    """Runs the job on a streaming DataFrame, and returns the stream of the rows that it emits.

    For a job with several sources, `frame` is a dict of DataFrames by the sources' names.
    Spark hands over a key's rows in any order. `order_by` names columns, such as Kafka's offset, that sort
    them within each batch. `node` is the command that starts Node, on the driver and on every executor.
    `host` says where processors and group functions are called from. "jvm" is many times as fast, and
    "python" also runs under Spark Connect. A checkpoint opens only on the host that wrote it.
    """
    if host not in (PythonHost.name, JvmHost.name):
        raise ValueError(f'host is "python" or "jvm", but it was given as {host!r}.')
    order = Order([order_by] if isinstance(order_by, str) else list(order_by))
    child = Node(node)
    try:
        if child.job["hasProcessor"]:
            check_spark(LEAST_SPARK_FOR_PROCESSORS, "A processor")
        frames = frames_by_source(frame, child.job["sources"])
        its_host = (
            JvmHost(next(iter(frames.values())).sparkSession) if host == "jvm" else PythonHost(child.job)
        )
        output = _Builder(frames, order, child, its_host).build(child.job["root"])
    finally:
        child.stop()
    return order.finish(output)


class _Builder:
    def __init__(self, frames: Mapping[str | None, DataFrame], order: Order, child: Node, host: Host) -> None:
        self._frames, self._order, self._child, self._host = frames, order, child, host

    def build(self, node: PlanNode) -> DataFrame:
        inputs = [self.build(each) for each in node["inputs"]]
        match node["kind"]:
            case "source":
                return read_source(node, self._order.with_copies(self._frames[node["name"]]))
            case "step":
                # Only here, so that a processor's workers do not pay for loading pandas.
                from ._steps import run_steps

                return run_steps(node, inputs[0], self._child.command)
            case "processor" | "groupFunction":
                output = run_operator(node, inputs[0], self._order, self._child, self._host)
                return output.alias(_advice_on_hosts(self._host))
        return _built_in.BY_KIND[node["kind"]](node, *inputs)


def _advice_on_hosts(host: Host) -> str:
    """apply() never sees the checkpoint, but Spark's refusal of it shows the plan, with this name in it."""
    other = PythonHost if isinstance(host, JvmHost) else JvmHost
    return (
        f'This runs on host="{host.name}". A checkpoint of {other.operator_names} needs host="{other.name}"'
    )
