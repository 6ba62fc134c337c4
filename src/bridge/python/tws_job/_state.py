"""Carries out Node's state calls on Spark's handle. Node has checked every value."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from pyspark.sql import types as t
from pyspark.sql.streaming.stateful_processor import StatefulProcessorHandle

from ._values import Layout

Struct = dict[str, Any]


def _layout(type_json: Struct) -> Layout:
    # Spark gives all state an Avro schema, and so fails on a map whose keys are not text.
    return Layout(
        t.StructType.fromJson(type_json),
        lambda kind: isinstance(kind, t.MapType) and not isinstance(kind.keyType, t.StringType),
    )


class Value:
    def __init__(self, handle: StatefulProcessorHandle, name: str, value: Layout, ttl: int | None) -> None:
        self._value = value
        self._state = handle.getValueState(name, value.spark_type, ttl)

    def get(self) -> Struct | None:
        return self._value.to_node(self._state.get())

    def update(self, value: Struct) -> None:
        self._state.update(self._value.to_spark(value))

    def clear(self) -> None:
        self._state.clear()


class List:
    def __init__(self, handle: StatefulProcessorHandle, name: str, value: Layout, ttl: int | None) -> None:
        self._value = value
        self._state = handle.getListState(name, value.spark_type, ttl)

    def exists(self) -> bool:
        return self._state.exists()

    def get(self) -> Iterator[Struct | None]:
        return (self._value.to_node(element) for element in self._state.get())

    def put(self, elements: list[Struct]) -> None:
        self._state.put([self._value.to_spark(element) for element in elements])

    def append(self, elements: list[Struct]) -> None:
        self._state.appendList([self._value.to_spark(element) for element in elements])

    def clear(self) -> None:
        self._state.clear()


class Map:
    def __init__(
        self, handle: StatefulProcessorHandle, name: str, key: Layout, value: Layout, ttl: int | None
    ) -> None:
        self._key, self._value = key, value
        self._state = handle.getMapState(name, key.spark_type, value.spark_type, ttl)

    def exists(self) -> bool:
        return self._state.exists()

    def get(self, key: Struct) -> Struct | None:
        return self._value.to_node(self._state.getValue(self._key.to_spark(key)))

    def entries(self, most: int | None) -> Iterator[tuple[Struct | None, Struct | None]]:
        pairs = islice(self._state.iterator(), most)
        return ((self._key.to_node(key), self._value.to_node(value)) for key, value in pairs)

    def update(self, key: Struct, value: Struct) -> None:
        self._state.updateValue(self._key.to_spark(key), self._value.to_spark(value))

    def remove(self, key: Struct) -> None:
        self._state.removeKey(self._key.to_spark(key))

    def clear(self) -> None:
        self._state.clear()


class State:
    """The variables and timers of one task."""

    def __init__(self, handle: StatefulProcessorHandle) -> None:
        self._handle = handle
        self._variables: dict[str, Value | List | Map] = {}

    def perform(self, operation: list[Any]) -> Any:
        name, method, *arguments = operation
        return getattr(self if name is None else self._variables[name], method)(*arguments)

    def declare(self, name: str, kind: str, value_type: Struct, key_type: Struct, ttl_ms: int) -> None:
        value, ttl = _layout(value_type), ttl_ms or None
        if kind == "MapState":
            self._variables[name] = Map(self._handle, name, _layout(key_type), value, ttl)
        else:
            variable_class = Value if kind == "ValueState" else List
            self._variables[name] = variable_class(self._handle, name, value, ttl)

    def drop(self, name: str) -> None:
        self._handle.deleteIfExists(name)

    def register_timer(self, expiry: int) -> None:
        self._handle.registerTimer(expiry)

    def delete_timer(self, expiry: int) -> None:
        self._handle.deleteTimer(expiry)

    def list_timers(self) -> Iterator[int]:
        return (expiry for expiry in self._handle.listTimers())
