"""Turns whole rows into JSON text and back, in the JVM. Python only passes that text on.

That is faster than a Python object for each cell, and neither pandas nor a time zone can change a value.
"""

from collections.abc import Callable

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as f
from pyspark.sql import types as t

# The bridge's own columns: the packed row, its event time, and the index of a key's initial state.
ROW, TIME, INITIAL = "__tws_row", "__tws_time", "__tws_initial"

# As text, a long or a decimal stays exact, and a date has no zone.
_WRITTEN_AS_TEXT = (
    t.LongType,
    t.DecimalType,
    t.DateType,
    t.TimestampNTZType,
    t.AnsiIntervalType,
    t.CalendarIntervalType,
)

Leaf = Callable[[Column, t.DataType], Column]


def column(name: str) -> Column:
    """The column of exactly that name, even with a dot in it."""
    return f.col(quoted(name))


def quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def struct_of(frame: DataFrame, names: list[str]) -> t.StructType:
    return t.StructType([t.StructField(name, frame.schema[name].dataType) for name in names])


def is_event_time(field: t.StructField) -> bool:
    return "spark.watermarkDelayMs" in field.metadata


def pack(row_type: t.StructType) -> Column:
    """One JSON object for the columns of `row_type`."""
    return _to_json(f.struct(*(_to_wire(column(x.name), x.dataType).alias(x.name) for x in row_type)))


def unpack(frame: DataFrame, row_type: t.StructType, *kept: Column) -> DataFrame:
    """The reverse of `pack`, on the column `ROW`. The columns in `kept` come after those of `row_type`."""
    # Two steps, so that each row is parsed only once.
    parsed = frame.withColumn(ROW, f.from_json(ROW, _wire_struct(row_type), {"mode": "FAILFAST"}))
    return parsed.select(*(_from_wire(f.col(ROW)[x.name], x.dataType).alias(x.name) for x in row_type), *kept)


def key_as_text(value: Column, kind: t.DataType) -> Column:
    """JSON that is the same for all the values that the tester takes as one key."""
    in_brackets = _to_json(f.array(_to_wire(value, kind, is_key=True)))
    return f.when(value.isNotNull(), in_brackets.substr(f.lit(2), f.length(in_brackets) - 2))


def to_milliseconds(value: Column, kind: t.DataType) -> Column:
    """Drops microseconds, which a job cannot see."""
    if isinstance(kind, t.TimestampType):
        return f.timestamp_millis(f.unix_millis(value))
    return _each_field(value, kind, to_milliseconds) if isinstance(kind, t.StructType) else value


def _to_json(value: Column) -> Column:
    return f.to_json(value, {"ignoreNullFields": "false"})


def _each_field(value: Column, kind: t.StructType, convert: Leaf) -> Column:
    fields = (convert(value[x.name], x.dataType).alias(x.name) for x in kind)
    return f.when(value.isNotNull(), f.struct(*fields))


def _entry_type(kind: t.MapType) -> t.StructType:
    return t.StructType().add("key", kind.keyType).add("value", kind.valueType)


def _to_wire(value: Column, kind: t.DataType, is_key: bool = False) -> Column:
    match kind:
        case t.StructType():
            return _each_field(value, kind, lambda part, its_kind: _to_wire(part, its_kind, is_key))
        case t.ArrayType():
            return f.transform(value, lambda item: _to_wire(item, kind.elementType, is_key))
        case t.MapType():
            entries = _to_wire(f.map_entries(value), t.ArrayType(_entry_type(kind)), is_key)
            return f.array_sort(entries) if is_key else entries
        case t.TimestampType():
            return f.unix_millis(value)
        case t.FloatType() | t.DoubleType() if is_key:
            return value + f.lit(0.0)  # -0.0 becomes 0.0.
    return value.cast("string") if isinstance(kind, _WRITTEN_AS_TEXT) else value


def _wire_struct(kind: t.StructType) -> t.StructType:
    return t.StructType([t.StructField(x.name, _wire_type(x.dataType)) for x in kind])


def _wire_type(kind: t.DataType) -> t.DataType:
    match kind:
        case t.StructType():
            return _wire_struct(kind)
        case t.ArrayType():
            return t.ArrayType(_wire_type(kind.elementType))
        case t.MapType():
            return t.ArrayType(_wire_struct(_entry_type(kind)))
        case t.TimestampType():
            return t.LongType()
        case t.BooleanType() | t.BinaryType():
            return kind
    return t.StringType()


def _from_wire(value: Column, kind: t.DataType) -> Column:
    match kind:
        case t.StructType():
            return _each_field(value, kind, _from_wire)
        case t.ArrayType():
            return f.transform(value, lambda item: _from_wire(item, kind.elementType))
        case t.MapType():
            return f.map_from_entries(_from_wire(value, t.ArrayType(_entry_type(kind))))
        case t.TimestampType():
            return f.timestamp_millis(value)
        case t.NullType():
            return f.lit(None)
    return value.cast(kind)
