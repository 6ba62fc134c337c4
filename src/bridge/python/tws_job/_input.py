"""Prepares the columns that Spark itself looks at: the job's input, its key and its event time."""

from typing import Any

from pyspark.sql import Column, DataFrame
from pyspark.sql import types as t

from ._columns import TIME, column, key_as_text, to_milliseconds
from ._values import Layout


def with_input_columns(
    frame: DataFrame, job: dict[str, Any], order_names: list[str]
) -> tuple[DataFrame, list[str]]:
    """Checks and casts what the job reads. Also returns the names of the columns that the job sees."""
    input_type = job["inputType"] and t.StructType.fromJson(job["inputType"])
    time_names = [job["watermark"]["column"]] if job["watermark"] else []
    needed = input_type.names if input_type else [*job["groupBy"], *time_names]
    if missing := [name for name in (*needed, *order_names) if name not in frame.columns]:
        raise ValueError(f"The columns {missing} are needed, but the DataFrame has only {frame.columns}.")
    if not input_type:
        for name in time_names:
            if not isinstance(kind := frame.schema[name].dataType, t.TimestampType):
                raise ValueError(
                    f"The watermark column {name!r} is a {kind.simpleString()}. Cast it to timestamp."
                )
        return frame, frame.columns
    for field in input_type:
        _check_cast(field.name, frame.schema[field.name].dataType, field.dataType)
    others = [frame.schema[name] for name in order_names if name not in needed]
    return frame.to(t.StructType([*input_type, *others])), needed


def _check_cast(path: str, given: t.DataType, wanted: t.DataType) -> None:
    """Spark would also cut a fraction off, turn anything into text, and fill a misspelt field with null."""
    match given, wanted:
        case t.StructType(), t.StructType() if set(wanted.names) <= set(given.names):
            for field in wanted:
                _check_cast(f"{path}.{field.name}", given[field.name].dataType, field.dataType)
        case t.ArrayType(), t.ArrayType():
            _check_cast(f"{path}[]", given.elementType, wanted.elementType)
        case t.MapType(), t.MapType():
            _check_cast(f"{path}.key", given.keyType, wanted.keyType)
            _check_cast(f"{path}.value", given.valueType, wanted.valueType)
        case (
            (t.NullType(), _) | (t.IntegralType(), t.NumericType()) | (t.FractionalType(), t.FractionalType())
        ):
            pass
        case _ if given.simpleString() != wanted.simpleString():
            raise ValueError(
                f"{path} is a {given.simpleString()} in the DataFrame, but a {wanted.simpleString()} "
                "in the job's inputStructType. Cast it before apply()."
            )


def key_layout(key_type: t.StructType, passes_through_pandas: bool) -> Layout:
    return Layout(key_type, _is_unsafe_in_pandas if passes_through_pandas else _is_unsafe_as_key)


def _is_unsafe_as_key(kind: t.DataType) -> bool:
    """PySpark crashes on collections, never finds a NaN equal, and reads a field with a capital as null."""
    if isinstance(kind, t.StructType):
        return any(name != name.lower() for name in kind.names)
    return not isinstance(kind, t.TimestampType | t.TimestampNTZType) and _is_unsafe_in_pandas(kind)


def _is_unsafe_in_pandas(kind: t.DataType) -> bool:
    exact = t.StringType | t.IntegralType | t.BooleanType | t.DecimalType | t.DateType | t.BinaryType
    return not isinstance(kind, exact)


def key_columns(key: Layout) -> list[Column]:
    return [
        (key_as_text if is_text else to_milliseconds)(column(name), kind).alias(name)
        for name, kind, is_text in key.fields
    ]


def time_columns(frame: DataFrame, job: dict[str, Any]) -> list[Column]:
    if not job["watermark"]:
        return []
    field = frame.schema[job["watermark"]["column"]]
    time = column(field.name)
    return [(time if _is_event_time(field) else to_milliseconds(time, field.dataType)).alias(TIME)]


def with_watermark(packed: DataFrame, job: dict[str, Any]) -> DataFrame:
    # Spark refuses a second watermark, so one from an earlier operator stays.
    if not job["watermark"] or _is_event_time(packed.schema[TIME]):
        return packed
    return packed.withWatermark(TIME, f"{job['watermark']['delayMs']} milliseconds")


def _is_event_time(field: t.StructField) -> bool:
    return "spark.watermarkDelayMs" in field.metadata
