"""Matches the user's DataFrames with the job's sources, and checks and casts their columns."""

from collections.abc import Mapping

from pyspark.sql import DataFrame
from pyspark.sql import types as t

from ._columns import column, is_event_time, to_milliseconds
from ._order import copies_in, job_columns
from ._plan import PlanNode


def frames_by_source(
    given: DataFrame | Mapping[str, DataFrame], names: list[str | None]
) -> dict[str | None, DataFrame]:
    frames: dict[str | None, DataFrame] = {}
    frames.update(given.items() if isinstance(given, Mapping) else [(names[0], given)])
    if frames.keys() != set(names):
        wanted = "one DataFrame" if names == [None] else f"a dict with a DataFrame for each of {names}"
        found = f"a dict of {list(given)}" if isinstance(given, Mapping) else "one DataFrame"
        raise ValueError(f"For this job, apply() needs {wanted}, but it was given {found}.")
    for name, frame in frames.items():
        if not frame.isStreaming:
            place = "" if name is None else f" for {name!r}"
            raise ValueError(f"apply() needs a streaming DataFrame{place}. Read it with spark.readStream.")
    return frames


def read_source(node: PlanNode, frame: DataFrame) -> DataFrame:
    """Without a schema, the job sees every column."""
    if node["type"]:
        wanted = t.StructType.fromJson(node["type"])
        place = node["schemaName"] + ("" if node["name"] is None else f" for {node['name']!r}")
        check_columns(frame, wanted.names)
        for field in wanted:
            _check_cast(field.name, frame.schema[field.name].dataType, field.dataType, place)
        frame = frame.to(t.StructType([*wanted, *(frame.schema[name] for name in copies_in(frame))]))
    # So that Spark's own operators go by the times that the job sees.
    times = {
        field.name: to_milliseconds(column(field.name), field.dataType)
        for field in frame.schema
        if isinstance(field.dataType, t.TimestampType) and not is_event_time(field)
    }
    return frame.withColumns(times) if times else frame


def check_columns(frame: DataFrame, names: list[str]) -> None:
    if missing := [name for name in names if name not in frame.columns]:
        raise ValueError(
            f"The columns {missing} are needed, but the DataFrame has only {job_columns(frame)}."
        )


def _check_cast(path: str, given: t.DataType, wanted: t.DataType, place: str) -> None:
    """Spark would also cut a fraction off, turn anything into text, and fill a misspelt field with null."""
    match given, wanted:
        case t.StructType(), t.StructType() if set(wanted.names) <= set(given.names):
            for field in wanted:
                _check_cast(f"{path}.{field.name}", given[field.name].dataType, field.dataType, place)
        case t.ArrayType(), t.ArrayType():
            _check_cast(f"{path}[]", given.elementType, wanted.elementType, place)
        case t.MapType(), t.MapType():
            _check_cast(f"{path}.key", given.keyType, wanted.keyType, place)
            _check_cast(f"{path}.value", given.valueType, wanted.valueType, place)
        case (
            (t.NullType(), _) | (t.IntegralType(), t.NumericType()) | (t.FractionalType(), t.FractionalType())
        ):
            pass
        case _ if given.simpleString() != wanted.simpleString():
            raise ValueError(
                f"{path} is a {given.simpleString()} in the DataFrame, but a {wanted.simpleString()} "
                f"in {place}. Cast it before apply()."
            )
