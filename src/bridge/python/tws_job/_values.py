"""Converts state values and keys between Node's JSON and PySpark's values."""

import json
import math
import time
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from typing import Any

from pyspark.sql import types as t

from ._node import to_json

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MILLISECOND = timedelta(milliseconds=1)

# Whether PySpark would lose or change a value of this type, so that it has to be kept as JSON text.
NeedsText = Callable[[t.DataType], bool]


def contains(kind: t.DataType, test: NeedsText) -> bool:
    match kind:
        case _ if test(kind):
            return True
        case t.StructType():
            return any(contains(field.dataType, test) for field in kind)
        case t.ArrayType():
            return contains(kind.elementType, test)
        case t.MapType():
            return contains(kind.keyType, test) or contains(kind.valueType, test)
    return False


class Layout:
    """A struct as Spark holds it. It is the job's own, but for the fields that are kept as text."""

    def __init__(self, struct: t.StructType, needs_text: NeedsText) -> None:
        self.fields = [(field.name, field.dataType, contains(field.dataType, needs_text)) for field in struct]
        self.spark_type = t.StructType(
            [
                t.StructField(field.name, t.StringType(), field.nullable) if is_text else field
                for field, (_, _, is_text) in zip(struct, self.fields, strict=True)
            ]
        )

    def to_spark(self, wire: dict[str, Any]) -> tuple[Any, ...]:
        return tuple(
            to_json(wire[name]) if is_text and wire[name] is not None else _to_spark(wire[name], kind)
            for name, kind, is_text in self.fields
        )

    def to_node(self, values: Iterable[Any] | None) -> dict[str, Any] | None:
        if values is None:
            return None
        return {
            name: json.loads(value) if is_text and value is not None else _to_node(value, kind)
            for (name, kind, is_text), value in zip(self.fields, values, strict=False)
        }

    def key_to_node(self, key: Iterable[Any]) -> list[Any]:
        return list((self.to_node(key) or {}).values())


def to_datetime(epoch_ms: int | None) -> datetime | None:
    return None if epoch_ms is None else EPOCH + epoch_ms * MILLISECOND


def _to_spark(wire: Any, kind: t.DataType) -> Any:
    match kind:
        case _ if wire is None:
            return None
        case t.LongType():
            return int(wire)
        case t.DoubleType() | t.FloatType():
            return float(wire)
        case t.TimestampType():
            return to_datetime(wire)
        case t.StructType():
            return tuple(_to_spark(wire[field.name], field.dataType) for field in kind)
        case t.ArrayType():
            return [_to_spark(item, kind.elementType) for item in wire]
        case t.MapType():
            return {_to_spark(x["key"], kind.keyType): _to_spark(x["value"], kind.valueType) for x in wire}
        case t.DecimalType():
            return Decimal(wire)
        case t.BinaryType():
            return b64decode(wire)
        case t.DateType():
            return date.fromisoformat(wire)
        case t.TimestampNTZType():
            return datetime.fromisoformat(wire)
    return wire


def _to_node(value: Any, kind: t.DataType) -> Any:
    match kind:
        case _ if value is None:
            return None
        case t.LongType() | t.DecimalType():
            return str(value)
        case t.IntegralType():
            return int(value)
        case t.BooleanType():
            return bool(value)
        case t.DoubleType() | t.FloatType():
            return value if math.isfinite(value) else json.dumps(value)
        case t.TimestampType():
            return (_with_zone(value) - EPOCH) // MILLISECOND
        case t.StructType():
            return {x.name: _to_node(item, x.dataType) for x, item in zip(kind, value, strict=True)}
        case t.ArrayType():
            return [_to_node(item, kind.elementType) for item in value]
        case t.MapType():
            return [
                {"key": _to_node(key, kind.keyType), "value": _to_node(item, kind.valueType)}
                for key, item in value.items()
            ]
        case t.BinaryType():
            return b64encode(value).decode()
        case t.DateType() | t.TimestampNTZType():
            return value.isoformat()
    return value


def _with_zone(value: datetime) -> datetime:
    """PySpark reads a timestamp from state as the machine's local time, and does not say so."""
    return value.replace(tzinfo=UTC) if time.tzname == ("UTC", "UTC") else value.astimezone(UTC)
