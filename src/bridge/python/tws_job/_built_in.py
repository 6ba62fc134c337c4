"""The nodes that become Spark's own operators, and never call Node."""

from collections.abc import Callable

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as f
from pyspark.sql import types as t

from ._columns import column, is_event_time, quoted
from ._input import check_columns
from ._order import copies_in
from ._plan import PlanNode


def select(node: PlanNode, frame: DataFrame) -> DataFrame:
    return frame.select(*map(column, t.StructType.fromJson(node["type"]).names), *copies_in(frame))


def _watermark(node: PlanNode, frame: DataFrame) -> DataFrame:
    name = node["column"]
    check_columns(frame, [name])
    field = frame.schema[name]
    if not isinstance(field.dataType, t.TimestampType):
        raise ValueError(
            f"The watermark column {name!r} is a {field.dataType.simpleString()}. Cast it to timestamp."
        )
    # Spark refuses a second watermark, so one that the DataFrame came with stays.
    if is_event_time(field) and node["inputTimeColumn"] is None:
        return frame
    return frame.withWatermark(quoted(name), _duration(node["delayMs"]))


def _union(node: PlanNode, first: DataFrame, second: DataFrame) -> DataFrame:
    def conformed(frame: DataFrame) -> DataFrame:
        # A needless cast would cost a column its mark of event time.
        casts = {
            field.name: column(field.name).cast(field.dataType)
            for field in t.StructType.fromJson(node["type"])
            if field.dataType.simpleString() != frame.schema[field.name].dataType.simpleString()
        }
        return frame.withColumns(casts) if casts else frame

    # Only the copies for order_by can be missing.
    return conformed(first).unionByName(conformed(second), allowMissingColumns=True)


def _dedupe(node: PlanNode, frame: DataFrame) -> DataFrame:
    frame = _in_own_stage(node, frame)
    method = frame.dropDuplicatesWithinWatermark if node["isWithinWatermark"] else frame.dropDuplicates
    return method(node["groupBy"])


def _aggregate(node: PlanNode, frame: DataFrame) -> DataFrame:
    keys = [column(name) for name in node["groupBy"]]
    if window := node["window"]:
        lengths = _duration(window["lengthMs"]), _duration(window["slideMs"])
        keys.insert(0, f.window(column(window["column"]), *lengths))
    aggregates: list[Column] = [
        getattr(f, function)(f.lit(1) if argument is None else column(argument)).alias(name)
        for name, function, argument in node["aggregates"]
    ]
    return _in_own_stage(node, frame).groupBy(*keys).agg(*aggregates)


def _in_own_stage(node: PlanNode, frame: DataFrame) -> DataFrame:
    """Spark crashes if an operator opens its store in the same task as an aggregation before it."""
    return frame.repartition(*map(column, node["groupBy"])) if node["needsShuffle"] else frame


def _duration(ms: int) -> str:
    return f"{ms} milliseconds"


BY_KIND: dict[str, Callable[..., DataFrame]] = {
    "select": select,
    "watermark": _watermark,
    "union": _union,
    "dedupe": _dedupe,
    "aggregate": _aggregate,
}
