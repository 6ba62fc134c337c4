"""Converts between a scenario's JSON values and PySpark's, led by the type."""

import math
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from typing import Any

from pyspark.sql import types as t

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MILLISECOND = timedelta(milliseconds=1)


def from_wire(wire: Any, kind: t.DataType) -> Any:
    match kind:
        case _ if wire is None:
            return None
        case t.StructType():
            return t.Row(
                **{field.name: from_wire(wire.get(field.name), field.dataType) for field in kind.fields}
            )
        case t.ArrayType():
            return [from_wire(item, kind.elementType) for item in wire]
        case t.MapType():
            return {from_wire(k, kind.keyType): from_wire(v, kind.valueType) for k, v in wire["$map"]}
        case t.LongType() if isinstance(wire, dict):
            return int(wire["$long"])
        case t.DoubleType() | t.FloatType():
            return float(wire["$double"] if isinstance(wire, dict) else wire)
        case t.DecimalType():
            return Decimal(wire)
        case t.BinaryType():
            return bytes.fromhex(wire["$hex"])
        case t.DateType():
            return date.fromisoformat(wire)
        case t.TimestampType():
            return EPOCH + wire["$time"] * MILLISECOND
        case t.TimestampNTZType():
            return datetime.fromisoformat(wire)
    return wire


def to_wire(value: Any, kind: t.DataType) -> Any:
    match kind:
        case _ if value is None:
            return None
        case t.StructType():
            # A struct inside a grouping key arrives as a dict.
            value = value.values() if isinstance(value, dict) else value
            return {f.name: to_wire(item, f.dataType) for f, item in zip(kind.fields, value, strict=True)}
        case t.ArrayType():
            return [to_wire(item, kind.elementType) for item in value]
        case t.MapType():
            return {
                "$map": [[to_wire(k, kind.keyType), to_wire(v, kind.valueType)] for k, v in value.items()]
            }
        case t.LongType() if abs(value) >= 2**53:
            return {"$long": str(value)}
        case t.DoubleType() | t.FloatType():
            return double_to_wire(value)
        case t.DecimalType():
            return format(value, f".{kind.scale}f")
        case t.BinaryType():
            return {"$hex": bytes(value).hex()}
        case t.DateType():
            return value.isoformat()
        case t.TimestampType():
            # It has a zone in rows and none in state. The oracle runs in UTC.
            return {"$time": (value.replace(tzinfo=UTC) - EPOCH) // MILLISECOND}
        case t.TimestampNTZType():
            return value.isoformat().removesuffix("000")
        case t.DayTimeIntervalType():
            return value // MILLISECOND
    return value


def double_to_wire(value: float) -> Any:
    if math.isnan(value):
        return {"$double": "NaN"}
    if math.isinf(value):
        return {"$double": "Infinity" if value > 0 else "-Infinity"}
    return {"$double": "-0"} if value == 0 and math.copysign(1, value) < 0 else value


class Column:
    """A scenario's schema. PySpark needs a struct, so a bare type goes into a field called value."""

    def __init__(self, ddl: str) -> None:
        kind = t.DataType.fromDDL(ddl)
        self.is_bare = not isinstance(kind, t.StructType)
        self.struct = kind if isinstance(kind, t.StructType) else t.StructType([t.StructField("value", kind)])

    def write(self, wire: Any) -> Any:
        return from_wire({"value": wire} if self.is_bare and wire is not None else wire, self.struct)

    def read(self, value: Any) -> Any:
        wire = to_wire(value, self.struct)
        return wire["value"] if self.is_bare and wire is not None else wire
