"""Builds the DataFrame that a whole query's plan describes. Its twin is whole/job-of.ts.

A function is written in SQL, for speed, in a way that the optimiser can see into no more than into a
non-deterministic UDF of the whole row.
"""

import json
from collections.abc import Callable
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql.functions import expr, window

from oracle.calls import Json
from oracle.queries import TIMEOUTS
from oracle.scala import scala_of
from oracle.whole_processors import LONG, OUTPUT, PROCESSORS, group_function


def frame_of(plan: list[Any], source: Callable[[str], DataFrame], frame: Any = None) -> Any:
    for step in plan:
        match step:
            case ["source", name]:
                frame = source(name)
            case ["union", left, right]:
                frame = frame_of(left, source, frame).unionByName(frame_of(right, source, frame))
            case _:
                frame = with_step(frame, step)
    return frame


def with_step(frame: DataFrame, step: list[Any]) -> DataFrame:
    match step:
        case ["map", columns]:
            return with_step(frame, ["flatMap", [[["always"], columns]]])
        case ["flatMap", rows]:
            structs = ", ".join(f"if({condition(test)}, {struct(columns)}, null)" for test, columns in rows)
            return frame.selectExpr(f"inline({opaque(frame, f'array_compact(array({structs}))')})")
        case ["filter", test]:
            return frame.filter(opaque(frame, condition(test)))
        case ["withColumn", name, kind, value]:
            return frame.withColumn(name, expr(opaque(frame, f"cast({expression(value)} as {kind})")))
        case ["select", columns]:
            return frame.select(*columns)
        case ["withWatermark", column, delay]:
            return frame.withWatermark(column, duration(delay))
        case ["dropDuplicates" | "dropDuplicatesWithinWatermark" as method, *columns]:
            deduped: DataFrame = getattr(frame, method)(*columns)
            return deduped
        case ["transformWithState", spec]:
            return frame.groupBy(*spec["keys"]).transformWithState(
                PROCESSORS[spec["kind"]](spec),
                OUTPUT,
                spec["outputMode"],
                spec["timeMode"],
                eventTimeColumnName="at" if spec.get("marksTime") else "",
            )
        case ["applyInPandasWithState", spec]:
            function: Any = group_function(spec)
            return frame.groupBy(*spec["keys"]).applyInPandasWithState(
                function, OUTPUT, LONG, spec["outputMode"], TIMEOUTS[spec["timeMode"]]
            )
        case ["flatMapGroupsWithState" | "mapGroupsWithState" as method, spec]:
            spark, text = frame.sparkSession, json.dumps(spec | {"method": method})
            return DataFrame(scala_of(spark).WholeQueries.count(frame._jdf, text, OUTPUT), spark)
        case ["agg", spec]:
            return aggregate(frame, spec)
    raise NotImplementedError(step)


def aggregate(frame: DataFrame, spec: Json) -> DataFrame:
    keys = spec["keys"]
    if "window" in spec:
        column, *lengths = spec["window"]
        keys = [window(column, *map(duration, lengths)), *keys]
    return frame.groupBy(*keys).agg(*(expr(text).alias(name) for name, text in spec["aggregates"].items()))


def duration(ms: int) -> str:
    return f"{ms} milliseconds"


def opaque(frame: DataFrame, sql: str) -> str:
    columns = ", ".join(f"`{name}`" for name in frame.columns)
    return f"case when spark_partition_id() >= 0 or hash({columns}) = 0 then {sql} end"


def struct(columns: list[Any]) -> str:
    values = ", ".join(f"cast({expression(value)} as {kind})" for _, kind, value in columns)
    fields = ", ".join(f"`{name}`: {kind}" for name, kind, _ in columns)
    return f"cast(struct({values}) as struct<{fields}>)"


def literal(value: Any) -> str:
    return "null" if value is None else repr(value)


def expression(value: Any) -> str:
    match value:
        case ["literal", constant]:
            return literal(constant)
        case ["plus", column, ms]:
            return f"timestamp_millis(unix_millis(`{column}`) + {ms})"
        case ["field", column, field]:
            return f"`{column}`.`{field}`"
    return f"`{value}`"


def condition(test: list[Any]) -> str:
    match test:
        case ["isNot", column, value]:
            return f"not (`{column}` <=> {literal(value)})"
        case ["before", column, ms]:
            return f"unix_millis(`{column}`) < {ms}"
    return "true"
